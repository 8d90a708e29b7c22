import { pointOf } from "../../agents/search/lie-space.js";
import { marketOf, truthOf, withLie } from "../../market/market.js";
import { utilities } from "../../market/welfare.js";
import { Mechanism } from "../../mechanisms/mechanism.js";
import { confirmedGain } from "../confirm.js";
import { createArena, type Extensions } from "../container.js";
import { wholeEpisode } from "../exploit.js";
import { allocate } from "../game.js";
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
  const { agent, episode, lambda } = witness;
  const { instance } = episode;
  const composition = (await createArena(extensions)).composition(witness.mechanism);
  const mechanism = await Mechanism.create(composition, marketOf(episode, lambda), episode.index);
  const sides: Side[] = [];
  for (const reports of [truthOf(instance, agent), witness.lie]) {
    const allocations = await allocate(mechanism, withLie(instance, agent, reports));
    sides.push({
      ...reports,
      received: allocations.map((round) => round[agent]),
      utilities: utilities(instance, allocations),
    });
  }
  const [truth, lie] = sides;
  return {
    version: 1,
    mechanism: witness.mechanism,
    agent,
    holds:
      (await confirmedGain(wholeEpisode({ mechanism, episode }, agent), pointOf(truth), pointOf(lie))) > 0,
    gain: lie.utilities[agent] - truth.utilities[agent],
    recordedGain: witness.gain,
    truth,
    lie,
  };
}
