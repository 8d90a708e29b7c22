import { allocate } from "../arena/game.js";
import { mean } from "../market/arrays.js";
import { stream } from "../market/random.js";
import { utilities } from "../market/welfare.js";
import type { OneShot } from "../mechanisms/define.js";
import { compose, Mechanism } from "../mechanisms/mechanism.js";
import { pf } from "../mechanisms/one-shot/pf.js";
import { sama } from "../mechanisms/sequential/sama.js";
import { attack } from "./attack.js";
import type { Batch, Game, Games } from "./batch.js";
import type { Weights } from "./network.js";
import type { Rollout } from "./rollout.js";

/** Added to each utility inside a logarithm, in units of an equal split, so that getting nothing has a finite cost. */
export const UTILITY_FLOOR = 1e-3;

export interface Score {
  /** The geometric mean, over games, of the NSW as a share of that of `sama:pf`. */
  welfare: number;
  /** The mean gain that the trainer's attack finds, in the scenario's units. */
  exploitability: number;
}

/** Scores weights on games that stay the same all through training. */
export async function yardstick(
  games: Games,
  rollout: Rollout,
  batches: Batch[],
): Promise<(weights: Weights) => Promise<Score>> {
  const logarithms = (values: Iterable<number>, unit: number): number[] =>
    Array.from(values, (utility) => Math.log(utility / unit + UTILITY_FLOOR));
  const fair: number[] = [];
  for (const game of batches.flatMap((batch) => batch.games)) {
    fair.push(mean(logarithms(await truthfulUtilities(pf, game), games.unit)));
  }
  return async (weights) => {
    const random = stream("yardstick");
    const [learned, gains]: number[][] = [[], []];
    for (const batch of batches) {
      const found = await attack(rollout, weights, batch, random);
      learned.push(mean(logarithms(found.truthful, 1)));
      gains.push(mean([...found.gains]));
    }
    return {
      welfare: Math.exp(games.agents * (mean(learned) - mean(fair))),
      exploitability: games.unit * mean(gains),
    };
  };
}

/** What the arena's own rounds of SAMA give each agent. */
export async function truthfulUtilities(oneShot: OneShot, { market, instance }: Game): Promise<number[]> {
  const mechanism = await Mechanism.create(compose(sama, oneShot), market, 0);
  return utilities(instance, await allocate(mechanism, instance));
}
