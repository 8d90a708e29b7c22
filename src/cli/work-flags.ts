import type { Command } from "commander";
import type { Extensions } from "../plugins/extensions.js";
import type { WorkOptions } from "../runner/executor.js";
import { notify } from "../support/messages.js";
import { type ExtensionFlags, extensionsOf, withExtensionFlags } from "./extension-flags.js";
import { JSON_FLAG } from "./print.js";
import { positiveInteger } from "./values.js";

export interface WorkFlags extends ExtensionFlags {
  jobs?: number;
  json?: boolean;
  log?: string;
  resume?: boolean;
  redis?: string;
}

/** For every long command. */
export function withWorkFlags(command: Command): Command {
  return withExtensionFlags(command)
    .optionsGroup("Work and output:")
    .option("--jobs <count>", "child processes (default: one for each usable core)", positiveInteger)
    .option(...JSON_FLAG)
    .option("--log <file>", "write JSON Lines as the work goes")
    .option("--resume", "continue from the log, with more --episodes if you like")
    .option("--redis <url>", "queue the work on this server, for `sama-arena worker` on any machines");
}

export function workOptions(flags: WorkFlags): WorkOptions & Extensions {
  const { jobs, log, resume, redis: url } = flags;
  return {
    jobs,
    log,
    resume,
    redis: url === undefined ? undefined : { url, notify },
    ...extensionsOf(flags),
  };
}
