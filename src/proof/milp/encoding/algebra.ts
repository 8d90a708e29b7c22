// Each resource is counted in units of its supply in an average round, so that the program is the same whatever the
// scenario's own units are. The operations have no constants, so that changes nothing else.

import { evenSlice } from "../../../market/supply.js";
import type { Market } from "../../../market/types.js";
import { sum } from "../../../support/arrays.js";
import { LARGEST_FACTOR, NEGLIGIBLE } from "../../../support/tolerances.js";
import type { Algebra } from "../../model/algebra.js";
import { Inconclusive } from "../../model/goal.js";
import { constant, type Linear, minus, plus, scaleBy, total, ZERO } from "../program/linear.js";
import { encodeFill } from "./fill.js";
import { encodePf } from "./pf.js";
import type { MarketProgram, Sample } from "./sample.js";

export function unitsOf(market: Market): number[] {
  return evenSlice(market).map((slice) => slice || 1);
}

/** Builds one of the two plays of an instance into a program. Every result carries the narrowest range known. */
export function programAlgebra(program: MarketProgram, market: Market, side: keyof Sample): Algebra<Linear> {
  const { weights } = market;
  const units = unitsOf(market);
  const tightened = (amount: Linear): Linear => program.tightened(amount);
  const scale = (amount: Linear, factor: number): Linear => {
    if (factor !== 0 && Math.max(Math.abs(factor), 1 / Math.abs(factor)) > LARGEST_FACTOR)
      throw new Inconclusive(`the mechanism multiplies amounts by ${factor.toPrecision(1)}`);
    return tightened(scaleBy(amount, factor));
  };
  /** `min(a, b) = a − max(a − b, 0)` and `max(a, b) = b + max(a − b, 0)`. */
  const extreme =
    (pick: typeof Math.min, from: (a: Linear, b: Linear, excess: Linear) => Linear) =>
    (a: Linear, b: Linear): Linear => {
      const result = from(a, b, program.positivePart(minus(a, b)));
      program.know(result, [pick(a.range[0], b.range[0]), pick(a.range[1], b.range[1])]);
      return tightened(result);
    };
  return {
    zero: ZERO,
    budget: (m) => constant(market.budget[m] / units[m]),
    capacity: (round, m) => constant((market.capacity?.[round] ?? evenSlice(market))[m] / units[m]),
    sum: (parts) => tightened(total(parts)),
    subtract: (a, b) => tightened(minus(a, b)),
    scale,
    divide: (a, divisor) => scale(a, 1 / divisor),
    split: (a) => weights.map((weight) => scaleBy(a, weight / sum(weights))),
    min: extreme(Math.min, (a, _, excess) => minus(a, excess)),
    max: extreme(Math.max, (_, b, excess) => plus(b, excess)),
    areEqual: (a, b) => program.rangeOf(minus(a, b)).every((end) => Math.abs(end) <= NEGLIGIBLE),
    named: (a) => program.named(a),
    remainder(stock, spent, largestShare) {
      const left = minus(stock, spent);
      program.know(left, [Math.max(1 - largestShare, 0) * stock.range[0], Infinity]);
      return program.named(left);
    },
    fill: (supply, floors, most) => encodeFill(program, weights, supply, floors, most).map(tightened),
    pf: (problem, box, round, beta) =>
      encodePf(program, problem, {
        weights,
        units,
        box,
        answerIn: (sample, m, agent) => sample[side].allocations[round][agent][m] / (units[m] * beta[agent]),
      }),
  };
}
