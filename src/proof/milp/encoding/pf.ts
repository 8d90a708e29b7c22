/**
 * Proportional Fairness on symbols, by the KKT conditions of the Eisenberg-Gale program. Each resource m is shared at a
 * level, which is 1 / price. With `t = past + a`, agent i's height there is
 *
 *     U[i] / (w[i] · v[i][m]) = Σ over k of (v[i][k] / v[i][m]) · t[i][k] / w[i]
 *
 * Every optimum meets them, so ties may be broken in any way. Where a ratio of valuations has a range, its two ends give
 * a low and a high height. That is a relaxation, which closes as the range narrows.
 */

import { largest, sum, times } from "../../../support/arrays.js";
import type { SymbolicProblem } from "../../model/algebra.js";
import { ratioRange, type ValuationBox } from "../../model/valuations.js";
import { combination, type Linear, plus } from "../program/linear.js";
import { type LevelRequest, shareAtLevel } from "./level.js";
import type { MarketProgram, Sample } from "./sample.js";

interface PfTerms {
  weights: number[];
  units: number[];
  box: ValuationBox;
  /** The real answer in a sample, indexed `[resource][agent]`. */
  answerIn(sample: Sample, m: number, agent: number): number;
}

export function encodePf(
  program: MarketProgram,
  { demands: most, budget, past }: SymbolicProblem<Linear>,
  { weights, units, box, answerIn }: PfTerms,
): Linear[][] {
  const amounts = most.map((column, m) => {
    const [[scant, ample], asked] = [budget[m].range, sum(column.map(({ range }) => range[1]))];
    if (asked <= scant) return column;
    return column.map(({ range: [low, high] }, i) =>
      program.variable(
        [Math.max(Math.min(low, scant - (asked - high)), 0), Math.min(high, ample)],
        (_, sample) => answerIn(sample, m, i),
      ),
    );
  });
  const heaviest = largest(weights);
  for (const [m, column] of most.entries()) {
    if (amounts[m] === column) continue;
    const claims = column.flatMap((wanted, i): LevelRequest[] => {
      if (wanted.range[1] === 0) return [];
      const held = times(units.length, (k) => plus(past[k][i], amounts[k][i]));
      const height = (end: number, parts: Linear[]): Linear =>
        combination(
          parts.map((part, k) => [
            part.range[1] === 0
              ? 0
              : (ratioRange(box[i], k, m)[end] * units[k] * heaviest) / (units[m] * weights[i]),
            part,
          ]),
        );
      const highHeight = height(1, held);
      return [
        {
          amount: amounts[m][i],
          most: wanted,
          lowHeight: height(0, held),
          highHeight: Number.isFinite(highHeight.range[1]) ? highHeight : undefined,
          highestFloor: height(0, held.with(m, past[m][i])).range[1],
        },
      ];
    });
    const ranges = claims.map(({ lowHeight }) => lowHeight.range);
    const lowest = ranges.reduce((least, [low]) => Math.min(least, low), Infinity);
    shareAtLevel(program, budget[m], claims, [lowest, largest(ranges.map(([, high]) => high))]);
  }
  return amounts;
}
