import { confirmedGain, exceedsRounding } from "../arena/confirm.js";
import { wholeEpisode } from "../arena/exploit.js";
import { allocate, type Game } from "../arena/game.js";
import { liarsOf, truthOf, withLie } from "../market/market.js";
import type { Report } from "../market/types.js";
import { utilities } from "../market/utility.js";
import { pointOf } from "../search/report-vector.js";
import { sumAt } from "../support/arrays.js";
import type { Witness } from "./witness.js";

/** The liar's side of an episode. */
export interface Side {
  valuations: number[];
  /** Both indexed `[round][resource]`. */
  demands: number[][];
  received: number[][];
  /** Everyone's. */
  utilities: number[];
}

/** What `replay` gives, and `replay --json` prints. */
export interface Replay {
  version: 1;
  mechanism: string;
  agent: number;
  coalition?: number[];
  /** Whether the lie still pays, by more than rounding and however ties are broken. */
  holds: boolean;
  gain: number;
  recordedGain: number;
  truth: Side;
  lie: Side;
}

export async function playBoth(game: Game, witness: Witness): Promise<Replay> {
  const { agent, coalition } = witness;
  const liars = liarsOf(witness);
  const truth = await sideOf(game, liars, truthOf(game.episode.instance, liars));
  const lie = await sideOf(game, liars, witness.lie);
  const shown = [truth, lie].map(({ utilities }) => sumAt(utilities, liars));
  const gain = shown[1] - shown[0];
  const subgame = wholeEpisode(game, liars);
  const survivesTies = (await confirmedGain(subgame, pointOf(truth), pointOf(lie), shown)) > 0;
  const holds = survivesTies && (await exceedsRounding(subgame, gain));
  return {
    version: 1,
    mechanism: witness.mechanism,
    agent,
    ...(coalition && { coalition }),
    holds,
    gain,
    recordedGain: witness.gain,
    truth,
    lie,
  };
}

export async function sideOf(
  { mechanism, episode: { instance } }: Game,
  liars: number[],
  reports: Report,
): Promise<Side> {
  const allocations = await allocate(mechanism, withLie(instance, liars, reports));
  return {
    ...reports,
    received: allocations.map((round) => liars.flatMap((agent) => round[agent])),
    utilities: utilities(instance, allocations),
  };
}
