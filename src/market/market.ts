import { type Matrix, times } from "../support/arrays.js";
import type { Episode, Instance, Market, Report, Table } from "./types.js";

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
export function withLie({ budget, valuations, demands }: Instance, agent: number, lie: Report): Instance {
  return {
    budget,
    valuations: valuations.with(agent, lie.valuations),
    demands: demands.map((round, t) => round.with(agent, lie.demands[t])),
  };
}
