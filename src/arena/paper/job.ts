import { sum } from "../../market/arrays.js";
import { interleave } from "../sweep/interleave.js";
import { BARRIER, type Job } from "../work/job.js";
import { reserveClaims, samaClaims } from "./comparisons.js";
import { type PaperOptions, planOf } from "./plan.js";
import { PRINTED } from "./printed.js";
import type { PaperSettings, PaperSummary } from "./summary.js";
import { theoremClaims } from "./theorems.js";
import { PA_MECHANISMS, paClaims } from "./truthfulness.js";
import { HINDSIGHT } from "./welfare.js";

export async function paperJob(options: PaperOptions): Promise<Job<PaperSettings, PaperSummary>> {
  const { tables, figures, oneRound, oneResource, regrets } = await planOf(options);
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
    absorb(entries) {
      const [first] = entries;
      if ("study" in first) studies.find(({ name }) => name === first.study)?.absorb(entries);
    },
    summary: () => ({
      version: 1,
      tables: tables.map(({ study, ...table }) => ({
        ...table,
        hindsightNsw: study.result(HINDSIGHT).nsw,
        results: study.mechanisms.map((name) => ({
          ...study.result(name),
          printed: PRINTED[table.number][name] ?? null,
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
