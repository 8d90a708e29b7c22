import { dot, type Matrix, sum } from "../support/arrays.js";
import type { Instance } from "./types.js";

// What allocations are worth. Nothing else assumes the form of an agent's utility.

/** What a bundle is worth to an agent in one round: nothing beyond its true demand counts. */
export function roundUtility(instance: Instance, agent: number, round: number, bundle: number[]): number {
  const valuations = instance.valuations[agent];
  const demand = instance.demands[round][agent];
  let utility = 0;
  for (let m = 0; m < valuations.length; m++) utility += valuations[m] * Math.min(bundle[m], demand[m]);
  return utility;
}

/** Each agent's utility over an episode. */
export function utilities(instance: Instance, allocations: Matrix[]): number[] {
  return instance.valuations.map((_, agent) =>
    sum(allocations.map((allocation, round) => roundUtility(instance, agent, round, allocation[agent]))),
  );
}

/** The most that an agent could get from round `first` up to `end`, with `remaining` to hand out in the first. */
export function utilityCeiling(
  instance: Instance,
  agent: number,
  first: number,
  end: number,
  remaining: number[],
): number {
  const needs = instance.demands.slice(first, end);
  const most = remaining.map((left, m) =>
    Math.min(
      left,
      needs.reduce((total, round) => total + round[agent][m], 0),
    ),
  );
  return dot(instance.valuations[agent], most);
}
