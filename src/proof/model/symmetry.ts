// Over every instance, agents that a mechanism cannot tell apart can change places. So one of them can stand for all as
// the liar, and those on the same side of the lie can be put in order.

import type { Market } from "../../market/types.js";
import type { MechanismSpec } from "../../mechanisms/spec.js";
import type { Ranges } from "../../search/joint-space.js";
import { times } from "../../support/arrays.js";
import { isRegular } from "./encodable.js";
import type { Family } from "./family.js";

/** For each agent, the first that is interchangeable with it in all of these markets. */
export function kindsOf(spec: MechanismSpec, markets: Market[], ranges: Ranges): number[] {
  const [{ agents }] = markets;
  if (!isRegular(spec)) return times(agents, (agent) => agent);
  const traits = times(agents, (i) =>
    JSON.stringify([
      ranges.valuations[i],
      ranges.demands[i],
      markets.map(({ weights, forecast }) => [
        weights[i],
        forecast && [forecast.mean, forecast.std].map((rounds) => rounds.map((round) => round[i])),
      ]),
    ]),
  );
  return traits.map((own) => traits.indexOf(own));
}

/** Each rival with the next that is interchangeable with it. One of their demands may be required to fall in that order. */
export function rivalPairs({ game, liars, ranges }: Family): [earlier: number, later: number][] {
  const { spec, market } = game.mechanism;
  const kinds = kindsOf(spec, [market], ranges).map((kind, agent) => (liars.includes(agent) ? -1 : kind));
  return kinds.flatMap((kind, agent): [number, number][] => {
    const next = kinds.indexOf(kind, agent + 1);
    return kind >= 0 && next >= 0 ? [[agent, next]] : [];
  });
}

/** One group of liars for each mix of kinds. */
export function distinctGroups(groups: number[][], kinds: number[]): number[][] {
  const mixes = groups.map((liars) =>
    liars
      .map((agent) => kinds[agent])
      .sort((a, b) => a - b)
      .join(),
  );
  return groups.filter((_, k) => mixes.indexOf(mixes[k]) === k);
}
