import { z } from "zod";
import type { Registry } from "../../arena/registry.js";
import { isAmong } from "../../runner/failures.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { sum } from "../../support/arrays.js";
import { whole } from "../../support/schemas.js";
import { type RunSummary, runJobOf } from "../run/job.js";
import { runResultSchema } from "../run/results.js";
import type { RunEntry } from "../run/task.js";
import { settingsSchema } from "../shared/settings.js";
import type { RunOptions, ScenarioInput } from "../shared/setup.js";
import { interleave } from "./interleave.js";
import { pointsOf } from "./points.js";
import type { PointUnit } from "./task.js";
import { checkVary, parseVary, type Vary } from "./vary.js";

/** The options of `sweep`: those of `run`, and what to vary. */
export interface SweepOptions extends RunOptions {
  /** Such as "alpha=0.2:1.6:0.2", or a name with its values. */
  vary: string | Vary;
}

export const varySchema = z.object({ name: z.string(), values: z.array(z.number()).min(1) });

export const sweepSettingsSchema = settingsSchema.safeExtend({
  vary: varySchema,
  /** Whether what is varied is a setting of the mechanisms. */
  variesSetting: z.boolean().optional(),
});
/** The settings of a sweep: those of a run, at the first value if the shape varies. */
export type SweepSettings = z.infer<typeof sweepSettingsSchema>;

export const sweepResultSchema = runResultSchema.extend({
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

export async function sweepJob(
  registry: Registry,
  input: ScenarioInput,
  { vary: asked, ...options }: SweepOptions,
): Promise<Job<SweepSettings, SweepSummary, PointUnit, RunEntry>> {
  const vary = typeof asked === "string" ? parseVary(asked) : checkVary({ ...asked });
  const { setups, notes, tuning } = await pointsOf(registry, input, vary, options);
  const runs = setups.map(runJobOf);
  const { settings } = runs[0];
  return {
    command: "sweep",
    settings: { ...settings, notes, vary, ...(tuning && { variesSetting: true }) },
    size: sum(runs.map(({ size }) => size)),
    scopes: vary.values.flatMap((value) =>
      settings.mechanisms.map(({ name }) => ({
        mechanism: name,
        value,
        label: `${name} at ${vary.name} = ${value}`,
      })),
    ),
    // The values take turns, so that the whole curve sharpens at once, and an interrupted sweep still has one.
    *units(): Generator<PointUnit> {
      for (const [unit, k] of interleave(runs)) {
        if (unit === BARRIER) continue;
        const value = vary.values[k];
        yield {
          ...unit,
          task: "sweep",
          value,
          tuning: tuning?.includes(unit.mechanism) ? { [vary.name]: value } : undefined,
        };
      }
    },
    accumulate: (entries, unit) =>
      runs[vary.values.indexOf(unit.value)].accumulate(entries, { ...unit, task: "run" }),
    summary: (final, failed = []) => ({
      version: 1,
      scenario: settings.scenario,
      search: settings.search,
      vary,
      results: runs.flatMap((run, k) => {
        const { results, search } = run.summary(final);
        return results
          .map((result) => ({ value: vary.values[k], ...result, searched: search.agents }))
          .filter((result) => !isAmong(failed, result));
      }),
    }),
  };
}
