import { dot, times } from "../support/arrays.js";
import type { Stat } from "../support/schemas.js";
import type { Workload } from "./model/site.js";

/** A job's slowdown is counted as if it ran for at least this many seconds, so that tiny jobs do not swamp the mean. */
const SHORTEST_RUN = 60;

/** For each user, the sums over its jobs. */
export interface UserTotals {
  waits: number[];
  slowdowns: number[];
}

/** A job's bounded slowdown is max(1, (wait + run) / max(run, 60 s)). */
export function totalsByUser(
  { run }: Workload,
  owners: Int32Array,
  users: number,
  waits: Float64Array,
): UserTotals {
  const totals = { waits: times(users, () => 0), slowdowns: times(users, () => 0) };
  for (let job = 0; job < waits.length; job++) {
    totals.waits[owners[job]] += waits[job];
    totals.slowdowns[owners[job]] += Math.max((waits[job] + run[job]) / Math.max(run[job], SHORTEST_RUN), 1);
  }
  return totals;
}

const TIMELINE_POINTS = 120;

/** The mean number of waiting jobs in each of equal parts of a span. A wait that is NaN is left out. */
export function queueLengths(
  eligible: Int32Array,
  waits: Float64Array,
  [from, to]: [number, number],
): number[] {
  const width = (to - from) / TIMELINE_POINTS;
  const lengths = times(TIMELINE_POINTS, () => 0);
  for (let job = 0; job < waits.length; job++) {
    const [first, end] = [(eligible[job] - from) / width, (eligible[job] + waits[job] - from) / width];
    for (let part = Math.max(Math.floor(first), 0); part < Math.min(end, TIMELINE_POINTS); part++)
      lengths[part] += Math.min(end, part + 1) - Math.max(first, part);
  }
  return lengths;
}

/**
 * Whether a figure differs between two sets of shaken copies by more than luck. The gap has to pass three standard
 * errors, and also twice the spread of the first set, since a smaller change is lost in any one history.
 */
export function isSignificant(before: Stat, after: Stat): boolean {
  if (before.mean === null || after.mean === null || before.std === null || after.std === null) return false;
  const gap = Math.abs(after.mean - before.mean);
  return gap > 3 * Math.sqrt(before.std ** 2 / before.n + after.std ** 2 / after.n) && gap > 2 * before.std;
}

/** Spearman's correlation, with the mean rank for ties. It is null if either list does not vary. */
export function rankCorrelation(first: number[], second: number[]): number | null {
  const [xs, ys] = [first, second].map((values) => {
    const sorted = values.toSorted((a, b) => a - b);
    return values.map(
      (value) => (sorted.indexOf(value) + sorted.lastIndexOf(value) - (values.length - 1)) / 2,
    );
  });
  const scale = Math.sqrt(dot(xs, xs) * dot(ys, ys));
  return scale > 0 ? dot(xs, ys) / scale : null;
}
