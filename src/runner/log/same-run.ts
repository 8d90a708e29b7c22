import { InputError } from "../../support/errors.js";
import { isRecord } from "../../support/json.js";
import { damaged } from "./blocks.js";
import { Fingerprint, mismatches } from "./fingerprint.js";
import type { Header } from "./read-log.js";

/** The code and models behind a result, and the flags that name them. */
export interface Provenance {
  fingerprint: Fingerprint;
  /** The same files as release 0.1.0 digested them. */
  formerFingerprint?: Fingerprint;
  extensions?: string[];
}

/** The run that a log is compared with before it is resumed. */
export interface Run extends Provenance {
  command: string;
  settings: unknown;
  /** Paths of the settings that follow from the number of episodes. */
  followEpisodes?: string[];
}

/** How the log of a run may differ from it. */
export interface LogComparison {
  /** The release that began the log. */
  program: string;
  isOfEarlierRelease: boolean;
  hasFewerEpisodes: boolean;
}

interface Difference {
  path: string;
  before: unknown;
  now: unknown;
}

/** Settings that only follow from the others, and that a later release may work out differently. */
const DERIVED = ["notes", "coverage", "repeat"];
const MOST_DIFFERENCES = 5;
const LONGEST_VALUE = 120;

/** Throws unless the log is of this run, perhaps with fewer episodes or from an earlier release. */
export function compare(file: string, logged: Header, run: Run): LogComparison {
  if (logged.command !== run.command) throw ofAnotherRun(file, [`its command was ${logged.command}`]);
  const theirs = Fingerprint.safeParse(logged.fingerprint).data;
  if (!theirs) throw damaged(file, "line 1 has no fingerprint");
  const changes = differences(logged.settings, JSON.parse(JSON.stringify(run.settings)), []);
  const growth = changes.find(
    ({ path, before, now }) => /(^|\.)episodes$/.test(path) && Number(before) < Number(now),
  );
  const allowed = growth ? [growth.path, ...(run.followEpisodes ?? [])] : [];
  const isKnown = theirs.program.localeCompare(run.fingerprint.program, "en", { numeric: true }) <= 0;
  const [now, formerly] = [run.fingerprint, run.formerFingerprint ?? run.fingerprint].map((ours) =>
    mismatches(isKnown ? { ...theirs, program: ours.program } : theirs, ours, "in the log", "in this run"),
  );
  const phrases = [
    ...changes.filter(({ path }) => !allowed.includes(path)).map(describeDifference),
    ...(formerly.length > 0 ? now : []),
  ];
  if (phrases.length > 0) throw ofAnotherRun(file, phrases);
  const { program } = theirs;
  return {
    program,
    isOfEarlierRelease: program !== run.fingerprint.program,
    hasFewerEpisodes: growth !== undefined,
  };
}

function differences(before: unknown, now: unknown, path: string[]): Difference[] {
  if (DERIVED.includes(path.at(-1) ?? "") || JSON.stringify(before) === JSON.stringify(now)) return [];
  if (!isRecord(before) || !isRecord(now)) return [{ path: path.join("."), before, now }];
  const keys = Object.keys({ ...before, ...now });
  return keys.flatMap((key) => differences(before[key], now[key], [...path, key]));
}

function describeDifference({ path, before, now }: Difference): string {
  if (path === "source") return "the trace, instances or distribution are different";
  const [was, is] = [before, now].map(showSetting);
  const isTellable = Math.max(was.length, is.length) <= LONGEST_VALUE;
  return `${path} ${isTellable ? `was ${was} and is now ${is}` : "changed"}`;
}

/** A list of named things is shown by their names. */
function showSetting(value: unknown): string {
  if (value === undefined || value === null) return "not set";
  const isNamed = (item: unknown): item is { name: string } => isRecord(item) && "label" in item;
  return JSON.stringify(Array.isArray(value) && value.every(isNamed) ? value.map(({ name }) => name) : value);
}

export function ofAnotherRun(file: string, phrases: string[]): InputError {
  const more = phrases.length > MOST_DIFFERENCES ? [`and ${phrases.length - MOST_DIFFERENCES} more`] : [];
  return new InputError(
    `${file} is the log of another run: ${[...phrases.slice(0, MOST_DIFFERENCES), ...more].join("; ")}. ` +
      "Resume with the command and files that began it, or give another --log.",
  );
}
