import type { z } from "zod";
import type { Registry } from "../../arena/registry.js";
import { marketOf } from "../../market/market.js";
import { coveredLies } from "../../proof/encoding/encodable.js";
import { goalSchema } from "../../proof/goal.js";
import { distinctGroups, kindsOf } from "../../proof/symmetry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { huntRangesSchema } from "../../search/joint-space.js";
import { sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { whole } from "../../support/schemas.js";
import { ROUNDING } from "../../support/tolerances.js";
import { rangesOf } from "../audit/hunt-units.js";
import type { WitnessEntry, WitnessUnit } from "../audit/witness-task.js";
import { settingsSchema } from "../settings.js";
import { type RunOptions, type ScenarioInput, setUp } from "../setup.js";
import { claimOf, coverageSchema, ProofTally, type ProveResult } from "./results.js";
import { checkProvable, groupsOf, nodesFor } from "./scope.js";
import type { BoundsEntry, ProofEntry, ProveUnit } from "./task.js";

/** The options of `prove`: those of `run` but `sample`, and these. */
export interface ProveOptions extends Omit<RunOptions, "sample"> {
  /** Over all true demands in the scenario's ranges, in place of its episodes. */
  everyInstance?: boolean;
  /** Stop when the ceiling is within this share of truthful utility of the best lie. 0 is exact. */
  gap?: number;
  /** The claim to prove: no liar gains more than this. */
  maxGain?: number;
  /** How many agents lie together. Their utility is summed. */
  coalition?: number;
}

export const proveSettingsSchema = settingsSchema.safeExtend({
  ...goalSchema.shape,
  coalition: whole,
  /** The true valuations and demands of a proof over every instance. */
  ranges: huntRangesSchema.nullable(),
  coverage: coverageSchema,
});
/** All that decides a proof's result. */
export interface ProveSettings extends z.infer<typeof proveSettingsSchema> {}

export type ProveEntry = ProofEntry | BoundsEntry | WitnessEntry;

/** What `prove` gives, and `prove --json` prints. */
export interface ProveSummary {
  version: 1;
  scenario: ProveSettings["scenario"];
  scope: Pick<ProveSettings, "gap" | "nodes" | "coalition" | "ranges">;
  /** Present if a claim was made. It is neither proved nor refuted if it lies between the best lie and the ceiling. */
  claim?: { maxGain: number; proved: boolean; refuted: boolean };
  results: ProveResult[];
}

const DEFAULT_GAP = 0.005;

export async function proveJob(
  registry: Registry,
  input: ScenarioInput,
  options: ProveOptions,
): Promise<Job<ProveSettings, ProveSummary, ProveUnit | WitnessUnit, ProveEntry>> {
  const { everyInstance = false, gap = DEFAULT_GAP, maxGain, coalition = 1, ...runOptions } = options;
  if (options.effort === "none")
    throw new InputError("A proof takes effort. Give --effort quick, standard or deep.");
  if ((options as RunOptions).sample !== undefined)
    throw new InputError("A proof covers every agent. Leave out --sample, or use audit.");
  for (const [name, value] of Object.entries({ gap, maxGain }))
    if (value !== undefined && !(Number.isFinite(value) && value >= 0))
      throw new InputError(`${name} must be a number, 0 or more.`);
  const { scenario, rules, settings } = await setUp(registry, input, runOptions, "standard");
  const { names } = scenario;
  const market = marketOf(episodeOf(scenario, 0), scenario.lambda);
  const ranges = everyInstance ? rangesOf(scenario.source) : undefined;
  const episodes = everyInstance ? 1 : scenario.episodes;
  const everyGroup = groupsOf(market.agents, coalition);
  const tallies = new Map(
    scenario.mechanisms.map((mechanism) => {
      const spec = registry.mechanism(mechanism);
      checkProvable(spec, market, coalition, ranges);
      const lies = coveredLies(spec, market, rules.lies, everyInstance);
      const groups = ranges ? distinctGroups(everyGroup, kindsOf(spec, market, ranges)) : everyGroup;
      return [mechanism, new ProofTally(mechanism, lies, groups, ranges ? undefined : episodes)];
    }),
  );
  // The units aim just inside the gap, so that rounding cannot leave a ceiling outside it.
  const goal = {
    gap: (1 - ROUNDING) * gap,
    nodes: nodesFor(settings.search.effort, market),
    maxGain: maxGain ?? null,
  };
  const scope = { gap, nodes: goal.nodes, coalition, ranges: ranges ?? null };
  const narrowed = [...tallies].flatMap(([mechanism, { lies }]) =>
    lies.about === rules.lies.about
      ? []
      : `${mechanism} is proved only for lies about demands. False valuations may gain more, and audit searches them.`,
  );
  return {
    command: "prove",
    settings: {
      ...settings,
      notes: [...settings.notes, ...narrowed],
      seats: [],
      search: { ...settings.search, agents: market.agents },
      ...goal,
      ...scope,
      coverage: [...tallies].map(([mechanism, { lies, groups }]) => ({ mechanism, lies, groups })),
    },
    size: sum([...tallies.values()].map(({ groups }) => episodes * groups.length + 1)),
    unlogged: { type: "bounds", restore: (entries) => entries },
    *units() {
      for (let index = 0; index < episodes; index++) {
        const episode = episodeOf(scenario, index);
        for (const [mechanism, { lies, groups }] of tallies)
          for (const liars of groups)
            yield {
              task: "prove",
              mechanism,
              episode,
              rules: { ...rules, lies },
              liars,
              goal,
              ...(ranges && { ranges }),
            };
      }
      yield BARRIER;
      for (const [mechanism, { lies, leaders }] of tallies) {
        const breaksClaim = leaders.gain > (maxGain ?? Infinity);
        const lead = everyInstance && !breaksClaim ? leaders.byRatio : leaders.byGain;
        if (!lead) continue;
        // The witness shows that the ceiling is reached, so it gives up none of its gain to be simpler.
        const above = Math.max((1 - ROUNDING) * lead.gain, breaksClaim ? (maxGain ?? 0) : 0);
        yield { task: "witness", mechanism, rules: { ...rules, lies }, names, lead, above };
      }
    },
    accumulate(entries, unit) {
      const tally = tallies.get(unit.mechanism);
      for (const entry of entries) {
        if (entry.type === "finding" && unit.task === "prove") tally?.add(entry, unit.episode);
        if (entry.type === "witness") tally?.addWitness(entry.witness);
      }
    },
    summary() {
      const results = [...tallies.values()].map((tally) => tally.result());
      return { version: 1, scenario: settings.scenario, scope, ...claimOf(results, goal.maxGain), results };
    },
  };
}
