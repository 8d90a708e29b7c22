import type { Command } from "commander";
import { EXIT, readKillably, setStatus } from "./exit.js";
import { type ExtensionFlags, extensionsOf, withExtensionFlags } from "./extension-flags.js";
import { JSON_FLAG, printJson, printLines } from "./print.js";

interface ReplayFlags extends ExtensionFlags {
  mechanism?: string;
  json?: boolean;
}

export function addReplay(program: Command): void {
  const command = program
    .command("replay")
    .description("play a witness again, truth beside lie; exit 1 if the gain is gone")
    .argument("<witness>", "a file from audit --witness")
    .option("--mechanism <name>", "try the lie on another mechanism")
    .option(...JSON_FLAG);
  withExtensionFlags(command).action(async (file: string, flags: ReplayFlags) => {
    const { replay } = await import("../library.js");
    const { readWitness } = await import("../properties/witness.js");
    const { replayTable } = await import("../ui/tables/replay.js");
    const witness = await readKillably(() => readWitness(file));
    const result = await replay(
      { ...witness, mechanism: flags.mechanism ?? witness.mechanism },
      extensionsOf(flags),
    );
    if (flags.json) printJson(result);
    else printLines(replayTable(witness, result));
    if (!result.holds) setStatus(EXIT.refuted);
  });
}
