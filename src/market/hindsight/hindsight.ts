import { dot, sumOverRounds, zeros } from "../../support/arrays.js";
import { EisenbergGaleSolver } from "../eisenberg-gale/solver.js";
import type { Instance } from "../types.js";

/** The utilities under the feasible allocation with the best NSW. With a stock, that is PF on the demands summed over rounds. */
export function hindsightUtilities({ budget, valuations, demands }: Instance): number[] {
  const [agents, resources] = [valuations.length, budget.length];
  const problem = { valuations, demands: sumOverRounds(demands), budget, past: zeros(agents, resources) };
  const best = new EisenbergGaleSolver(agents, resources).solve(problem);
  return valuations.map((values, agent) => dot(values, best[agent]));
}
