import { z } from "zod";
import type { AuditEntry, AuditSettings, AuditSummary } from "./commands/audit/summary.js";
import type { WitnessEntry } from "./commands/audit/witness-task.js";
import { checkSaved } from "./commands/base/saved-result.js";
import type { ProveSettings, ProveSummary } from "./commands/prove/summary.js";
import type { ProofEntry } from "./commands/prove/task.js";
import type { QueueSettings, QueueSummary } from "./commands/queue/summary.js";
import type { QueueEntry } from "./commands/queue/task.js";
import type { RunSummary } from "./commands/run/summary.js";
import type { EpisodeEntry, FindingEntry } from "./commands/shared/entries.js";
import type { Settings } from "./commands/shared/settings.js";
import type { SweepSettings, SweepSummary } from "./commands/sweep/summary.js";
import { loadReporter } from "./commands/table.js";
import type { TournamentSettings, TournamentSummary } from "./commands/tournament/summary.js";
import type { TournamentEntry } from "./commands/tournament/task.js";
import { unitsOf } from "./runner/log/blocks.js";
import { readOutline } from "./runner/log/read-log.js";
import type { Entry } from "./runner/task.js";
import { InputError } from "./support/errors.js";
import { quoted } from "./support/text.js";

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

/** It is not among `SavedLog`, which programs may have switched over. Name the command to get this type. */
type QueueLog = CommandLog<"queue", QueueSettings, QueueSummary, QueueEntry>;

/**
 * Opens a file that `--log` or the `log` option wrote, finished or not, in this release or an earlier one. The entries
 * stay on disk until they are asked for, so a log may be larger than memory.
 */
export function readLog(file: string, command: "queue"): Promise<QueueLog>;
export function readLog(file: string): Promise<SavedLog>;
export async function readLog(file: string, expected?: string): Promise<SavedLog | QueueLog> {
  if (typeof file !== "string") throw new InputError("readLog takes the path of a file that --log wrote.");
  const { command, settings, summary } = await readOutline(file);
  // `files.map(readLog)` passes a number here.
  if (typeof expected === "string" && command !== expected)
    throw new InputError(`${file} is a log of ${quoted(command)}, and not of ${expected}.`);
  const reporter = await loadReporter(command);
  if (!reporter)
    throw new InputError(`${file} is a log of ${quoted(command)}, an unknown command. Upgrade sama-arena.`);
  const schema = z.object({ settings: reporter.settings, summary: reporter.summary.optional() });
  const outline = checkSaved(schema, { settings, summary }, file);
  const log: CommandLog<string, unknown, unknown, Entry> = {
    command,
    summary: undefined,
    ...outline,
    entries: () => entriesOf(file),
  };
  return log as SavedLog;
}

async function* entriesOf(file: string): AsyncGenerator<Entry> {
  // As among a tournament's events, the plays of mixtures are left out.
  for await (const entries of unitsOf(file)) yield* entries.filter(({ type }) => type !== "mixture");
}
