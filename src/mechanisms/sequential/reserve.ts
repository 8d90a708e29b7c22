import { emptyProblem } from "../../market/problem.js";
import type { Forecast, Market } from "../../market/types.js";
import { type Matrix, zeros } from "../../support/arrays.js";
import { defineSequential, type Sequential } from "../define.js";

/**
 * Keeps a share for every agent's forecast demand, even if it is silent this round, which SAMA does not. The idea is
 * that of SAFFE (Hassanzadeh et al. 2023). An agent not yet heard from has the expected valuations. A capacity
 * cannot be kept, so there the future counts as 0.
 *
 *     y = x[t] + future[t]        c = f(v, y, remaining, past)        a = c · x[t] / y
 */
export const reserve: Sequential = defineSequential(
  "reserve",
  (market) => {
    const { agents, resources, forecast, expectedValuations } = market;
    const problem = emptyProblem(market);
    const allocation = zeros(agents, resources);
    const none = zeros(agents, resources);
    const futures: Matrix[] = [];
    const futureAfter = (round: number): Matrix => {
      if (!forecast || market.capacity) return none;
      futures[round] ??= cautiousFuture(market, forecast, round);
      return futures[round];
    };
    return {
      pose({ round, valuations, heard, demands, remaining, past }) {
        const future = futureAfter(round);
        for (let i = 0; i < agents; i++) {
          for (let m = 0; m < resources; m++) {
            problem.valuations[i][m] = heard[i] ? valuations[i][m] : expectedValuations[i][m];
            problem.demands[i][m] = demands[i][m] + future[i][m];
          }
        }
        problem.budget = remaining;
        problem.past = past;
        return problem;
      },
      settle({ round, demands }, tentative) {
        const future = futureAfter(round);
        for (let i = 0; i < agents; i++) {
          for (let m = 0; m < resources; m++) {
            const demand = demands[i][m];
            allocation[i][m] =
              demand > 0 ? Math.min(tentative[i][m] / (demand + future[i][m]), 1) * demand : 0;
          }
        }
        return allocation;
      },
    };
  },
  { label: "Reserve", description: "Like SAMA, but also keeps a share for agents who are silent this round" },
);

/** `Σ over τ > t of max(mean[τ] − λ √(T − t) · std[τ], 0)`. */
function cautiousFuture(
  { agents, resources, rounds, lambda }: Market,
  { mean, std }: Forecast<Matrix[]>,
  t: number,
): Matrix {
  const caution = lambda * Math.sqrt(rounds - 1 - t);
  const future = zeros(agents, resources);
  for (let later = t + 1; later < rounds; later++) {
    for (let i = 0; i < agents; i++) {
      for (let m = 0; m < resources; m++)
        future[i][m] += Math.max(mean[later][i][m] - caution * std[later][i][m], 0);
    }
  }
  return future;
}
