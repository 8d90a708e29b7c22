import type { Command } from "./base/command.js";
import type { Reporter } from "./base/reporter.js";

/** Every command, in the order of `--help`. Each imports its work only when that is needed. */
const COMMANDS: Record<string, () => Promise<{ default: Command }>> = {
  run: () => import("./run/command.js"),
  audit: () => import("./audit/command.js"),
  queue: () => import("./queue/command.js"),
  prove: () => import("./prove/command.js"),
  replay: () => import("./replay/command.js"),
  tournament: () => import("./tournament/command.js"),
  sweep: () => import("./sweep/command.js"),
  reproduce: () => import("./reproduce/command.js"),
  train: () => import("./train/command.js"),
  report: () => import("./report/command.js"),
  check: () => import("./check/command.js"),
  list: () => import("./list/command.js"),
  worker: () => import("./worker/command.js"),
};

export function loadCommands(): Promise<[name: string, command: Command][]> {
  return Promise.all(Object.entries(COMMANDS).map(async ([name, load]) => [name, (await load()).default]));
}

/** Undefined if there is no such command, or it writes no log. */
export async function loadReporter(name: string): Promise<Reporter | undefined> {
  return Object.hasOwn(COMMANDS, name) ? (await COMMANDS[name]()).default.reporter?.() : undefined;
}
