import { roundsOfNeed, truthOf } from "../market/market.js";
import type { Instance, Report } from "../market/types.js";
import { attainableUtility } from "../market/utility.js";
import type { Mechanism } from "../mechanisms/mechanism.js";
import { sum } from "../support/arrays.js";
import { type FlatState, openingState, remainingOf, roundOf } from "./state.js";

/** A run of rounds, seen from the side of one liar. */
export interface Subgame {
  mechanism: Mechanism;
  instance: Instance;
  /** The identities that the liar owns, in rising order. Its utility is the sum of theirs. A coalition owns several. */
  liars: number[];
  start: FlatState;
  /** The round before which it ends. */
  end: number;
  /** If given, a lie counts only if it leaves each of those identities at least this. */
  floors?: number[];
}

/** The whole episode, up to the liars' last need. Nothing that they say after that can help them. */
export function wholeEpisode(
  { mechanism, episode: { instance } }: { mechanism: Mechanism; episode: { instance: Instance } },
  liars: number[],
): Subgame {
  return {
    mechanism,
    instance,
    liars,
    start: openingState(mechanism.market),
    end: roundsOfNeed(instance, liars),
  };
}

/** The liars' true report, for the rounds of the subgame alone. */
export function truthIn({ instance, liars, start, end }: Subgame): Report {
  return truthOf({ ...instance, demands: instance.demands.slice(roundOf(start), end) }, liars);
}

/** The most that the liars could get in the subgame, if they had it to themselves. */
export function attainable({ mechanism, instance, liars, start, end }: Subgame): number {
  const remaining = remainingOf(start, mechanism.market);
  return sum(liars.map((agent) => attainableUtility(instance, agent, roundOf(start), end, remaining)));
}
