import { dot, sum, sumOverRounds, zeros } from "../../support/arrays.js";
import { EisenbergGaleSolver } from "../eisenberg-gale/solver.js";
import { weightsOf } from "../market.js";
import type { Instance } from "../types.js";
import { type Packing, type PackingRequest, solvePacking } from "./packing.js";

/** The utilities under the feasible allocation with the best NSW. They are NaN if it could not be certified. */
export function hindsightUtilities(instance: Instance): number[] {
  const { budget, valuations, demands, capacity, utility } = instance;
  if (capacity || utility === "leontief")
    return solvePacking(packingOf(instance)) ?? valuations.map(() => Number.NaN);
  // With a stock and linear utility the rounds do not matter, so it is PF on the summed demands.
  const [agents, resources] = [valuations.length, budget.length];
  const problem = { valuations, demands: sumOverRounds(demands), budget, past: zeros(agents, resources) };
  const best = new EisenbergGaleSolver(agents, resources, instance.weights).solve(problem);
  return valuations.map((values, agent) => dot(values, best[agent]));
}

/** Requests compete within a round if supply renews, and within one resource if utility is linear. */
function packingOf(instance: Instance): Packing {
  const { budget, valuations, demands, capacity, utility } = instance;
  const packing: Packing = { weights: weightsOf(instance), held: valuations.map(() => 0), blocks: [] };
  const all = [...budget.keys()];
  const periods = capacity ? demands.map((round) => [round]) : [demands];
  for (const [period, rounds] of periods.entries()) {
    const supply = capacity?.[period] ?? budget;
    for (const resources of utility === "leontief" ? [all] : all.map((m) => [m])) {
      const requests: PackingRequest[] = [];
      for (const round of rounds) {
        for (const [agent, demand] of round.entries()) {
          const worth = sum(resources.map((m) => valuations[agent][m] * demand[m]));
          if (worth === 0) continue;
          const load = resources.map((m) => demand[m] && demand[m] / supply[m]);
          // Only the part that fits by itself is of interest, which keeps every load within 1.
          const part = 1 / Math.max(1, ...load);
          if (part > 0)
            requests.push({ agent, worth: worth * part, load: load.map((share) => share * part) });
        }
      }
      const fits = resources.every((_, row) => sum(requests.map(({ load }) => load[row])) <= 1);
      if (fits) for (const { agent, worth } of requests) packing.held[agent] += worth;
      else packing.blocks.push(requests);
    }
  }
  return packing;
}
