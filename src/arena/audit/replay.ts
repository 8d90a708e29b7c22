import { pointOf } from "../../agents/search/lie-space.js";
import { truthOf, withLie } from "../../market/market.js";
import type { Lie } from "../../market/types.js";
import { utilities } from "../../market/welfare.js";
import { confirmedGain, toleranceOf } from "../confirm.js";
import { createArena, type Extensions } from "../container.js";
import { wholeEpisode } from "../exploit.js";
import { allocate, type Game, withGame } from "../game.js";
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

export interface Replay {
  version: 1;
  mechanism: string;
  agent: number;
  /** Whether the lie still pays, by more than rounding and however ties are broken. */
  holds: boolean;
  gain: number;
  recordedGain: number;
  truth: Side;
  lie: Side;
}

export async function replay(witness: Witness, extensions: Extensions = {}): Promise<Replay> {
  const { episode, lambda, lies } = witness;
  const composition = (await createArena(extensions)).composition(witness.mechanism);
  // A replay makes no search.
  const rules = { seed: 0, lambda, lies, method: "adaptive", trials: 0 } as const;
  return withGame(composition, episode, rules, (game) => playBoth(game, witness));
}

async function playBoth(game: Game, witness: Witness): Promise<Replay> {
  const { agent } = witness;
  const truth = await sideOf(game, agent, truthOf(game.episode.instance, agent));
  const lie = await sideOf(game, agent, witness.lie);
  const shown = [truth.utilities[agent], lie.utilities[agent]];
  const gain = shown[1] - shown[0];
  const situation = wholeEpisode(game, agent);
  const survivesTies = (await confirmedGain(situation, pointOf(truth), pointOf(lie), shown)) > 0;
  const holds = gain > toleranceOf(situation) && survivesTies;
  return {
    version: 1,
    mechanism: witness.mechanism,
    agent,
    holds,
    gain,
    recordedGain: witness.gain,
    truth,
    lie,
  };
}

export async function sideOf(
  { mechanism, episode: { instance } }: Game,
  agent: number,
  reports: Lie,
): Promise<Side> {
  const allocations = await allocate(mechanism, withLie(instance, agent, reports));
  return {
    ...reports,
    received: allocations.map((round) => round[agent]),
    utilities: utilities(instance, allocations),
  };
}
