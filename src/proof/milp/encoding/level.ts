/**
 * The conditions that a fill and Proportional Fairness share. Each agent has a height that rises with its amount a, and
 * one level L parts those who are served from those who wait. With binaries `full` and `empty` for each agent:
 *
 *     0 ≤ a ≤ most        Σ a ≤ total
 *     full → a = most     not full → height ≥ L, and Σ a = total
 *     empty → a = 0       not empty → height ≤ L
 *
 * A binary is left out wherever the ranges decide it.
 */

import type { Range } from "../../../support/arrays.js";
import { NEGLIGIBLE } from "../../../support/tolerances.js";
import { type Linear, minus, ONE, total, ZERO } from "../program/linear.js";
import type { MarketProgram } from "./sample.js";

/** One agent's request for one resource. */
export interface LevelRequest {
  amount: Linear;
  most: Linear;
  /** Its height lies between these. They differ if it has a range of valuations, and then the second may be unbounded. */
  lowHeight: Linear;
  highHeight?: Linear;
  /** The highest that `lowHeight` can be while its amount is 0. */
  highestFloor: number;
}

/**
 * No height of an agent that is not full may lie below `levels`, and none of an agent that
 * is not empty above.
 */
export function shareAtLevel(
  program: MarketProgram,
  supply: Linear,
  claims: LevelRequest[],
  levels: Range,
): void {
  const given = total(claims.map(({ amount }) => amount));
  program.atMost(given, supply);
  const level = program.variable(levels, (of) =>
    claims.reduce(
      (highest, { amount, lowHeight }) =>
        of(amount) > NEGLIGIBLE ? Math.max(highest, of(lowHeight)) : highest,
      levels[0],
    ),
  );
  for (const { amount, most, lowHeight, highHeight, highestFloor } of claims) {
    program.atMost(amount, most);
    const full = program.isZero(minus(most, amount));
    if (highHeight) program.atMostIf(minus(ONE, full), level, highHeight);
    program.atMostIf(minus(ONE, full), supply, given);
    const canStandAbove = highestFloor > levels[0] + NEGLIGIBLE;
    const empty = canStandAbove ? program.isZero(amount) : ZERO;
    program.atMostIf(minus(ONE, empty), lowHeight, level, highestFloor - levels[0]);
    // An agent with no demand counts as both full and empty.
    // Left free, its binaries would let the solver visit the same play many times.
    for (const binary of canStandAbove ? [full, empty] : [full])
      program.atMost(program.whereZero(most), binary);
  }
}
