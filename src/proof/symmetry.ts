// Over every instance, agents that a mechanism cannot tell apart can change places. So one of them can stand for all as
// the liar, and those on the same side of the lie can be put in order.

import type { Market } from "../market/types.js";
import type { MechanismSpec } from "../mechanisms/spec.js";
import type { Ranges } from "../search/joint-space.js";
import { times } from "../support/arrays.js";
import { isRegular } from "./encoding/encodable.js";

/** For each agent, the first that is interchangeable with it. */
export function kindsOf(
  spec: MechanismSpec,
  { agents, weights, forecast }: Market,
  ranges: Ranges,
): number[] {
  if (!isRegular(spec)) return times(agents, (agent) => agent);
  const traits = times(agents, (i) =>
    JSON.stringify([
      weights[i],
      ranges.valuations[i],
      ranges.demands[i],
      forecast && [forecast.mean, forecast.std].map((rounds) => rounds.map((round) => round[i])),
    ]),
  );
  return traits.map((own) => traits.indexOf(own));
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
