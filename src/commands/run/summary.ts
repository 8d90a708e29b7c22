import { z } from "zod";
import type { Failure } from "../../runner/failures.js";
import { mapValues } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { stat, whole } from "../../support/schemas.js";
import { AGENT_MEASURES, byMeasure } from "../shared/measures.js";
import type { SearchPlan, Settings } from "../shared/settings.js";
import { settingsSchema } from "../shared/settings.js";

const exploitabilitySchema = z.object({
  /** From lying in any rounds, knowing the whole episode. */
  full: stat,
  /** From lying in one round, counted in that round alone. */
  online: stat,
});
/** What the best lie found gains: `full` over a whole episode, and `online` within one round. */
export interface Exploitability extends z.infer<typeof exploitabilitySchema> {}

/** Logs from earlier releases lack the newer figures. */
const statOrNone = stat.default({ mean: null, std: null, ci95: [null, null], n: 0 });

export const gainsSchema = z.object({
  /** The gain of the best lie found. */
  exploitability: exploitabilitySchema,
  /** Lying over truthful utility. */
  ratio: exploitabilitySchema,
});

/** The gains are absent when no search was made. They are over the episodes in which the agent was searched. */
export const agentResultSchema = gainsSchema.partial().extend({
  agent: whole,
  name: z.string().default(""),
  ...mapValues(AGENT_MEASURES, () => statOrNone),
});
/** How one agent fared under one mechanism. */
export interface AgentResult extends z.infer<typeof agentResultSchema> {}

export const runResultSchema = z.object({
  mechanism: z.string(),
  ...byMeasure(({ since }): z.ZodType<Stat> => (since ? statOrNone : stat)),
  /** The mean gain of an agent's best lie. Absent when no search was made. */
  exploitability: exploitabilitySchema.optional(),
  agents: z.array(agentResultSchema).default([]),
});
/** One mechanism's welfare and exploitability, over the episodes. */
export interface RunResult extends z.infer<typeof runResultSchema> {}

/** What `run` gives, and `run --json` prints. It has a result for each mechanism. */
export interface RunSummary<Result = RunResult> {
  version: 1;
  scenario: Settings["scenario"];
  search: SearchPlan;
  results: Result[];
  /** Present only if some results failed, and are missing from `results`. */
  failures?: Failure[];
}

export const runSummarySchema = z.looseObject({
  version: z.literal(1),
  scenario: settingsSchema.shape.scenario,
  search: settingsSchema.shape.search,
  results: z.array(runResultSchema).min(1),
});
