// A market cut down to some of its agents or rounds.

import type { Matrix } from "../support/arrays.js";
import { isPerRound } from "./market.js";
import { renewing } from "./supply.js";
import type { Episode, ForecastTable, Instance } from "./types.js";

/** What is kept of an episode, as places in rising order. */
export interface Selection {
  agents: number[];
  rounds: number[];
}

export function pick<Item>(items: Item[], places: number[]): Item[] {
  return places.map((place) => items[place]);
}

export function selectAll({ valuations, demands }: Instance): Selection {
  return { agents: [...valuations.keys()], rounds: [...demands.keys()] };
}

/** A stock stays whole, while a round that is left out takes its capacity with it. */
export function selectInstance<Given extends Instance>(
  instance: Given,
  { agents, rounds }: Selection,
): Given {
  const { valuations, demands, weights, capacity } = instance;
  return {
    ...instance,
    valuations: pick(valuations, agents),
    demands: pick(demands, rounds).map((round) => pick(round, agents)),
    ...(weights && { weights: pick(weights, agents) }),
    ...(capacity && rounds.length < capacity.length && renewing(pick(capacity, rounds))),
  };
}

export function selectEpisode(episode: Episode, selection: Selection): Episode {
  const { instance, forecast, expectedValuations } = episode;
  const rows = (matrix: Matrix): Matrix => pick(matrix, selection.agents);
  const cells = (table: ForecastTable): ForecastTable => {
    if (typeof table === "number") return table;
    return isPerRound(table) ? pick(table, selection.rounds).map(rows) : rows(table);
  };
  return {
    ...episode,
    instance: selectInstance(instance, selection),
    forecast: forecast && { mean: cells(forecast.mean), std: cells(forecast.std) },
    expectedValuations: rows(expectedValuations),
  };
}
