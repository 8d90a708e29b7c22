import { z } from "zod";
import { allocate, rulesSchema, withGame } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import type { Episode } from "../../market/types.js";
import { utilities } from "../../market/utility.js";
import { usage, welfare } from "../../market/welfare.js";
import { defineTask } from "../../runner/task.js";
import { episodeOf, sourceSchema } from "../../scenario/scenario.js";
import { sumOverRounds, times } from "../../support/arrays.js";
import { whole } from "../../support/schemas.js";
import { finite } from "../../support/statistics.js";

const welfareUnit = z.object({
  task: z.literal("paper-welfare"),
  study: z.string(),
  scenario: z.object({ source: sourceSchema, seed: z.number(), mechanisms: z.array(z.string()) }),
  rules: rulesSchema,
  first: whole,
  count: whole,
});
/** Consecutive truthful episodes under each of the scenario's mechanisms. */
export type WelfareUnit = z.infer<typeof welfareUnit>;

/** It keeps only two numbers for an episode, since a reproduction plays a hundred thousand episodes. */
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

export const welfareTask = defineTask(welfareUnit, performWelfare);

async function performWelfare(unit: WelfareUnit, registry: Registry): Promise<WelfareEntry[]> {
  const { study, scenario, rules, first, count } = unit;
  const episodes = times(count, (k) => episodeOf(scenario, first + k));
  const measure = async (mechanism: string, played: Episode[]): Promise<WelfareEntry> => {
    const entry: WelfareEntry = { type: "welfare", study, mechanism, first, nsw: [], efficiency: [] };
    for (const episode of played) {
      const { instance } = episode;
      const allocations = await withGame(registry.mechanism(mechanism), episode, rules, (game) =>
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
