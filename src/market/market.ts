import { cloneMatrix, type Matrix, times } from "../support/arrays.js";
import type { Episode, Instance, Market, Report, Table, Terms } from "./types.js";

export function marketOf({ instance, forecast, expectedValuations }: Episode, lambda: number): Market {
  const agents = instance.valuations.length;
  const resources = instance.budget.length;
  const rounds = instance.demands.length;
  const expand = (table: Table): Matrix[] => {
    if (typeof table === "number") return expand(times(agents, () => times(resources, () => table)));
    return isPerRound(table) ? table : times(rounds, () => table);
  };
  return {
    agents,
    resources,
    rounds,
    budget: instance.budget,
    capacity: instance.capacity ?? null,
    weights: weightsOf(instance),
    utility: instance.utility ?? "linear",
    forecast: forecast && { mean: expand(forecast.mean), std: expand(forecast.std) },
    expectedValuations,
    lambda,
  };
}

export function isPerRound(table: Table): table is Matrix[] {
  return Array.isArray(table) && Array.isArray(table[0][0]);
}

/** The reports of an agent that does not lie. */
export function truthOf(instance: Instance, agent: number): Report {
  return {
    valuations: [...instance.valuations[agent]],
    demands: instance.demands.map((round) => [...round[agent]]),
  };
}

/** What the supplier hears when one agent lies and the others do not. */
export function withLie(instance: Instance, agent: number, lie: Report): Instance {
  return {
    ...instance,
    valuations: instance.valuations.with(agent, lie.valuations),
    demands: instance.demands.map((round, t) => round.with(agent, lie.demands[t])),
  };
}

export function weightsOf({ weights, valuations }: Instance): number[] {
  return weights ?? valuations.map(() => 1);
}

export function areEqual(weights: number[]): boolean {
  return weights.every((weight) => weight === weights[0]);
}

/** A copy of the terms, with no key for what is absent, so that a plain market is saved as it always was. */
export function termsOf({ budget, capacity, weights, utility }: Terms): Terms {
  return {
    budget: [...budget],
    ...(capacity && { capacity: cloneMatrix(capacity) }),
    ...(weights && { weights: [...weights] }),
    ...(utility && { utility }),
  };
}

export function cloneInstance(instance: Instance): Instance {
  return {
    ...termsOf(instance),
    valuations: cloneMatrix(instance.valuations),
    demands: instance.demands.map(cloneMatrix),
  };
}
