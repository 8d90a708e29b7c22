import { join } from "node:path";
import { extensionFlags } from "../../plugins/extensions.js";
import { checkWritable, makeFolder, writeWhole } from "../../support/files.js";
import { notify } from "../../support/messages.js";
import { commandOn } from "../../support/shell.js";
import { checkOutputs, inputsOf } from "../base/outputs.js";
import { extensionsOf, type OutputFlags } from "../base/work-flags.js";
import type { Claim } from "./summary.js";

/** Fails before the work if the folder cannot be written. */
export function prepareFolder(folder: string): void {
  makeFolder(folder);
  checkWritable(join(folder, "witness.json"));
}

/** Writes the witness of each refuted claim that has one. */
export async function saveEvidence(folder: string, claims: Claim[], flags: OutputFlags): Promise<void> {
  const inputs = await inputsOf([], flags);
  for (const { id, evidence } of claims) {
    if (!evidence || evidence.kind === "command") continue;
    const file = join(folder, `${id}.json`);
    checkOutputs([["the witness", file]], [...inputs, ["the page", flags.html]]);
    writeWhole(file, `${JSON.stringify(evidence.witness, null, 2)}\n`);
    notify(
      evidence.kind === "lie"
        ? `Check a lie with: ${commandOn("replay", file, extensionFlags(extensionsOf(flags)))}`
        : `A breach of (9) is in ${file}`,
    );
  }
}
