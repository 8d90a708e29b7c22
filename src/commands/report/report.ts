import { join } from "node:path";
import { readOutline } from "../../runner/log/read-log.js";
import { InputError } from "../../support/errors.js";
import { makeFolder, writeWhole } from "../../support/files.js";
import { notify } from "../../support/messages.js";
import { counted, quoted } from "../../support/text.js";
import { chartsOf, type Document } from "../../ui/document.js";
import { standaloneSvg } from "../../ui/page/figure.js";
import { pageOf } from "../../ui/page/page.js";
import type { Host } from "../base/command.js";
import { checkOutputs, type NamedFile } from "../base/outputs.js";
import { documentOf, unfinishedDocumentOf } from "../base/reporter.js";
import { checkResult, reduceLog } from "../base/saved-result.js";

interface LogReport {
  document: Document;
  isUnfinished: boolean;
}

export async function readReport(log: string, loadReporter: Host["reporter"]): Promise<LogReport> {
  const outline = await readOutline(log);
  const reporter = await loadReporter(outline.command);
  if (!reporter)
    throw new InputError(`${log} is of ${quoted(outline.command)}, which has no report. Upgrade sama-arena.`);
  if (outline.summary !== undefined)
    return { document: documentOf(reporter, checkResult(reporter, outline, log)), isUnfinished: false };
  const summary = await reduceLog(reporter, log, outline);
  const document = unfinishedDocumentOf(reporter, checkResult(reporter, { ...outline, summary }, log));
  if (document) return { document, isUnfinished: true };
  throw new InputError(
    `${log} is the log of a run that has not finished, and has nothing to draw yet. Add --resume to the command that began it.`,
  );
}

/** With a `folder`, each chart is also written there. */
export async function writeReport(
  { document, isUnfinished }: LogReport,
  log: string,
  page: string,
  folder?: string,
): Promise<void> {
  checkOutputs([["the page", page]], [["the log", log]]);
  const content = await pageOf(document);
  let also = "";
  if (folder !== undefined) {
    makeFolder(folder);
    const charts = new Map(chartsOf(document).map((chart) => [join(folder, `${chart.name}.svg`), chart]));
    const others: NamedFile[] = [
      ["the log", log],
      ["the page", page],
    ];
    checkOutputs(
      [...charts.keys()].map((file) => ["a chart", file]),
      others,
    );
    for (const [file, chart] of charts) writeWhole(file, await standaloneSvg(chart));
    also = `, and ${counted(charts.size, "chart")} in ${folder}`;
  }
  writeWhole(page, content);
  notify(`Wrote ${page}${also}.${isUnfinished ? " The run is unfinished, and the page says so." : ""}`);
}
