import { addTo, type Matrix, mean, sum, sumAt, times, zeroVector } from "../support/arrays.js";
import { beyondRounding } from "../support/tolerances.js";
import { weightsOf } from "./market.js";
import type { Instance } from "./types.js";
import { wastedPart } from "./utility.js";

/** The utility that everyone but the liars loses, from what all have under the truth and under the lie. */
export function costToOthers(liars: number[], truthful: number[], lying: number[]): number {
  const others = [...truthful.keys()].filter((agent) => !liars.includes(agent));
  return beyondRounding(sum(others.map((agent) => truthful[agent] - lying[agent])), sumAt(truthful, others));
}

/** A figure that is undefined, or that a double cannot hold, is NaN. */
export interface Welfare {
  nsw: number;
  geometricMean: number;
}

/**
 * Over the n agents that have any true demand, the geometric mean is `Π u[i]^(w[i] / Σw)`, and Nash social welfare is
 * that to the power of n. With equal weights it is the product of the utilities.
 */
export function welfare(instance: Instance, agentUtilities: number[]): Welfare {
  const isCounted = agentUtilities.map((_, agent) => instance.demands.some((round) => sum(round[agent]) > 0));
  const [counted, weights] = [agentUtilities, weightsOf(instance)].map((all) =>
    all.filter((_, agent) => isCounted[agent]),
  );
  if (counted.length === 0) return { nsw: Number.NaN, geometricMean: Number.NaN };
  if (counted.includes(0)) return { nsw: 0, geometricMean: 0 };
  const meanWeight = mean(weights);
  const logarithm = sum(counted.map((utility, k) => (weights[k] / meanWeight) * Math.log(utility)));
  const product = counted.reduce((total, utility, k) => total * utility ** (weights[k] / meanWeight), 1);
  // A running product can leave the range of doubles on its way to a result within it.
  const nsw = [product, Math.exp(logarithm)].find((value) => value > 1e-300 && value < Infinity);
  return { nsw: nsw ?? Number.NaN, geometricMean: Math.exp(logarithm / counted.length) };
}

export interface Usage {
  efficiency: number;
  waste: number;
}

/** The share of each budget handed out, and handed out to no use, averaged over the budgets above 0. */
export function usage(instance: Instance, allocations: Matrix[]): Usage {
  const { budget } = instance;
  const [given, wasted] = times(2, () => zeroVector(budget.length));
  for (let agent = 0; agent < instance.valuations.length; agent++) {
    const [own, excess] = times(2, () => zeroVector(budget.length));
    for (const [t, allocation] of allocations.entries()) {
      addTo(own, allocation[agent]);
      addTo(excess, wastedPart(instance, agent, t, allocation[agent]));
    }
    addTo(given, own);
    addTo(wasted, excess);
  }
  const share = (totals: number[]): number =>
    mean(totals.flatMap((total, m) => (budget[m] > 0 ? [total / budget[m]] : [])));
  return { efficiency: Math.min(share(given), 1), waste: share(wasted) };
}
