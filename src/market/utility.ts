import { dot, type Matrix, sum, times } from "../support/arrays.js";
import type { Instance } from "./types.js";

/**
 * What allocations are worth in a rollout. Proofs, hindsight and training state this again in their own terms. With true
 * valuations v and demand x, a round's bundle a is worth
 *
 *     linear      Σ over m of v[m] · min(a[m], x[m])
 *     Leontief    (v · x) · min(1, min over m with x[m] > 0 of a[m] / x[m])
 */

/** The share of a demand that a bundle covers in every resource. */
function coveredShare(demand: number[], bundle: number[]): number {
  let share = 1;
  for (let m = 0; m < demand.length; m++) if (bundle[m] < share * demand[m]) share = bundle[m] / demand[m];
  return share;
}

export function roundUtility(instance: Instance, agent: number, round: number, bundle: number[]): number {
  const valuations = instance.valuations[agent];
  const demand = instance.demands[round][agent];
  if (instance.utility === "leontief") return dot(valuations, demand) * coveredShare(demand, bundle);
  let utility = 0;
  for (let m = 0; m < valuations.length; m++) utility += valuations[m] * Math.min(bundle[m], demand[m]);
  return utility;
}

/** The part of a bundle that is of no use. */
export function wastedPart(
  { utility, demands }: Instance,
  agent: number,
  round: number,
  bundle: number[],
): number[] {
  const demand = demands[round][agent];
  const share = utility === "leontief" ? coveredShare(demand, bundle) : 1;
  return bundle.map((amount, m) => Math.max(amount - share * demand[m], 0));
}

/** Each agent's utility over an episode. */
export function utilities(instance: Instance, allocations: Matrix[]): number[] {
  return instance.valuations.map((_, agent) =>
    sum(allocations.map((allocation, round) => roundUtility(instance, agent, round, allocation[agent]))),
  );
}

/** Each agent's utility if it got all that it needs. */
export function needs(instance: Instance): number[] {
  return utilities(instance, instance.demands);
}

/** The most that an agent could get from round `first` up to `end`, with `remaining` to hand out in the first. */
export function attainableUtility(
  instance: Instance,
  agent: number,
  first: number,
  end: number,
  remaining: number[],
): number {
  const { capacity, valuations, demands, utility } = instance;
  const alone = (): number =>
    sum(
      times(end - first, (k) => roundUtility(instance, agent, first + k, capacity?.[first + k] ?? remaining)),
    );
  if (capacity) return alone();
  const most = remaining.map((left, m) =>
    Math.min(left, sum(times(end - first, (k) => demands[first + k][agent][m]))),
  );
  return Math.min(dot(valuations[agent], most), utility === "leontief" ? alone() : Infinity);
}
