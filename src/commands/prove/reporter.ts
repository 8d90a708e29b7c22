import type { Reporter } from "../base/reporter.js";
import { resultsCsv, statFields, verdictFields } from "../shared/csv.js";
import { ProveBoard } from "./board.js";
import { proveDocument } from "./document.js";
import { proveReducer } from "./reducer.js";
import { proofsSoFar } from "./sentences.js";
import type { ProveSettings, ProveSummary } from "./summary.js";
import { proveSettingsSchema, proveSummarySchema } from "./summary.js";

export const proveReporter: Reporter<ProveSettings, ProveSummary> = {
  settings: proveSettingsSchema,
  summary: proveSummarySchema,
  reducer: proveReducer,
  unfinished: proofsSoFar,
  document: proveDocument,
  board: () => new ProveBoard(),
  csv: proveCsv,
};

/** A row for each mechanism. It says which lies and instances are covered, since a ceiling holds only for those. */
function proveCsv({ scenario, ranges, coalition }: ProveSettings, summary: ProveSummary): string {
  return resultsCsv(summary, (result) => [
    [
      ["mechanism", result.mechanism],
      ["episodes", ranges ? null : scenario.episodes],
      ["scope", ranges ? "every-instance" : "episodes"],
      ["lie_about", result.lies.about ?? "both"],
      ["lie_direction", result.lies.direction ?? "any"],
      ...verdictFields(coalition, result),
      ...statFields("mean_gain", result.exploitability?.lower),
      ...statFields("mean_ceiling", result.exploitability?.upper),
      ["proofs", result.proofs],
      ["closed", result.closed],
      ["nodes", result.nodes],
      ["proof", result.exact ? "exact" : "floating-point"],
      ["cause", result.cause],
    ],
  ]);
}
