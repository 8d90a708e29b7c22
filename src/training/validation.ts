import { allocate } from "../arena/game.js";
import { utilities } from "../market/utility.js";
import type { OneShot } from "../mechanisms/define.js";
import { Mechanism } from "../mechanisms/mechanism.js";
import { pf } from "../mechanisms/one-shot/pf.js";
import { compose } from "../mechanisms/spec.js";
import { mean, times } from "../support/arrays.js";
import { stream } from "../support/random.js";
import { attack } from "./attack.js";
import type { Batch } from "./batch.js";
import type { EpisodeGraph } from "./episode-graph.js";
import type { Weights } from "./network.js";
import type { Setting, TrainingGame } from "./setting.js";

/** Added to each utility inside a logarithm, in units of an equal split, so that getting nothing has a finite cost. */
export const UTILITY_FLOOR = 1e-3;

export interface Score {
  scenario: string;
  mechanism: string;
  /** The NSW as a share of PF's under the same sequential mechanism: a geometric mean over games. */
  welfare: number;
  /** The mean gain that the trainer's attack finds, in the scenario's units. */
  exploitability: number;
}

/** Scores weights in each setting, on games that stay the same all through training. */
export async function validator(
  settings: Setting[],
  graph: EpisodeGraph,
  batches: Batch[],
): Promise<(weights: Weights) => Promise<Score[]>> {
  const logWelfare = (values: number[], unit: number): number =>
    values.reduce((total, utility) => total + Math.log(utility / unit + UTILITY_FLOOR), 0);
  const games = batches.flatMap((batch) => batch.games);
  const fair: number[] = [];
  for (const game of games) fair.push(logWelfare(await truthfulUtilities(pf, game), game.setting.unit));
  return async (weights) => {
    const random = stream("yardstick");
    const [learned, gains]: number[][] = [[], []];
    for (const batch of batches) {
      const found = await attack(graph, weights, batch, random);
      batch.games.forEach(({ market }, game) => {
        learned.push(
          logWelfare(
            times(market.agents, (i) => found.truthful[i * batch.games.length + game]),
            1,
          ),
        );
      });
      gains.push(...found.gains);
    }
    return settings.map((setting) => {
      const average = (values: number[]): number =>
        mean(values.filter((_, k) => games[k].setting === setting));
      return {
        scenario: setting.scenario.name,
        mechanism: setting.mechanism,
        welfare: Math.exp(average(learned) - average(fair)),
        exploitability: setting.unit * average(gains),
      };
    });
  };
}

/** What the arena's own rounds give each agent. */
export async function truthfulUtilities(
  oneShot: OneShot,
  { setting, market, instance }: TrainingGame,
): Promise<number[]> {
  const mechanism = await Mechanism.create(compose(setting.sequential, oneShot), market, 0);
  return utilities(instance, await allocate(mechanism, instance));
}
