import { type Stat, Tally } from "../../market/statistics.js";
import type { Ranked } from "./summary.js";

/** A figure from its value in each episode. */
export type Estimate = (values: number[]) => Stat;

function tallied(values: number[]): Tally {
  const tally = new Tally();
  for (const value of values) tally.add(value);
  return tally;
}

export const student: Estimate = (values) => tallied(values).stat();

export const bootstrap: Estimate = (values) => tallied(values).bootstrap();

/**
 * The indices of series over the same episodes, highest mean first. One shares the rank of the group above it unless
 * the interval of its difference from that group's leader, episode by episode, lies above 0. Differences of up to
 * `rounding`, as a share of the leader's value, count as none.
 */
export function ranked(series: number[][], estimate: Estimate, rounding = 0): (Ranked & { index: number })[] {
  const means = series.map((values) => student(values).mean ?? -Number.MAX_VALUE);
  const order = series.map((_, index) => index).sort((a, b) => means[b] - means[a]);
  const isAhead = (leader: number[], other: number[]): boolean => {
    const leads = leader.slice(0, other.length).map((value, episode) => {
      const lead = value - other[episode];
      return Math.abs(lead) <= rounding * Math.abs(value) ? 0 : lead;
    });
    const { mean, ci95 } = estimate(leads);
    return (ci95[0] ?? mean ?? 0) > 0;
  };
  let leader = 0;
  return order.map((index, place) => {
    if (isAhead(series[order[leader]], series[index])) leader = place;
    return { index, rank: leader + 1 };
  });
}
