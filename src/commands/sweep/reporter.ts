import type { Reporter } from "../base/reporter.js";
import { gainFields, measureFields, resultFields } from "../run/csv.js";
import { episodesSoFar } from "../shared/blocks/scenario.js";
import { resultsCsv } from "../shared/csv.js";
import type { Settings } from "../shared/settings.js";
import { sweepBoard } from "./board.js";
import { sweepDocument } from "./document.js";
import { sweepReducer } from "./reducer.js";
import type { SweepSettings, SweepSummary } from "./summary.js";
import { sweepSettingsSchema, sweepSummarySchema } from "./summary.js";

export const sweepReporter: Reporter<SweepSettings, SweepSummary> = {
  settings: sweepSettingsSchema,
  summary: sweepSummarySchema,
  reducer: sweepReducer,
  unfinished: (settings, summary) => episodesSoFar(settings, summary, settings.vary.values.length),
  document: sweepDocument,
  board: () => sweepBoard,
  csv: sweepCsv,
};

/** A row for each value and mechanism. Newer measures come last, so that the others keep their places. */
function sweepCsv(_: Settings, summary: SweepSummary): string {
  return resultsCsv(summary, (result) => [
    [
      [summary.vary.name, result.value],
      ...resultFields(result, (wasAdded) => !wasAdded),
      ...gainFields("exploitability", result.exploitability),
      ...measureFields(result, (wasAdded) => wasAdded),
    ],
  ]);
}
