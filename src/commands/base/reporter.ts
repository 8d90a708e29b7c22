import type { z } from "zod";
import type { Failure } from "../../runner/failures.js";
import type { Reducer } from "../../runner/job.js";
import type { Fingerprint } from "../../runner/log/fingerprint.js";
import { listed } from "../../support/text.js";
import type { Board } from "../../ui/dashboard/board.js";
import {
  type Blocks,
  blocksOf,
  chartsOf,
  type Document,
  pageOnly,
  paragraph,
  table,
} from "../../ui/document.js";

/** What the settings of every long command have. */
export interface LoggedSettings {
  /** Sentences on what was read and assumed. */
  notes: string[];
}

/** All that follows from a long command's settings and entries. It needs no scenario, and runs no user's code. */
export interface Reporter<Settings extends LoggedSettings = LoggedSettings, Summary extends object = object> {
  /** These check a log, and fill in the figures that an earlier release did not measure. */
  settings: z.ZodType<Settings>;
  summary: z.ZodType<Summary>;
  /** The reducer that its job uses too. */
  reducer(settings: Settings): Reducer<Summary>;
  /** Undefined if too little of the work is done to show any. */
  unfinished(settings: Settings, summary: Summary): UnfinishedWork<Summary> | undefined;
  /** `extensions` are the flags of the plug-ins and model, for the commands that it shows. */
  document(settings: Settings, summary: Summary, extensions: string[]): Document;
  board(): Board<Settings, Summary>;
  csv?(settings: Settings, summary: Summary): string;
}

export interface UnfinishedWork<Summary> {
  /** Without whatever only the whole work could support. */
  summary: Summary;
  /** How its figures may differ from the final ones. */
  caveat: string;
  /** How much of each mechanism's work is done. */
  done: [label: string, amount: string][];
}

/** What a long command was asked and what it found, from a live run or a log. */
export interface CommandResult<Settings = LoggedSettings, Summary = object> {
  settings: Settings;
  summary: Summary;
  failures?: Pick<Failure, "mechanism" | "value">[];
  extensions: string[];
  fingerprint?: Fingerprint;
}

/** The command's own document, with the code behind it, and a warning if some results failed. */
export function documentOf(reporter: Reporter, result: CommandResult): Document {
  const { settings, summary, failures = [], extensions, fingerprint } = result;
  const own = reporter.document(settings, summary, extensions);
  const document = { ...own, blocks: blocksOf(own.blocks, fingerprint && provenanceBlock(fingerprint)) };
  if (failures.length === 0) return document;
  const names = failures.map(({ mechanism, value }) =>
    value === undefined ? mechanism : `${mechanism} at ${value}`,
  );
  const notice = paragraph(`Incomplete. Left out because they failed: ${listed(names)}.`, "warning");
  return {
    ...document,
    title: `Incomplete: ${document.title}`,
    highlights: blocksOf(notice, document.highlights),
  };
}

/** The same, of work that was stopped. Undefined if there is nothing to show yet. */
export function unfinishedDocumentOf(reporter: Reporter, result: CommandResult): Document | undefined {
  const part = reporter.unfinished(result.settings, result.summary);
  if (!part) return undefined;
  const document = documentOf(reporter, { ...result, summary: part.summary });
  // A chart may be shown without its page, so each plot says so too.
  for (const plot of chartsOf(document).flatMap(({ plots }) => plots))
    plot.title = `Unfinished: ${plot.title}`;
  return {
    title: `Unfinished: ${document.title}`,
    subtitles: document.subtitles.with(0, `As planned: ${document.subtitles[0]}`),
    finding: document.finding.with(0, `So far: ${document.finding[0]}`),
    highlights: blocksOf(
      paragraph(`This run is unfinished. ${part.caveat}`, "warning"),
      part.done.length > 0 && table(["mechanism", "done"], part.done),
      pageOnly(paragraph("Add --resume to the command that began the log to finish it.")),
      document.highlights,
    ),
    blocks: document.blocks,
  };
}

const FINGERPRINT_PARTS = [
  ["plugins", "Plug-in"],
  ["externals", "External mechanism"],
  ["model", "Model"],
  ["bundledModels", "Bundled model"],
] as const;

/** The release, plug-ins and models behind a result. */
function provenanceBlock(fingerprint: Fingerprint): Blocks {
  const rows = FINGERPRINT_PARTS.flatMap(([kind, title]) =>
    fingerprint[kind].map(({ name, digest }) => [title, `${name}, with digest ${digest}`]),
  );
  return pageOnly(table([], [["Release", `sama-arena ${fingerprint.program}`], ...rows], { wordsFrom: 1 }));
}
