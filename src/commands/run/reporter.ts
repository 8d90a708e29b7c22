import type { Reporter } from "../base/reporter.js";
import { episodesSoFar } from "../shared/blocks/scenario.js";
import type { Settings } from "../shared/settings.js";
import { settingsSchema } from "../shared/settings.js";
import { RunBoard } from "./board.js";
import { runCsv } from "./csv.js";
import { runDocument } from "./document.js";
import { runReducer } from "./reducer.js";
import type { RunSummary } from "./summary.js";
import { runSummarySchema } from "./summary.js";

export const runReporter: Reporter<Settings, RunSummary> = {
  settings: settingsSchema,
  summary: runSummarySchema,
  reducer: runReducer,
  unfinished: episodesSoFar,
  document: runDocument,
  board: () => new RunBoard(),
  csv: runCsv,
};
