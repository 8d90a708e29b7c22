import { InputError } from "../../../support/errors.js";
import { isRecord } from "../../../support/json.js";
import { quoted } from "../../../support/text.js";
import { type Locate, within } from "../../../support/validate.js";
import { figureHtml, standaloneSvg } from "../charts/figure.js";
import { Html, html } from "../html.js";
import { auditReport } from "./audit.js";
import { failureNotice, markedIfIncomplete } from "./incomplete.js";
import { proveReport } from "./prove.js";
import { provenance } from "./provenance.js";
import type { Page } from "./report.js";
import { reproduceReport } from "./reproduce.js";
import { runReport } from "./run.js";
import { STYLE } from "./style.js";
import { sweepReport } from "./sweep.js";
import { tournamentReport } from "./tournament.js";
import { markedUnfinished, progressNotice, proofsNotice, unfinishedReproduction } from "./unfinished.js";

/** A command, as its log records it. Nothing in it is trusted. */
export interface Outcome {
  command: string;
  settings: unknown;
  summary: unknown;
  /** The summary is of only part of the work. */
  isUnfinished?: boolean;
  fingerprint?: unknown;
  extensions?: unknown;
}

const PAGES = new Map<string, (content: unknown, locate: Locate) => Page>([
  ["run", runReport],
  ["audit", auditReport],
  ["prove", proveReport],
  ["tournament", tournamentReport],
  ["sweep", sweepReport],
  ["reproduce", reproduceReport],
]);

/** One page that needs no other file, no network and no script. `origin` names the input in errors. */
export async function reportPage(outcome: Outcome, origin = "The result"): Promise<string> {
  const { title, subtitle, finding, blocks } = reportOf(outcome, origin);
  const body: Html[] = [];
  for (const block of blocks) body.push(html`${block instanceof Html ? block : await figureHtml(block)}\n`);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="sama-arena report, version 1">
<title>${title} · sama-arena</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><p>sama-arena</p><h1>${title}</h1><p>${subtitle}</p></header>
<main>
<p class="finding">${finding}</p>
${body}${provenance({ fingerprint: outcome.fingerprint }, within(origin))}</main>
</body>
</html>
`.markup;
}

/** The page's figures as SVG files, by file name. */
export async function reportCharts(outcome: Outcome, origin: string): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const block of reportOf(outcome, origin).blocks) {
    if (!(block instanceof Html)) files.set(`${block.name}.svg`, await standaloneSvg(block));
  }
  return files;
}

function reportOf({ command, settings, extensions, summary, isUnfinished }: Outcome, origin: string): Page {
  const page = PAGES.get(command);
  if (!page) {
    throw new InputError(
      `${origin} is of ${quoted(command)}, which has no report. Give the log of one of: ${[...PAGES.keys()].join(", ")}.`,
    );
  }
  const content = { settings: isRecord(settings) ? { ...settings, extensions } : settings, summary };
  const locate = within(origin);
  if (!isUnfinished) return markedIfIncomplete(page(content, locate), failureNotice(content, locate));
  if (command === "reproduce") return unfinishedReproduction(content, locate);
  const notice = command === "prove" ? proofsNotice : progressNotice;
  return markedUnfinished(page(content, locate), notice(content, locate));
}
