import { blocksOf } from "../../../runner/log/blocks.js";
import type { Entry } from "../../../runner/task.js";
import { InputError } from "../../../support/errors.js";
import { fromExactJson } from "../../../support/json.js";
import { auditSettingsSchema } from "../../audit/job.js";
import { proveSettingsSchema } from "../../prove/job.js";
import { settingsSchema } from "../../shared/settings.js";
import { sweepSettingsSchema } from "../../sweep/job.js";
import { tournamentSettingsSchema } from "../../tournament/job.js";
import { auditFold } from "./audit.js";
import type { Fold } from "./fold.js";
import { proveFold } from "./prove.js";
import { reproduceFold } from "./reproduce.js";
import { runFold } from "./run.js";
import { tournamentFold } from "./tournament.js";

const FOLDS = new Map<string, (settings: unknown) => Fold>([
  ["run", (settings) => runFold(settingsSchema.parse(settings))],
  ["audit", (settings) => auditFold(auditSettingsSchema.parse(settings))],
  ["prove", (settings) => proveFold(proveSettingsSchema.parse(settings))],
  ["tournament", (settings) => tournamentFold(tournamentSettingsSchema.parse(settings))],
  [
    "sweep",
    (settings) => {
      const sweep = sweepSettingsSchema.parse(settings);
      return runFold(sweep, sweep.vary.values);
    },
  ],
  ["reproduce", reproduceFold],
]);

/** What the finished units of an unfinished log add up to. */
export async function summarySoFar(file: string): Promise<object> {
  let fold: Fold | undefined;
  try {
    for await (const block of blocksOf(file)) {
      if (block.type === "header") fold = FOLDS.get(block.header.command)?.(block.header.settings);
      if (block.type === "unit") fold?.add(block.entries.map((line) => fromExactJson(line) as Entry));
    }
    const summary = fold?.summary();
    if (summary?.results.length) return summary;
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(
      `${file} is damaged or from a later release: its entries do not fit its header. Run its command again for a new log.`,
      { cause },
    );
  }
  throw new InputError(
    `${file} is the log of a run that has not finished, and has nothing to draw yet. Add --resume to the command that began it.`,
  );
}
