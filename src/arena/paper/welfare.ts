import { sumOverRounds, times } from "../../market/arrays.js";
import { finite } from "../../market/statistics.js";
import type { Episode } from "../../market/types.js";
import { usage, utilities, welfare } from "../../market/welfare.js";
import { episodeOf, type Scenario } from "../../scenario/scenario.js";
import type { Arena } from "../container.js";
import { allocate, type Rules, withGame } from "../game.js";

/** Consecutive truthful episodes under each of the scenario's mechanisms. */
export interface WelfareUnit {
  task: "paper-welfare";
  study: string;
  scenario: Scenario;
  rules: Rules;
  first: number;
  count: number;
}

/** Two numbers an episode and no more, since a reproduction plays a hundred thousand of them. */
export interface WelfareEntry {
  type: "welfare";
  study: string;
  mechanism: string;
  first: number;
  /** Null for an episode in which nobody needs anything. */
  nsw: (number | null)[];
  efficiency: number[];
}

/** In place of a mechanism's name: PF on the demands summed over rounds. */
export const HINDSIGHT = "hindsight";

export async function performWelfare(unit: WelfareUnit, arena: Arena): Promise<WelfareEntry[]> {
  const { study, scenario, rules, first, count } = unit;
  const episodes = times(count, (k) => episodeOf(scenario, first + k));
  const measure = async (mechanism: string, played: Episode[]): Promise<WelfareEntry> => {
    const entry: WelfareEntry = { type: "welfare", study, mechanism, first, nsw: [], efficiency: [] };
    for (const episode of played) {
      const { instance } = episode;
      const allocations = await withGame(arena.composition(mechanism), episode, rules, (game) =>
        allocate(game.mechanism, instance),
      );
      entry.nsw.push(finite(welfare(instance, utilities(instance, allocations)).nsw));
      entry.efficiency.push(usage(instance, allocations).efficiency);
    }
    return entry;
  };
  const entries = [{ ...(await measure("independent:pf", episodes.map(inOneRound))), mechanism: HINDSIGHT }];
  for (const mechanism of scenario.mechanisms) entries.push(await measure(mechanism, episodes));
  return entries;
}

function inOneRound(episode: Episode): Episode {
  const { instance } = episode;
  return {
    ...episode,
    forecast: null,
    instance: { ...instance, demands: [sumOverRounds(instance.demands)] },
  };
}
