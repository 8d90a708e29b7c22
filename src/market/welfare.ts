import { columnSums, type Matrix, mean, sum, sumOverRounds } from "../support/arrays.js";
import { beyondRounding } from "../support/tolerances.js";
import type { Instance } from "./types.js";

/** The utility that everyone but the liar loses, from what all have under the truth and under the lie. */
export function costToOthers(liar: number, truthful: number[], lying: number[]): number {
  const cost = sum(truthful.map((utility, agent) => (agent === liar ? 0 : utility - lying[agent])));
  return beyondRounding(cost, sum(truthful.toSpliced(liar, 1)));
}

/** A figure that is undefined, or that a double cannot hold, is NaN. */
export interface Welfare {
  nsw: number;
  geometricMean: number;
}

/** Nash social welfare over the agents that have any true demand. */
export function welfare({ demands }: Instance, agentUtilities: number[]): Welfare {
  const counted = agentUtilities.filter((_, agent) => demands.some((round) => sum(round[agent]) > 0));
  if (counted.length === 0) return { nsw: Number.NaN, geometricMean: Number.NaN };
  if (counted.includes(0)) return { nsw: 0, geometricMean: 0 };
  const logarithm = sum(counted.map(Math.log));
  const product = counted.reduce((total, utility) => total * utility);
  // A running product can leave the range of doubles on its way to a result within it.
  const nsw = [product, Math.exp(logarithm)].find((value) => value > 1e-300 && value < Infinity);
  return { nsw: nsw ?? Number.NaN, geometricMean: Math.exp(logarithm / counted.length) };
}

export interface Usage {
  efficiency: number;
  waste: number;
}

/** The share of each budget handed out, and handed out beyond true demand, averaged over the budgets above 0. */
export function usage({ budget, demands }: Instance, allocations: Matrix[]): Usage {
  const share = (rounds: Matrix[]): number =>
    mean(columnSums(sumOverRounds(rounds)).flatMap((total, m) => (budget[m] > 0 ? [total / budget[m]] : [])));
  const excess = allocations.map((round, t) =>
    round.map((bundle, agent) => bundle.map((amount, m) => Math.max(amount - demands[t][agent][m], 0))),
  );
  return { efficiency: Math.min(share(allocations), 1), waste: share(excess) };
}
