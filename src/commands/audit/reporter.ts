import type { Reporter } from "../base/reporter.js";
import { agentFields, gainFields, resultFields } from "../run/csv.js";
import { episodesSoFar } from "../shared/blocks/scenario.js";
import { resultsCsv, statFields, verdictFields } from "../shared/csv.js";
import { AuditBoard } from "./board.js";
import { auditDocument } from "./document.js";
import { auditReducer } from "./reducer.js";
import type { AuditSettings, AuditSummary } from "./summary.js";
import { auditSettingsSchema, auditSummarySchema } from "./summary.js";

export const auditReporter: Reporter<AuditSettings, AuditSummary> = {
  settings: auditSettingsSchema,
  summary: auditSummarySchema,
  reducer: auditReducer,
  // Part of the work can refute a claim, and cannot let it pass.
  unfinished: (settings, { claim, ...summary }) =>
    episodesSoFar(settings, claim?.refuted ? { ...summary, claim } : summary),
  document: auditDocument,
  board: () => new AuditBoard(),
  csv: auditCsv,
};

/** A row for each mechanism and agent. */
function auditCsv({ coalition = 1 }: AuditSettings, summary: AuditSummary): string {
  return resultsCsv(summary, (result) =>
    result.agents.map((agent) => [
      ...resultFields(result),
      ...gainFields("exploitability", result.exploitability),
      ...gainFields("ratio", result.ratio),
      ...statFields("pays_off", result.paysOff),
      ...statFields("cost_to_others", result.costToOthers),
      ...verdictFields(coalition, result),
      ["trials", result.trials],
      ...agentFields(agent),
    ]),
  );
}
