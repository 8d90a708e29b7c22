import type { Reducer } from "../../runner/job.js";
import { getOrCreate } from "../../support/arrays.js";
import { reserveClaims, samaClaims } from "./comparisons.js";
import { DEFAULT_MECHANISMS, FIGURES, PAPER_MECHANISMS, TABLES } from "./layout.js";
import type { PaperEntry } from "./measurements.js";
import { Measurements } from "./measurements.js";
import type { PaperPlan } from "./plan.js";
import { PUBLISHED } from "./published.js";
import type { Study } from "./study.js";
import type { Claim, PaperResult, PaperSettings, PaperSummary } from "./summary.js";
import { theoremClaims } from "./theorems.js";
import { paClaims } from "./truthfulness.js";
import { HINDSIGHT } from "./welfare.js";

interface ReproduceReducer extends Reducer<PaperSummary, PaperEntry> {
  /** A witness's entry does not name its study, so only a job can place it. */
  accumulate(entries: PaperEntry[], unit?: { study: string }): void;
}

/** The claims are judged against the scenarios of a job's `plan`. A log gives only the tables and figures. */
export function reproduceReducer({ mechanisms, effort }: PaperSettings, plan?: PaperPlan): ReproduceReducer {
  const planned: Study[] = Object.values(plan ?? {}).flat();
  const studies = new Map<string, Measurements>(planned.map((study) => [study.name, study]));
  const names = mechanisms.map(({ name }) => name);
  // By default the tables hold more mechanisms than the figures do.
  const isDefault = names.join() === DEFAULT_MECHANISMS.join();
  const figured = plan?.figures[0].mechanisms ?? (isDefault ? PAPER_MECHANISMS : names);
  const studyOf = (name: string): Measurements => getOrCreate(studies, name, () => new Measurements());
  const resultOf = (study: string, mechanism: string): PaperResult =>
    studyOf(study).result(mechanism, effort !== "none");
  return {
    accumulate(entries, unit) {
      const study = (unit ?? entries.find((entry) => entry.type !== "witness"))?.study;
      if (study !== undefined) studyOf(study).accumulate(entries);
    },
    summary: () => ({
      version: 1,
      tables: TABLES.map(({ study, ...table }) => ({
        ...table,
        hindsightNsw: resultOf(study, HINDSIGHT).nsw,
        results: names.map((name) => ({
          ...resultOf(study, name),
          printed: PUBLISHED[table.number][name] ?? null,
        })),
      })),
      figures: FIGURES.map(({ studies, ...figure }) => ({
        ...figure,
        results: studies.flatMap((study, k) =>
          figured.map((name) => ({ value: figure.vary.values[k], ...resultOf(study, name) })),
        ),
      })),
      claims: plan ? claimsOf(plan) : [],
    }),
  };
}

function claimsOf({ tables, oneRound, oneResource, regrets }: PaperPlan): Claim[] {
  return [
    ...samaClaims(tables),
    ...paClaims(oneRound, tables),
    ...theoremClaims([...tables, ...oneResource], regrets),
    ...reserveClaims(tables),
  ];
}
