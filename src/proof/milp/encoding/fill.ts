/**
 * Weighted water-filling on symbols: `a = clip(L · w − floor, 0, most)`, so an agent's height is `(floor + a) / w`.
 *
 * An agent's amount rises with the total, its own `most` and the others' floors, and falls with its own floor and the
 * others' `most`. Its height moves the same way, but rises with its own floor. So filling the ends of the ranges, on
 * numbers, gives the exact range of each.
 */

import { largest, type Range } from "../../../support/arrays.js";
import { NEGLIGIBLE } from "../../../support/tolerances.js";
import { WaterFilling } from "../../../support/water-filling.js";
import { type Linear, plus, scaleBy, total } from "../program/linear.js";
import { type LevelRequest, shareAtLevel } from "./level.js";
import type { MarketProgram } from "./sample.js";

const [LOW, HIGH] = [0, 1];

export function encodeFill(
  program: MarketProgram,
  weights: number[],
  statedSupply: Linear,
  statedFloors: Linear[],
  statedMost: Linear[],
): Linear[] {
  const supply = program.positivePart(statedSupply);
  const floors = statedFloors.map((floor) => program.tightened(floor));
  const most = statedMost.map((each) => program.positivePart(each));
  if (program.rangeOf(total(most))[HIGH] <= supply.range[LOW]) return most;

  const widths = Float64Array.from(weights, (weight) => weight / largest(weights));
  const filling = new WaterFilling(weights.length);
  const fill = (all: number, floor: number[], wanted: number[]): Float64Array => {
    const amounts = new Float64Array(widths.length);
    filling.fill(all, widths, Float64Array.from(floor), Float64Array.from(wanted), amounts);
    return amounts;
  };
  /** One end of each range, but for one agent's other end. */
  const ends = (parts: Linear[], end: number, opposite = -1): number[] =>
    parts.map(({ range }, i) => range[i === opposite ? 1 - end : end]);
  const extremes = (at: (end: number) => number): Range => [at(LOW), at(HIGH)];

  const claims = floors.map((floor, i): LevelRequest => {
    const filled = (end: number, floor: number[]): number =>
      fill(supply.range[end], floor, ends(most, 1 - end, i))[i];
    const range = extremes((end) => filled(end, ends(floors, end, i)));
    const isAlwaysFull = filled(LOW, ends(floors, LOW, i)) >= most[i].range[HIGH];
    const amount = isAlwaysFull
      ? most[i]
      : program.variable(range, (of) => fill(of(supply), floors.map(of), most.map(of))[i]);
    program.know(
      plus(floor, amount),
      extremes((end) => floor.range[end] + filled(end, ends(floors, end))),
    );
    const height = program.tightened(scaleBy(plus(floor, amount), 1 / widths[i]));
    const highestFloor = floor.range[HIGH] / widths[i];
    return { amount, most: most[i], lowHeight: height, highHeight: height, highestFloor };
  });

  const lowestFloor = floors.reduce(
    (least, { range }, i) => Math.min(least, range[LOW] / widths[i]),
    Infinity,
  );
  const highest = (heights: number[]): number => heights.reduce((a, b) => Math.max(a, b), lowestFloor);
  /** The level of the fill that has the lowest, or the highest, level of all. */
  const extremeLevel = (end: number): number => {
    const amounts = fill(supply.range[end], ends(floors, end), ends(most, 1 - end));
    return highest(
      floors.flatMap(({ range }, i) =>
        amounts[i] > NEGLIGIBLE ? (range[end] + amounts[i]) / widths[i] : [],
      ),
    );
  };
  const isAlwaysShort = total(most).range[LOW] >= supply.range[HIGH];
  const served = claims.filter(({ amount }) => amount.range[HIGH] > 0);
  const top = isAlwaysShort
    ? extremeLevel(HIGH)
    : highest(served.map(({ lowHeight }) => lowHeight.range[HIGH]));
  const bottom = extremeLevel(LOW);
  shareAtLevel(program, supply, claims, [bottom, Math.max(bottom, top)]);
  return claims.map(({ amount }) => amount);
}
