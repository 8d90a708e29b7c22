import { cloneMatrix, type Matrix, times } from "../support/arrays.js";
import type { Episode, ForecastTable, Instance, Market, Report, Terms } from "./types.js";

export function marketOf({ instance, forecast, expectedValuations }: Episode, lambda: number): Market {
  const agents = instance.valuations.length;
  const resources = instance.budget.length;
  const rounds = instance.demands.length;
  const expand = (table: ForecastTable): Matrix[] => {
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

export function isPerRound(table: ForecastTable): table is Matrix[] {
  return Array.isArray(table) && Array.isArray(table[0][0]);
}

/** The truthful report of some agents together. A joint report has their numbers side by side, in their order. */
export function truthOf({ valuations, demands }: Instance, agents: number[]): Report {
  const joint = (rows: Matrix): number[] =>
    agents.length === 1 ? [...rows[agents[0]]] : agents.flatMap((agent) => rows[agent]);
  return { valuations: joint(valuations), demands: demands.map(joint) };
}

/** What the supplier is told when some agents make a joint report and the others are truthful. */
export function withLie(instance: Instance, liars: number[], lie: Report): Instance {
  const { length } = instance.budget;
  const replaced = (rows: Matrix, joint: number[]): Matrix =>
    rows.map((row, agent) => {
      const member = liars.indexOf(agent);
      return member < 0 ? row : joint.slice(member * length, (member + 1) * length);
    });
  return {
    ...instance,
    valuations: replaced(instance.valuations, lie.valuations),
    demands: instance.demands.map((round, t) => replaced(round, lie.demands[t])),
  };
}

/** How many rounds there are up to the last in which one of these agents needs anything. */
export function roundsOfNeed({ demands }: Instance, agents: number[]): number {
  return demands.findLastIndex((round) => agents.some((agent) => round[agent].some((need) => need > 0))) + 1;
}

/** Who lies in a finding or a witness: its coalition, or else its one agent. */
export function liarsOf({ agent, coalition }: { agent: number; coalition?: number[] }): number[] {
  return coalition ?? [agent];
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
