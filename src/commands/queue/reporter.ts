import type { Reporter } from "../base/reporter.js";
import { type CsvRow, resultsCsv, statFields } from "../shared/csv.js";
import { queueBoard } from "./board.js";
import { queueDocument } from "./document.js";
import {
  type AttackEffect,
  type QueueSettings,
  type QueueSummary,
  queueSettingsSchema,
  queueSummarySchema,
} from "./summary.js";
import { QueueTally } from "./tally.js";

export const queueReporter: Reporter<QueueSettings, QueueSummary> = {
  settings: queueSettingsSchema,
  summary: queueSummarySchema,
  reducer: (settings) => new QueueTally(settings),
  unfinished: (_, summary) =>
    summary.results[0].meanWait.n === 0
      ? undefined
      : {
          summary: { ...summary, claim: summary.claim?.refuted ? summary.claim : undefined },
          caveat:
            "Some attacks have not been played on all their copies, so more of them may turn out to pay.",
          done: [],
        },
  document: queueDocument,
  board: () => queueBoard,
  csv: queueCsv,
};

/** A row for each policy, user and attack. A user who played no attack has one row. */
function queueCsv(_: QueueSettings, { log, version, results }: QueueSummary): string {
  const flag = (value?: boolean): string | undefined => value?.toString();
  const attackFields = (effect?: AttackEffect): CsvRow => [
    ["attack", effect?.name],
    ["wait_change", effect?.waitChange],
    ["slowdown_change", effect?.slowdownChange],
    ["others_wait_change", effect?.othersWaitChange],
    ["significant", flag(effect?.significant)],
    ["exploit", flag(effect?.isExploit)],
    ["copies", effect?.meanWait.n],
  ];
  return resultsCsv({ scenario: log, version, results }, ({ policy, verdict, users, otherUsers }) =>
    [...users, ...otherUsers.map((user) => ({ ...user, attacks: [] }))].flatMap(
      ({ name, meanWait, attacks }) =>
        (attacks.length > 0 ? attacks : [undefined]).map(
          (effect): CsvRow => [
            ["policy", policy],
            ["verdict", verdict],
            ["user", name],
            ...statFields("mean_wait", meanWait),
            ...attackFields(effect),
          ],
        ),
    ),
  );
}
