/**
 * Where a mechanism shares each resource by itself and utility is a sum over resources, so is a lie's gain. Each resource
 * is then proved apart, against its own size, so that a plentiful one cannot hide a gain in a scarce one.
 *
 * Over every instance, a ratio of sums is at most the largest ratio of their terms. That is reached if the liars may need
 * nothing of the other resources.
 */

import type { LocatedFinding } from "../arena/exploit.js";
import type { Instance } from "../market/types.js";
import { type Matrix, type Range, times } from "../support/arrays.js";
import { isSeparable } from "./model/encodable.js";
import { type LieInInstance, mayNeedNothing, type Scope } from "./model/family.js";

/** One scope for each resource, in which the liars neither need nor ask for any other; or else the whole. */
export function partsOf(scope: Scope): Scope[] {
  const { game, liars, ranges } = scope;
  const { mechanism, episode, rules } = game;
  const { resources } = mechanism.market;
  const canSplit = !ranges || mayNeedNothing({ ...scope, ranges });
  if (resources === 1 || !isSeparable(mechanism.spec, mechanism.market) || !canSplit) return [scope];
  return times(resources, (own): Scope => {
    const only = <Item>(row: Item[], other: (m: number) => Item): Item[] =>
      row.map((item, m) => (m === own ? item : other(m)));
    const leastDemand = (i: number, m: number): number =>
      ranges && !ranges.silent ? ranges.demands[i][m][0] : 0;
    const demands = episode.instance.demands.map((round) =>
      round.map((row, i) => only(row, (m) => leastDemand(i, m))),
    );
    const point = (value: number): Range => [value, value];
    return {
      liars,
      game: {
        mechanism,
        episode: { ...episode, instance: { ...episode.instance, demands } },
        rules: { ...rules, lies: { ...rules.lies, demand: only(rules.lies.demand, () => point(0)) } },
      },
      ranges: ranges && {
        ...ranges,
        demands: ranges.demands.map((row, i) => only(row, (m) => point(leastDemand(i, m)))),
      },
    };
  });
}

/** The instance and the lie that take each resource from its own part's finding. */
export function joinParts(findings: LocatedFinding[]): LieInInstance {
  const spliced = (rowsOf: (finding: LocatedFinding) => Matrix): Matrix => {
    const parts = findings.map(rowsOf);
    // A coalition's report runs through the resources once for each member.
    return parts[0].map((row, r) => row.map((_, k) => parts[k % parts.length][r][k]));
  };
  const [{ episode }] = findings;
  const instance: Instance = {
    ...episode.instance,
    valuations: spliced(({ episode }) => episode.instance.valuations),
    demands: episode.instance.demands.map((_, t) => spliced(({ episode }) => episode.instance.demands[t])),
  };
  const [valuations] = spliced(({ lie }) => [lie.valuations]);
  return { instance, lie: { valuations, demands: spliced(({ lie }) => lie.demands) } };
}
