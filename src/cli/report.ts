import { mkdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../market/errors.js";
import { plain } from "../ui/plain.js";

interface ReportFlags {
  html: string;
  charts?: string;
}

export function addReport(program: Command): void {
  program
    .command("report")
    .description("make a page of charts from a log")
    .argument("<log>", "from run, audit, tournament, sweep or reproduce, with --log")
    .requiredOption("--html <file>", "the page to write; it works offline")
    .option("--charts <folder>", "also write each figure there, as an SVG file")
    .action(report);
}

async function report(log: string, { html: page, charts: folder }: ReportFlags): Promise<void> {
  const { cannotWrite, checkWritable, writeWhole } = await import("../arena/work/files.js");
  const { readFinishedLog } = await import("../arena/work/read-log.js");
  const { counted } = await import("../ui/format.js");
  const { reportCharts, reportPage } = await import("../ui/report/page.js");
  const outcome = await readFinishedLog(log);
  const files = new Map([[page, await reportPage(outcome, log)]]);
  if (folder !== undefined) {
    for (const [name, svg] of await reportCharts(outcome, log)) {
      const file = join(folder, name);
      if (resolve(file) === resolve(page))
        throw new InputError(`${page} is where a chart goes. Give --html another file.`);
      files.set(file, svg);
    }
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw cannotWrite(folder, error);
    }
  }
  for (const file of files.keys()) {
    checkWritable(file);
    if (isSameFile(file, log)) throw new InputError(`${file} is the log itself. Choose another path.`);
  }
  for (const [file, content] of files) writeWhole(file, content);
  const charts = folder === undefined ? "" : `, and ${counted(files.size - 1, "chart")} in ${folder}`;
  process.stderr.write(`${plain(`Wrote ${page}${charts}.`)}\n`);
}

/** Under any spelling, and through any link. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
