import type { Command } from "commander";
import type { WorkOptions } from "../arena/work/execute.js";
import { type ExtensionFlags, extensionsOf, withExtensionFlags } from "./extension-flags.js";
import { positiveInteger } from "./values.js";

export interface WorkFlags extends ExtensionFlags {
  jobs?: number;
  json?: boolean;
  log?: string;
  resume?: boolean;
}

/** For every long command. */
export function withWorkFlags(command: Command): Command {
  return withExtensionFlags(command)
    .optionsGroup("Work and output:")
    .option("--jobs <count>", "child processes (default: one for each core)", positiveInteger)
    .option("--json", "print the result as one JSON object")
    .option("--log <file>", "write JSON Lines as the work goes")
    .option("--resume", "continue from the log");
}

export function workOptions(flags: WorkFlags): WorkOptions {
  const { jobs, log, resume } = flags;
  return { jobs, log, resume, ...extensionsOf(flags) };
}
