import type { Reporter } from "../base/reporter.js";
import { reproduceBoard } from "./board.js";
import { reproduceDocument } from "./document.js";
import { reproduceReducer } from "./reducer.js";
import type { PaperResult, PaperSettings, PaperSummary } from "./summary.js";
import { paperSettingsSchema, paperSummarySchema } from "./summary.js";

export const reproduceReporter: Reporter<PaperSettings, PaperSummary> = {
  settings: paperSettingsSchema,
  summary: paperSummarySchema,
  reducer: reproduceReducer,
  unfinished(_, summary) {
    const results = [...summary.tables, ...summary.figures].flatMap(
      (exhibit): PaperResult[] => exhibit.results,
    );
    if (results.every(({ efficiency }) => efficiency.n === 0)) return undefined;
    const caveat = "Each figure is of the episodes done so far, and a dash is of none.";
    return { summary: { ...summary, claims: [] }, caveat, done: [] };
  },
  document: reproduceDocument,
  board: () => reproduceBoard,
};
