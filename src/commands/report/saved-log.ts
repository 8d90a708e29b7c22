import { z } from "zod";
import { blocksOf } from "../../runner/log/blocks.js";
import { readOutline } from "../../runner/log/read-log.js";
import type { Entry } from "../../runner/task.js";
import { InputError, messageOf } from "../../support/errors.js";
import { fromExactJson } from "../../support/json.js";
import { quoted } from "../../support/text.js";
import { validate, within } from "../../support/validate.js";
import { type AuditEntry, type AuditSettings, type AuditSummary, auditSettingsSchema } from "../audit/job.js";
import { auditResultSchema } from "../audit/results.js";
import type { WitnessEntry } from "../audit/witness-task.js";
import { type ProveSettings, type ProveSummary, proveSettingsSchema } from "../prove/job.js";
import { proveResultSchema } from "../prove/results.js";
import type { ProofEntry } from "../prove/task.js";
import type { RunSummary } from "../run/job.js";
import { runResultSchema } from "../run/results.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { type Settings, settingsSchema } from "../shared/settings.js";
import {
  type SweepSettings,
  type SweepSummary,
  sweepResultSchema,
  sweepSettingsSchema,
} from "../sweep/job.js";
import { type TournamentSettings, tournamentSettingsSchema } from "../tournament/job.js";
import { type TournamentSummary, tournamentResultSchema } from "../tournament/summary.js";
import type { TournamentEntry } from "../tournament/task.js";

/** The log of one command. */
export interface CommandLog<Command extends string, OwnSettings, Summary, OwnEntry> {
  command: Command;
  /** All that decides the result, with every default filled in. */
  settings: OwnSettings;
  /** The command's result. It is undefined if the run has not finished. */
  summary: Summary | undefined;
  /** Reads the entries of the finished work from the file, in the order in which it finished. */
  entries(): AsyncIterable<OwnEntry>;
}

type Untyped = Record<string, unknown>;

/** What `readLog` gives. A test of `command` narrows the types of the rest. */
export type SavedLog =
  | CommandLog<"run", Settings, RunSummary, EpisodeEntry | FindingEntry>
  | CommandLog<"audit", AuditSettings, AuditSummary, AuditEntry>
  | CommandLog<"prove", ProveSettings, ProveSummary, ProofEntry | WitnessEntry>
  | CommandLog<"tournament", TournamentSettings, TournamentSummary, TournamentEntry>
  | CommandLog<"sweep", SweepSettings, SweepSummary, (EpisodeEntry | FindingEntry) & { value: number }>
  | CommandLog<"reproduce", Untyped, Untyped, Untyped & { type: string }>;

type OutlineSchema = z.ZodType<{ settings: unknown; summary?: unknown }>;

function outlineSchema(settings: z.ZodType, result: z.ZodType): OutlineSchema {
  return z.object({ settings, summary: z.looseObject({ results: z.array(result) }).optional() });
}

/** These fill in the figures that an earlier release did not measure, so that the types hold for its logs too. */
const OUTLINES: Record<SavedLog["command"], () => OutlineSchema> = {
  run: () => outlineSchema(settingsSchema, runResultSchema),
  audit: () => outlineSchema(auditSettingsSchema, auditResultSchema),
  prove: () => outlineSchema(proveSettingsSchema, proveResultSchema),
  tournament: () => outlineSchema(tournamentSettingsSchema, tournamentResultSchema),
  sweep: () => outlineSchema(sweepSettingsSchema, sweepResultSchema),
  reproduce: () => z.object({ settings: z.unknown(), summary: z.unknown() }),
};

/**
 * Opens a file that `--log` or the `log` option wrote, finished or not, in this release or an earlier one. The entries
 * stay on disk until they are asked for, so a log may be larger than memory.
 */
export async function readLog(file: string): Promise<SavedLog> {
  if (typeof file !== "string") throw new InputError("readLog takes the path of a file that --log wrote.");
  const { command, settings, summary } = await readOutline(file);
  if (!Object.hasOwn(OUTLINES, command))
    throw new InputError(`${file} is a log of ${quoted(command)}, an unknown command. Upgrade sama-arena.`);
  try {
    const outline = validate(OUTLINES[command as SavedLog["command"]](), { settings, summary }, within(file));
    return { command, ...outline, entries: () => entriesOf(file) } as SavedLog;
  } catch (cause) {
    const fault = messageOf(cause).replace("; add it", "");
    throw new InputError(`${fault} The log is damaged: run its command again for a new one.`, { cause });
  }
}

async function* entriesOf(file: string): AsyncGenerator<Entry> {
  for await (const block of blocksOf(file))
    for (const line of block.type === "unit" ? block.entries : []) {
      const entry = fromExactJson(line) as Entry;
      // As among a tournament's events, the plays of mixtures are left out.
      if (entry.type !== "mixture") yield entry;
    }
}
