import { z } from "zod";
import { cloneInstance, marketOf } from "../market/market.js";
import { differ } from "../market/problem.js";
import { amount, type Episode, type Instance, lieBoundsSchema } from "../market/types.js";
import { Mechanism } from "../mechanisms/mechanism.js";
import type { MechanismSpec } from "../mechanisms/spec.js";
import type { Matrix } from "../support/arrays.js";
import { type Random, stream } from "../support/random.js";
import { whole } from "../support/schemas.js";
import { METHODS } from "./effort.js";
import { RecordedRollout, rollOut } from "./rollout.js";

export const rulesSchema = z.object({
  seed: z.number(),
  lambda: amount,
  lies: lieBoundsSchema,
  /** How lies are searched for, and how many are tried in one search. */
  method: z.enum(METHODS),
  trials: whole,
});
/** The settings of a run that every episode shares. */
export interface GameRules extends z.infer<typeof rulesSchema> {}

/** One episode under one mechanism. */
export interface Game {
  mechanism: Mechanism;
  episode: Episode;
  rules: GameRules;
}

export async function gameOf(spec: MechanismSpec, episode: Episode, rules: GameRules): Promise<Game> {
  const mechanism = await Mechanism.create(spec, marketOf(episode, rules.lambda), episode.index);
  // Parsed arrays come in many internal kinds, which would slow the loops that read them millions of times.
  const instance = cloneInstance(episode.instance);
  return { mechanism, episode: { ...episode, instance }, rules };
}

/**
 * Works on a game. A mechanism that is random or has hidden state would show gains that do not exist, so an untrusted
 * one plays the truth before the work, after it, and once more when set up anew. All three plays must agree.
 */
export async function withGame<Result>(
  spec: MechanismSpec,
  episode: Episode,
  rules: GameRules,
  work: (game: Game) => Promise<Result>,
): Promise<Result> {
  const game = await gameOf(spec, episode, rules);
  if (!spec.isUntrusted) return work(game);
  const { instance } = game.episode;
  const before = await allocate(game.mechanism, instance);
  const expectSame = async ({ mechanism }: Game): Promise<void> => {
    const after = await allocate(mechanism, instance);
    const round = before.findIndex((first, t) => differ(first, after[t], mechanism.scale, spec.tolerance));
    if (round >= 0) throw mechanism.unrepeatable(round);
  };
  const result = await work(game);
  await expectSame(game);
  await expectSame(await gameOf(spec, episode, rules));
  return result;
}

export function streamOf({ rules, episode }: Game, purpose: string, agent: number | string): Random {
  return stream(rules.seed, episode.index, purpose, agent);
}

/** The allocations that follow from a whole episode of reports. */
export async function allocate(mechanism: Mechanism, reports: Instance): Promise<Matrix[]> {
  const rollout = new RecordedRollout(mechanism, reports);
  await rollOut(mechanism, [rollout]);
  return rollout.allocations;
}
