import { clamp, type Range } from "../support/arrays.js";
import type { LieBounds } from "./types.js";

// What a liar may report in place of a true number. A range of just that number means that it may not lie.
// In a joint report, `m` runs on through the resources of each member in turn.

export function allowedValuation({ valuation, about }: LieBounds, m: number, truth: number): Range {
  return about === "demands" ? [truth, truth] : valuation[m % valuation.length];
}

export function allowedDemand({ demand, about, direction }: LieBounds, m: number, truth: number): Range {
  const [least, most] = demand[m % demand.length];
  const low = direction === "over" ? Math.max(least, truth) : least;
  const high = direction === "under" ? Math.min(most, truth) : most;
  return about === "valuations" || low > high ? [truth, truth] : [low, high];
}

/** The nearest number to `reported` that is allowed. The truth always is. */
export function clampReport(reported: number, truth: number, allowed: Range): number {
  return reported === truth ? truth : clamp(reported, allowed);
}
