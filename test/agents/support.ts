import { gameOf } from "../../dist/arena/game.js";
import { playThrough } from "../../dist/arena/rounds.js";
import { EpisodeCache } from "../../dist/arena/views.js";
import { truthOf } from "../../dist/market/market.js";
import { utilities } from "../../dist/market/utility.js";
import { registryOf } from "../support/jobs.js";

const registry = await registryOf();

/** Plays an instance with a strategy in seat 0 and the others truthful. */
export async function play(strategy, instance, options = {}) {
  const { mechanism = "sama:pf", settings, memory, distribution, trials = 100, index = 0 } = options;
  const { forecast = { mean: 0.5, std: 0.25 } } = options;
  const lies = options.lies ?? {
    valuation: instance.budget.map(() => [0.1, 1]),
    demand: instance.budget.map(() => [0, 1]),
  };
  const expectedValuations =
    options.expectedValuations ?? instance.valuations.map((row) => row.map(() => 0.55));
  const game = await gameOf(
    registry.mechanism(mechanism),
    { index, instance, forecast, expectedValuations },
    { seed: 1, lambda: 0.1, lies, method: "adaptive", trials },
  );
  const participants = instance.valuations.map(() =>
    registry.participant({ name: "truthful", settings: {} }),
  );
  participants[0] = { strategy, settings: { ...strategy.settings, ...settings }, memory };
  const { reports, allocations } = await playThrough(
    game,
    participants,
    new EpisodeCache(game, distribution),
  );
  const [utility] = utilities(instance, allocations);
  return { ...truthOf(reports, [0]), utility, memory: participants[0].memory, played: game.episode.instance };
}

export const named = (name) => registry.participant({ name, settings: {} }).strategy;

/** Two agents, two resources and five rounds, with a gap in agent 0's needs. */
export const INSTANCE = {
  budget: [2, 2],
  valuations: [
    [0.3, 0.4],
    [0.2, 0.9],
  ],
  demands: [
    [
      [0.2, 0.4],
      [0.9, 0.8],
    ],
    [
      [0.4, 0],
      [0.7, 0.6],
    ],
    [
      [0.6, 0.8],
      [0.5, 0.9],
    ],
    [
      [0.3, 0.2],
      [0.8, 0.7],
    ],
    [
      [0.8, 0.6],
      [0.6, 0.5],
    ],
  ],
};

/** Partial Allocation gives agent 0 only 3/16 of the 1/4 it needs, and all of it if it asks for 1/2 or more. */
export const SMALL_NEED = { budget: [1], valuations: [[1], [1]], demands: [[[0.25], [1]]] };
