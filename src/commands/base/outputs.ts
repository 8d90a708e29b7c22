import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { weightFiles } from "../../mechanisms/network/weights.js";
import { wordsOf } from "../../plugins/fingerprint.js";
import { readScenario } from "../../scenario/load/read.js";
import type { ScenarioDocument } from "../../scenario/schema.js";
import { InputError, messageOf } from "../../support/errors.js";
import { checkWritable } from "../../support/files.js";
import type { WorkFlags } from "./work-flags.js";

/** A file of a command, if it was given, and what messages call it. */
export type NamedFile = [role: string, file: string | undefined];

/** Fails before the work if an output could not be written, or is an input or another output. */
export function checkOutputs(outputs: NamedFile[], inputs: NamedFile[]): void {
  for (const [index, [, file]] of outputs.entries()) {
    if (file === undefined) continue;
    checkWritable(file);
    const identity = identityOf(file);
    for (const [role, other] of [...inputs, ...outputs.slice(0, index)]) {
      if (other !== undefined && identityOf(other) === identity)
        throw new InputError(`${file} is ${role} itself. Choose another path.`);
    }
  }
}

/** The files that a command works from, any of which may be the user's only copy. */
export async function inputsOf(
  scenarios: string[],
  { log, model, plugin = [], external = {} }: WorkFlags = {},
): Promise<NamedFile[]> {
  const named = (role: string, files: string[]): NamedFile[] => files.map((file) => [role, file]);
  const inputs: NamedFile[] = [
    ["the log", log],
    ["the model", model],
    ...named("the file of the model's weights", model === undefined ? [] : weightFiles(model)),
    ...named("a plug-in", plugin),
    ...named("an external mechanism", Object.values(external).flatMap(wordsOf).filter(existsSync)),
  ];
  for (const scenario of scenarios) {
    const { content, folder } = await readScenario(scenario);
    const { trace } = content as ScenarioDocument;
    inputs.push(["the trace", trace && resolve(folder, trace.file)], ["the scenario", scenario]);
  }
  return inputs;
}

/** Tries every write, so that one that fails costs no other. Then it throws if any failed. */
export async function writeAll(writes: (() => void | Promise<void>)[]): Promise<void> {
  const errors: unknown[] = [];
  for (const write of writes) {
    try {
      await write();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length === 0) return;
  const message = errors.map(messageOf).join("\n");
  throw errors.every((error) => error instanceof InputError) ? new InputError(message) : new Error(message);
}

/** The same under any spelling and through any link, even of a file that is yet to be written. */
function identityOf(file: string): string {
  if (existsSync(file)) {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  }
  const folder = dirname(file);
  return folder === file ? file : join(identityOf(folder), basename(file));
}
