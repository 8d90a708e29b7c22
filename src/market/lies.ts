import { clamp, type Range } from "../support/arrays.js";
import type { LieBounds } from "./types.js";

// What a liar may report in place of a true number. A range of just that number means that it may not lie.

export function allowedValuation({ valuation, about }: LieBounds, m: number, truth: number): Range {
  return about === "demands" ? [truth, truth] : valuation[m];
}

export function allowedDemand({ demand, about, direction }: LieBounds, m: number, truth: number): Range {
  const low = direction === "over" ? Math.max(demand[m][0], truth) : demand[m][0];
  const high = direction === "under" ? Math.min(demand[m][1], truth) : demand[m][1];
  return about === "valuations" || low > high ? [truth, truth] : [low, high];
}

/** The nearest number to `reported` that is allowed. The truth always is. */
export function permitted(reported: number, truth: number, allowed: Range): number {
  return reported === truth ? truth : clamp(reported, allowed);
}
