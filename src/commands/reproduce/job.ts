import type { Registry } from "../../arena/registry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { sum } from "../../support/arrays.js";
import { interleave } from "../sweep/interleave.js";
import type { LiesUnit, PaperWitnessUnit } from "./lies.js";
import type { PaperEntry } from "./measurements.js";
import { type PaperOptions, planOf } from "./plan.js";
import { reproduceReducer } from "./reducer.js";
import type { PaperSettings, PaperSummary } from "./summary.js";
import { PA_MECHANISMS } from "./truthfulness.js";
import type { WelfareUnit } from "./welfare.js";

type PaperJob = Job<PaperSettings, PaperSummary, WelfareUnit | LiesUnit | PaperWitnessUnit, PaperEntry>;

export async function reproduceJob(registry: Registry, options: PaperOptions): Promise<PaperJob> {
  const plan = await planOf(registry, options);
  const witnessed = [...plan.oneRound, ...plan.tables];
  const studies = [...witnessed, ...plan.oneResource, ...plan.regrets, ...plan.figures];
  const { scenario, search, mechanisms } = plan.tables[0].setup.settings;
  const { seed, episodes } = scenario;
  const settings = { seed, episodes, effort: search.effort, trials: search.trials, mechanisms, notes: [] };
  return {
    command: "reproduce",
    settings,
    size: sum(studies.map(({ size }) => size)) + witnessed.length,
    *units() {
      for (const [unit] of interleave(studies)) yield unit;
      yield BARRIER;
      for (const study of witnessed) yield* study.witnessUnits(PA_MECHANISMS);
    },
    ...reproduceReducer(settings, plan),
  };
}
