import { gameOf } from "../../dist/arena/game.js";
import { defineOneShot } from "../../dist/mechanisms/define.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { setUp } from "./jobs.js";

/** Gives a scenario's games by episode. It uses the built code, since a search is slow under the test transform. */
export async function gamesOf(scenario, mechanism, options = {}) {
  const setup = await setUp(scenario, { ...options, mechanisms: [mechanism] }, "standard");
  return (index = 0) =>
    gameOf(setup.registry.mechanism(mechanism), episodeOf(setup.scenario, index), setup.rules);
}

export const single = (budget, valuations, demands, rest = {}) => ({
  version: 1,
  budget,
  instances: [{ valuations, demands }],
  ...rest,
});

/** Agent 0 has 0.1875 under PA, and 0.25 if it asks for 0.5. */
export const PA_TRAP = single([1], [[1], [1]], [[[0.25], [1]]], { mechanisms: ["independent:pa"] });

/** Demands for one resource, from a row of rounds for each agent. */
export const byAgent = (...rows) => rows[0].map((_, t) => rows.map((row) => [row[t]]));

/** One instance with a capacity, in which every unit is worth 1. */
export const cluster = (capacity, demands, rest = {}) => ({
  version: 1,
  capacity,
  instances: [{ valuations: demands[0].map((row) => row.map(() => 1)), demands }],
  ...rest,
});

/** One resource with a capacity of 1, in which every demand is drawn from [0, 1]. */
export const generated = (agents, rounds, rest = {}) => ({
  version: 1,
  agents,
  resources: 1,
  rounds,
  capacity: 1,
  valuations: { uniform: [1, 1] },
  demands: { uniform: [0, 1] },
  ...rest,
});

/** Options that start no worker, since a plug-in that is given as an object cannot leave its process. */
export const IN_PROCESS = {
  plugins: [
    defineOneShot(
      "unused",
      () =>
        ({ demands }) =>
          demands,
    ),
  ],
};
