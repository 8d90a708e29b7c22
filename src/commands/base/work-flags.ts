// The flags that say with which extensions work is done, where, and what is written.

import type { Extensions } from "../../plugins/extensions.js";
import type { WorkOptions } from "../../runner/executor.js";
import { InputError } from "../../support/errors.js";
import { notify } from "../../support/messages.js";
import {
  collect,
  type FlagValues,
  inGroup,
  positiveInteger,
  positiveNumber,
  toggle,
  valued,
} from "./flag.js";

export const JSON_FLAG = { json: toggle("print the result as one JSON object") };

export const EXTERNAL_FLAGS = {
  external: valued(
    "name=command",
    "a mechanism in another language; NAME() for a whole one (repeatable)",
    external,
  ),
  timeout: valued("seconds", "how long one of yours may take to answer (default: 10)", positiveNumber),
};

export const EXTENSION_FLAGS = inGroup("Your own mechanisms and strategies:", {
  plugin: valued("file", "a TypeScript or JavaScript module of them (repeatable)", collect),
  model: valued("file", "an ONNX file for exs-net to run"),
  ...EXTERNAL_FLAGS,
});

export const OUTPUT_GROUP = "Work and output:";

/** For every long command. */
export const WORK_FLAGS = {
  ...EXTENSION_FLAGS,
  ...inGroup(OUTPUT_GROUP, {
    jobs: valued("count", "child processes (default: one for each usable core)", positiveInteger),
    ...JSON_FLAG,
    log: valued("file", "write JSON Lines as the work goes"),
    resume: toggle("continue from the log, with more --episodes if you like"),
    redis: valued("url", "queue the work on this server, for `sama-arena worker` on any machines"),
  }),
};

export type WorkFlags = Partial<FlagValues<typeof WORK_FLAGS>>;

/** With the files that a long command may be asked to write. */
export type OutputFlags = WorkFlags & { witness?: string; csv?: string; html?: string };

export function extensionsOf({ plugin, external, timeout, model }: WorkFlags): Extensions {
  return { plugins: plugin, externals: external, timeout, model };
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

function external(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, command] = text.match(/^([^=\s(]+(?:\([^)]*\))?)=(.*\S.*)$/s) ?? [];
  if (!name) throw new InputError('Write it as mine="python3 mechanism.py".');
  if (Object.hasOwn(earlier, name)) throw new InputError(`${name} is given twice. Rename one.`);
  return { ...earlier, [name]: command };
}
