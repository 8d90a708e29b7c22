import { emptyProblem } from "../../market/problem.js";
import type { Market } from "../../market/types.js";
import { type Matrix, times, zeros, zeroVector } from "../../support/arrays.js";
import { defineSequential, type Sequential } from "../define.js";

/**
 * The Sequential Allocation Meta-Algorithm (Zeng, Bhatt, Koppel and Ganesh, Algorithm 1). It stretches each demand
 * to the rest of the horizon, solves that, and hands out this round's part:
 *
 *     c = f(v, x[t] / β, remaining, past)        a = min(β · c, x[t])
 */
export const sama: Sequential = defineSequential(
  "sama",
  (market) => {
    const { agents, resources } = market;
    const beta = allocationFactors(market);
    const problem = emptyProblem(market);
    const allocation = zeros(agents, resources);
    return {
      pose({ round, valuations, demands, remaining, past }) {
        for (let i = 0; i < agents; i++) {
          for (let m = 0; m < resources; m++) problem.demands[i][m] = demands[i][m] / beta[round][i];
        }
        problem.valuations = valuations;
        problem.budget = remaining;
        problem.past = past;
        return problem;
      },
      settle({ round, demands }, tentative) {
        for (let i = 0; i < agents; i++) {
          for (let m = 0; m < resources; m++) {
            allocation[i][m] = Math.min(beta[round][i] * tentative[i][m], demands[i][m]);
          }
        }
        return allocation;
      },
    };
  },
  { label: "SAMA", description: "Counts the past, and holds back a share for the demand it forecasts" },
);

/**
 * β by round and agent: the average over resources of `mean[t] / (mean[t] + future)`, where
 * `future = Σ over τ > t of max(mean[τ] − λ √(T − τ) · std[τ], 0)`. A term with no mean, or no forecast, is 1.
 */
function allocationFactors({ agents, resources, rounds, forecast, lambda }: Market): Matrix {
  if (!forecast) return times(rounds, () => zeroVector(agents).fill(1));
  const beta = zeros(rounds, agents);
  const future = zeros(agents, resources);
  for (let t = rounds - 1; t >= 0; t--) {
    const caution = lambda * Math.sqrt(rounds - 1 - t);
    for (let i = 0; i < agents; i++) {
      for (let m = 0; m < resources; m++) {
        const mean = forecast.mean[t][i][m];
        beta[t][i] += mean > 0 ? mean / (mean + future[i][m]) : 1;
        future[i][m] += Math.max(mean - caution * forecast.std[t][i][m], 0);
      }
      beta[t][i] /= resources;
    }
  }
  return beta;
}
