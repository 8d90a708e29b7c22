import { marginOf, SIGNED, statOf } from "../../support/statistics.js";
import type { Ranked } from "./summary.js";

/**
 * The indices of series over the same episodes, highest mean first. One shares the rank of the group above it unless
 * a paired t-test on its difference from that group's leader, episode by episode, tells them apart. Differences
 * of up to `rounding`, as a share of the leader's value, count as none.
 */
export function ranked(series: number[][], rounding = 0): (Ranked & { index: number })[] {
  const means = series.map((values) => statOf(values, SIGNED).mean ?? -Number.MAX_VALUE);
  const order = series.map((_, index) => index).sort((a, b) => means[b] - means[a]);
  const isAhead = (leader: number[], other: number[]): boolean => {
    const leads = leader.slice(0, other.length).map((value, episode) => {
      const lead = value - other[episode];
      return Math.abs(lead) <= rounding * Math.abs(value) ? 0 : lead;
    });
    const stat = statOf(leads, SIGNED);
    return (stat.mean ?? 0) > (marginOf(stat) ?? 0);
  };
  let leader = 0;
  return order.map((index, place) => {
    if (isAhead(series[order[leader]], series[index])) leader = place;
    return { index, rank: leader + 1 };
  });
}
