import type { ScenarioInput } from "../setup.js";
import { execute, summaryOf } from "../work/execute.js";
import { type SweepOptions, type SweepSummary, sweepJob } from "./job.js";

/** Repeats a run at each value of one parameter, on common episodes where the parameter allows. */
export function sweep(scenario: ScenarioInput, options: SweepOptions): Promise<SweepSummary> {
  return summaryOf(execute(() => sweepJob(scenario, options), options));
}
