import type { Container } from "inversify";
import type { Registry } from "../../arena/registry.js";
import type { Extensions } from "../../plugins/extensions.js";
import type { Job } from "../../runner/job.js";
import type { Task } from "../../runner/task.js";
import type { FlagTable, FlagValues } from "./flag.js";
import type { NamedFile } from "./outputs.js";
import type { LoggedSettings, Reporter } from "./reporter.js";
import type { OutputFlags } from "./work-flags.js";

/** What a folder's `command.ts` exports. That file imports its work lazily, so that `--help` answers at once. */
export interface Command<Flags extends FlagTable = FlagTable> {
  description: string;
  /** What it takes besides flags, such as `<scenario>` or `[plugin...]`. */
  argument?: [syntax: string, help: string];
  flags: Flags;
  /** The kinds of unit that workers perform for it. */
  tasks?(): Promise<Task[]>;
  /** A long command has one. `report` and `readLog` then open its logs. */
  reporter?(): Promise<Reporter>;
  /** Unless it gives another ending, it has succeeded. */
  action(words: string[], flags: FlagValues<Flags>, host: Host): Promise<Ending | undefined>;
}

/** The result does not bear out the user's claim, or the user stopped the work. */
export type Ending = "refuted" | "interrupted";

export function defineCommand<Flags extends FlagTable>(command: Command<Flags>): Command<Flags> {
  return command;
}

/** What the command line does for a command. */
export interface Host {
  container(extensions: Extensions): Promise<Container>;
  reporter(command: string): Promise<Reporter | undefined>;
  /** While input is read, a signal ends the command outright. */
  read<Input>(read: () => Promise<Input>): Promise<Input>;
  /** Until the returned function is called, a signal calls `stop` instead of ending the command. */
  onInterrupt(stop: () => void): () => void;
  /** Checks a long command's paths, does its job before the user's eyes, prints the result and writes its files. */
  perform<Settings extends LoggedSettings, Summary extends object>(
    flags: OutputFlags,
    work: Work<Settings, Summary>,
  ): Promise<Ending | undefined>;
}

export interface Work<Settings, Summary> {
  /** The file that it reads, which no output may replace. */
  scenario?: string;
  /** Any other files that it reads, and those that `save` writes. */
  inputs?: NamedFile[];
  outputs?: NamedFile[];
  job(registry: Registry): Promise<Job<Settings, Summary>>;
  failsClaim?(summary: Summary): boolean;
  /** The one to write, if `--witness` is given. */
  witness?(summary: Summary): object | undefined;
  /** Writes any files of its own. */
  save?(summary: Summary): Promise<void>;
}
