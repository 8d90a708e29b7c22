import type { Market } from "../../market/types.js";
import { type Matrix, zeros } from "../../support/arrays.js";
import type { Sequential } from "../define.js";
import { defineLinearRule } from "../piecewise-linear.js";

/**
 * The Sequential Allocation Meta-Algorithm (Zeng, Bhatt, Koppel and Ganesh, Algorithm 1). It stretches each demand
 * to the rest of the horizon, solves that, and hands out this round's part:
 *
 *     c = f(v, x[t] / β, remaining, past)        a = min(β · c, x[t])
 */
export const sama: Sequential = defineLinearRule(
  "sama",
  (market) => ({ beta: allocationFactors(market), budget: "remaining", decay: 1 }),
  { label: "SAMA", description: "Counts the past, and holds back a share for the demand it forecasts" },
);

/**
 * β by round and agent: the average over resources of `mean[t] / (mean[t] + future)`, where
 * `future = Σ over τ > t of max(mean[τ] − λ √(T − τ) · std[τ], 0)`. A term with no mean is 1. So is every β
 * if there is no forecast, or if a capacity leaves nothing to hold back.
 */
function allocationFactors({
  agents,
  resources,
  rounds,
  forecast,
  lambda,
  capacity,
}: Market): Matrix | undefined {
  if (!forecast || capacity) return undefined;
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
