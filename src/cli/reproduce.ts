import { join } from "node:path";
import { type Command, Option } from "commander";
import { EFFORTS } from "../arena/effort.js";
import { extensionFlags } from "../plugins/extensions.js";
import { commandOn } from "../support/shell.js";
import { plain } from "../support/text.js";
import type { ScenarioFlags } from "./scenario-flags.js";
import { collect, integer, positiveInteger } from "./values.js";
import { type WorkFlags, withWorkFlags, workOptions } from "./work-flags.js";

interface ReproduceFlags
  extends WorkFlags,
    Pick<ScenarioFlags, "mechanism" | "episodes" | "seed" | "effort"> {
  html: string;
  witnesses?: string;
}

export function addReproduce(program: Command): void {
  const command = program
    .command("reproduce")
    .description("measure the paper's tables, figures and claims; takes minutes")
    .option("--html <file>", "the page of charts to write", "reproduction.html")
    .option("--witnesses <folder>", "write the witness of each refuted claim there")
    .option("--mechanism <name>", "in place of the paper's six and our three (repeatable)", collect)
    .option("--episodes <count>", "for each table; all other counts follow (default: 2000)", positiveInteger)
    .option("--seed <number>", "the seed of all that is random", integer)
    .addOption(new Option("--effort <level>", "how many lies to try (default: quick)").choices(EFFORTS));
  withWorkFlags(command).action(reproduce);
}

async function reproduce(flags: ReproduceFlags): Promise<void> {
  const { reproduceJob } = await import("../experiments/reproduce/job.js");
  const { writeWhole } = await import("../support/files.js");
  const { fingerprintOf } = await import("../plugins/fingerprint.js");
  const { reproduceBoard } = await import("../ui/dashboard/boards/reproduce.js");
  const { reproduceTable } = await import("../ui/tables/reproduce.js");
  const { checkResultFile } = await import("./outputs.js");
  const { present, servicesFor } = await import("./present.js");
  const { mechanism: mechanisms, episodes, seed, effort, html, witnesses: folder, json } = flags;
  const options = workOptions(flags);
  const { registry, executor } = await servicesFor(options);
  const job = await reproduceJob(registry, { ...options, mechanisms, episodes, seed, effort });
  if (folder !== undefined) await prepareFolder(folder);
  await checkResultFile(html, [], flags);
  const fingerprint = fingerprintOf(options);
  const extensions = extensionFlags(options);
  const summary = await present(executor, job, options, {
    board: reproduceBoard,
    table: (settings, summary) => reproduceTable(settings, summary, extensions),
    json,
  });
  const say = (text: string): void => void process.stderr.write(`${plain(text)}\n`);
  for (const { id, evidence } of summary.claims) {
    if (folder === undefined || !evidence || evidence.kind === "command") continue;
    const file = join(folder, `${id}.json`);
    await checkResultFile(file, [], flags);
    writeWhole(file, `${JSON.stringify(evidence.witness, null, 2)}\n`);
    say(
      evidence.kind === "lie"
        ? `Check a lie with: ${commandOn("replay", file, extensions)}`
        : `A breach of (9) is in ${file}`,
    );
  }
  const { reportPage } = await import("../ui/report/pages/page.js");
  const { command, settings } = job;
  writeWhole(html, await reportPage({ command, settings, fingerprint, extensions, summary }));
  say(`The charts are in ${html}`);
}

/** Fails now, rather than after minutes of work. */
async function prepareFolder(folder: string): Promise<void> {
  const { mkdir } = await import("node:fs/promises");
  const { cannotWrite } = await import("../support/errors.js");
  const { checkWritable } = await import("../support/files.js");
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw cannotWrite(folder, error);
  });
  checkWritable(join(folder, "witness.json"));
}
