import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Witness } from "../arena/witness/witness.js";
import { weightFiles } from "../mechanisms/network/weights.js";
import { type Extensions, extensionFlags } from "../plugins/extensions.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { InputError } from "../support/errors.js";
import { checkWritable, writeWhole } from "../support/files.js";
import { commandOn } from "../support/shell.js";
import { plain } from "../support/text.js";
import type { WorkFlags } from "./work-flags.js";

/** Fails before the work if `file` could not be written, or is one of the command's other files. */
export function checkOutput(file: string, others: Record<string, string | undefined>): void {
  checkWritable(file);
  for (const [role, other] of Object.entries(others)) {
    if (other !== undefined && isSameFile(file, other))
      throw new InputError(`${file} is ${role} itself. Choose another path.`);
  }
}

/** The same for a command that reads scenarios, any of which may be the user's only copy. */
export async function checkResultFile(
  file: string,
  scenarios: string[],
  { log, model, plugin = [] }: Pick<WorkFlags, "log" | "model" | "plugin"> = {},
): Promise<void> {
  const { readScenario } = await import("../scenario/load/read.js");
  checkOutput(file, { "the log": log, "the model": model });
  for (const weights of model === undefined ? [] : weightFiles(model))
    checkOutput(file, { "the file of the model's weights": weights });
  for (const source of plugin) checkOutput(file, { "a plug-in": source });
  for (const scenario of scenarios) {
    const { content, folder } = await readScenario(scenario);
    const { trace } = content as ScenarioDocument;
    checkOutput(file, { "the trace": trace && resolve(folder, trace.file), "the scenario": scenario });
  }
}

/** Writes the witness, if there is one, and says how to check it. */
export function saveWitness(file: string, witness: Witness | undefined, extensions: Extensions): void {
  if (witness) writeWhole(file, `${JSON.stringify(witness, null, 2)}\n`);
  const outcome = witness
    ? `Check the witness with: ${commandOn("replay", file, extensionFlags(extensions))}`
    : `No exploit was found, so ${file} was not written.`;
  process.stderr.write(`${plain(outcome)}\n`);
}

/** Under any spelling, and through any link. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  return resolve(first) === resolve(second) || (a !== undefined && a.dev === b?.dev && a.ino === b.ino);
}
