import { join } from "node:path";
import type { Command } from "commander";
import { makeFolder, writeWhole } from "../support/files.js";
import { notify } from "../support/messages.js";
import { counted } from "../support/text.js";
import { readKillably } from "./exit.js";

interface ReportFlags {
  html: string;
  charts?: string;
}

export function addReport(program: Command): void {
  program
    .command("report")
    .description("make a page of charts from a log, finished or not")
    .argument("<log>", "from run, audit, prove, tournament, sweep or reproduce, with --log")
    .requiredOption("--html <file>", "the page to write; it works offline")
    .option("--charts <folder>", "also write each figure there, as an SVG file")
    .action(report);
}

async function report(log: string, { html: page, charts: folder }: ReportFlags): Promise<void> {
  const { readOutline } = await import("../runner/log/read-log.js");
  const { summarySoFar } = await import("../commands/report/unfinished/summary.js");
  const { reportCharts, reportPage } = await import("../ui/report/pages/page.js");
  const { checkOutputs } = await import("./outputs.js");
  const outline = await readKillably(() => readOutline(log));
  const isUnfinished = outline.summary === undefined;
  const outcome = {
    ...outline,
    isUnfinished,
    summary: outline.summary ?? (await readKillably(() => summarySoFar(log))),
  };
  checkOutputs([["the page", page]], [["the log", log]]);
  const content = await reportPage(outcome, log);
  let also = "";
  if (folder !== undefined) {
    makeFolder(folder);
    const charts = await reportCharts(outcome, log);
    checkOutputs(
      [...charts.keys()].map((name) => ["a chart", join(folder, name)]),
      [
        ["the log", log],
        ["the page", page],
      ],
    );
    for (const [name, svg] of charts) writeWhole(join(folder, name), svg);
    also = `, and ${counted(charts.size, "chart")} in ${folder}`;
  }
  writeWhole(page, content);
  notify(`Wrote ${page}${also}.${isUnfinished ? " The run is unfinished, and the page says so." : ""}`);
}
