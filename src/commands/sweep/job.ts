import type { Registry } from "../../arena/registry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { sum } from "../../support/arrays.js";
import { runJobOf } from "../run/job.js";
import type { RunOptions, ScenarioInput } from "../shared/setup.js";
import { interleave } from "./interleave.js";
import { pointsOf } from "./points.js";
import type { SweepEntry } from "./reducer.js";
import { sweepReducer } from "./reducer.js";
import type { SweepSettings, SweepSummary } from "./summary.js";
import type { PointUnit } from "./task.js";
import { checkVary, parseVary, type Vary } from "./vary.js";

/** The options of `sweep`: those of `run`, and what to vary. */
export interface SweepOptions extends RunOptions {
  /** Such as "alpha=0.2:1.6:0.2", or a name with its values. */
  vary: string | Vary;
}

export async function sweepJob(
  registry: Registry,
  input: ScenarioInput,
  { vary: asked, ...options }: SweepOptions,
): Promise<Job<SweepSettings, SweepSummary, PointUnit, SweepEntry>> {
  const vary = typeof asked === "string" ? parseVary(asked) : checkVary({ ...asked });
  const { setups, notes, tuning } = await pointsOf(registry, input, vary, options);
  const runs = setups.map(runJobOf);
  const settings = { ...runs[0].settings, notes, vary, ...(tuning && { variesSetting: true }) };
  return {
    command: "sweep",
    settings,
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
    ...sweepReducer(
      settings,
      setups.map((setup) => setup.settings),
    ),
  };
}
