import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { plain } from "../support/text.js";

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
  const { cannotWrite } = await import("../support/errors.js");
  const { writeWhole } = await import("../support/files.js");
  const { readOutline } = await import("../runner/log/read-log.js");
  const { summarySoFar } = await import("../experiments/unfinished/summary.js");
  const { counted } = await import("../support/text.js");
  const { reportCharts, reportPage } = await import("../ui/report/pages/page.js");
  const { checkOutput } = await import("./outputs.js");
  const outline = await readOutline(log);
  const isUnfinished = outline.summary === undefined;
  const outcome = { ...outline, isUnfinished, summary: outline.summary ?? (await summarySoFar(log)) };
  checkOutput(page, { "the log": log });
  const content = await reportPage(outcome, log);
  let also = "";
  if (folder !== undefined) {
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw cannotWrite(folder, error);
    }
    const charts = await reportCharts(outcome, log);
    for (const name of charts.keys()) checkOutput(join(folder, name), { "the log": log, "the page": page });
    for (const [name, svg] of charts) writeWhole(join(folder, name), svg);
    also = `, and ${counted(charts.size, "chart")} in ${folder}`;
  }
  writeWhole(page, content);
  process.stderr.write(
    `${plain(`Wrote ${page}${also}.${isUnfinished ? " The run is unfinished, and the page says so." : ""}`)}\n`,
  );
}
