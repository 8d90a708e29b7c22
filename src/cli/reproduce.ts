import { join } from "node:path";
import { type Command, Option } from "commander";
import { EFFORTS } from "../arena/effort.js";
import type { Claim } from "../commands/reproduce/summary.js";
import { extensionFlags } from "../plugins/extensions.js";
import { checkWritable, makeFolder, writeWhole } from "../support/files.js";
import { notify } from "../support/messages.js";
import { commandOn } from "../support/shell.js";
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
  const { reproduceJob } = await import("../commands/reproduce/job.js");
  const { reproduceBoard } = await import("../ui/dashboard/boards/reproduce.js");
  const { reproduceTable } = await import("../ui/tables/reproduce.js");
  const { perform } = await import("./perform.js");
  const { mechanism: mechanisms, episodes, seed, effort, witnesses: folder } = flags;
  const options = { ...workOptions(flags), mechanisms, episodes, seed, effort };
  const extensions = extensionFlags(options);
  await perform(flags, {
    async job(registry) {
      const job = await reproduceJob(registry, options);
      if (folder === undefined) return job;
      makeFolder(folder);
      checkWritable(join(folder, "witness.json"));
      return job;
    },
    board: reproduceBoard,
    table: (settings, summary) => reproduceTable(settings, summary, extensions),
    save: folder === undefined ? undefined : ({ claims }) => saveEvidence(folder, claims, flags, extensions),
  });
}

async function saveEvidence(
  folder: string,
  claims: Claim[],
  flags: ReproduceFlags,
  extensions: string[],
): Promise<void> {
  const { checkOutputs, inputsOf } = await import("./outputs.js");
  const inputs = await inputsOf([], flags);
  for (const { id, evidence } of claims) {
    if (!evidence || evidence.kind === "command") continue;
    const file = join(folder, `${id}.json`);
    checkOutputs([["the witness", file]], [...inputs, ["the page", flags.html]]);
    writeWhole(file, `${JSON.stringify(evidence.witness, null, 2)}\n`);
    notify(
      evidence.kind === "lie"
        ? `Check a lie with: ${commandOn("replay", file, extensions)}`
        : `A breach of (9) is in ${file}`,
    );
  }
}
