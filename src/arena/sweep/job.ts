import { sum } from "../../market/arrays.js";
import type { RunResult } from "../run/figures.js";
import { type RunSummary, runJobOf } from "../run/job.js";
import type { RunUnit } from "../run/task.js";
import type { RunOptions, ScenarioInput, Settings } from "../setup.js";
import type { Job } from "../work/job.js";
import { interleave } from "./interleave.js";
import { pointsOf } from "./points.js";
import type { PointUnit } from "./task.js";
import { checkVary, parseVary, type Vary } from "./vary.js";

export interface SweepOptions extends RunOptions {
  /** Such as "alpha=0.2:1.6:0.2", or a name with its values. */
  vary: string | Vary;
}

/** Those of a run, at the first value if the shape varies. */
export interface SweepSettings extends Settings {
  vary: Vary;
}

export interface SweepResult extends RunResult {
  value: number;
  /** Agents searched in each episode, which can fall to a sample as the market grows. */
  searched: number;
}

/** The results go value by value, and within a value mechanism by mechanism. */
export interface SweepSummary extends RunSummary<SweepResult> {
  vary: Vary;
}

export async function sweepJob(
  input: ScenarioInput,
  { vary: asked, ...options }: SweepOptions,
): Promise<Job<SweepSettings, SweepSummary>> {
  const vary = typeof asked === "string" ? parseVary(asked) : checkVary({ ...asked });
  const { setups, notes } = await pointsOf(input, vary, options);
  const runs = setups.map(runJobOf);
  const { settings } = runs[0];
  return {
    command: "sweep",
    settings: { ...settings, notes, vary },
    size: sum(runs.map(({ size }) => size)),
    // The values take turns, so that the whole curve sharpens at once, and an interrupted sweep still has one.
    *units(): Generator<PointUnit> {
      for (const [unit, k] of interleave(runs))
        yield { ...(unit as RunUnit), task: "sweep", value: vary.values[k] };
    },
    absorb(entries) {
      const [first] = entries;
      if ("value" in first) runs[vary.values.indexOf(first.value)].absorb(entries);
    },
    summary: (final) => ({
      version: 1,
      scenario: settings.scenario,
      search: settings.search,
      vary,
      results: runs.flatMap((run, k) => {
        const { results, search } = run.summary(final);
        return results.map((result) => ({ value: vary.values[k], ...result, searched: search.agents }));
      }),
    }),
  };
}
