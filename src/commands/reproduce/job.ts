import type { Registry } from "../../arena/registry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import type { Task } from "../../runner/task.js";
import { sum } from "../../support/arrays.js";
import { interleave } from "../sweep/interleave.js";
import { reserveClaims, samaClaims } from "./comparisons.js";
import { type LiesUnit, liesTask, type PaperWitnessUnit, paperWitnessTask } from "./lies.js";
import type { PaperEntry } from "./measurements.js";
import { type PaperOptions, planOf } from "./plan.js";
import { PUBLISHED } from "./published.js";
import type { PaperSettings, PaperSummary } from "./summary.js";
import { theoremClaims } from "./theorems.js";
import { PA_MECHANISMS, paClaims } from "./truthfulness.js";
import { HINDSIGHT, type WelfareUnit, welfareTask } from "./welfare.js";

export const paperTasks: Task[] = [welfareTask, liesTask, paperWitnessTask];

type PaperJob = Job<PaperSettings, PaperSummary, WelfareUnit | LiesUnit | PaperWitnessUnit, PaperEntry>;

export async function reproduceJob(registry: Registry, options: PaperOptions): Promise<PaperJob> {
  const { tables, figures, oneRound, oneResource, regrets } = await planOf(registry, options);
  const tabled = tables.map(({ study }) => study);
  const witnessed = [...oneRound, ...tabled];
  const studies = [...witnessed, ...oneResource, ...regrets, ...figures.flatMap((figure) => figure.studies)];
  const { scenario, search, mechanisms } = tabled[0].setup.settings;
  const { seed, episodes } = scenario;
  return {
    command: "reproduce",
    settings: { seed, episodes, effort: search.effort, trials: search.trials, mechanisms, notes: [] },
    size: sum(studies.map(({ size }) => size)) + witnessed.length,
    *units() {
      for (const [unit] of interleave(studies)) yield unit;
      yield BARRIER;
      for (const study of witnessed) yield* study.witnessUnits(PA_MECHANISMS);
    },
    accumulate: (entries, { study }) => studies.find(({ name }) => name === study)?.accumulate(entries),
    summary: () => ({
      version: 1,
      tables: tables.map(({ study, ...table }) => ({
        ...table,
        hindsightNsw: study.result(HINDSIGHT).nsw,
        results: study.mechanisms.map((name) => ({
          ...study.result(name),
          printed: PUBLISHED[table.number][name] ?? null,
        })),
      })),
      figures: figures.map(({ studies, ...figure }) => ({
        ...figure,
        results: studies.flatMap((study, k) =>
          study.mechanisms.map((name) => ({ value: figure.vary.values[k], ...study.result(name) })),
        ),
      })),
      claims: [
        ...samaClaims(tabled),
        ...paClaims(oneRound, tabled),
        ...theoremClaims([...tabled, ...oneResource], regrets),
        ...reserveClaims(tabled),
      ],
    }),
  };
}
