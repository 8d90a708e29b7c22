import { z } from "zod";
import { whole } from "../../support/schemas.js";
import type { RunSummary } from "../run/summary.js";
import { runResultSchema, runSummarySchema } from "../run/summary.js";
import { settingsSchema } from "../shared/settings.js";
import type { Vary } from "./vary.js";
export const varySchema = z.object({ name: z.string(), values: z.array(z.number()).min(1) });

export const sweepSettingsSchema = settingsSchema.safeExtend({
  vary: varySchema,
  /** Whether what is varied is a setting of the mechanisms. */
  variesSetting: z.boolean().optional(),
});
/** The settings of a sweep: those of a run, at the first value if the shape varies. */
export type SweepSettings = z.infer<typeof sweepSettingsSchema>;

const sweepResultSchema = runResultSchema.extend({
  value: z.number(),
  /** Agents searched in each episode, which can fall to a sample as the market grows. */
  searched: whole,
});
/** One mechanism's figures at one value of the parameter. */
export interface SweepResult extends z.infer<typeof sweepResultSchema> {}

/** What `sweep` gives. The results go value by value, and within a value mechanism by mechanism. */
export interface SweepSummary extends RunSummary<SweepResult> {
  vary: Vary;
}

export const sweepSummarySchema = runSummarySchema.extend({
  vary: varySchema,
  results: z.array(sweepResultSchema).min(1),
});
