import { join } from "node:path";
import { liarsOf } from "../../market/market.js";
import { checkWritable, makeFolder, writeWhole } from "../../support/files.js";
import type { ProofEntry } from "./task.js";

/** Checks the folder now, and gives a function that writes a proof's claims there, one to a file. */
export function claimWriter(folder: string, mechanisms: string[]): (entry: ProofEntry) => void {
  makeFolder(folder);
  checkWritable(join(folder, "claim.smt2"));
  const stems = mechanisms.map((name) => name.replace(/[^\w.]+/g, "-").replace(/^[-.]+|-$/g, ""));
  return (entry) => {
    const k = mechanisms.indexOf(entry.mechanism);
    const isShared = stems.some(
      (other, place) => place !== k && other.toLowerCase() === stems[k].toLowerCase(),
    );
    const name = `${stems[k]}${isShared ? `-${k + 1}` : ""}.episode-${entry.episode}.agent-${liarsOf(entry).join("-")}`;
    for (const [place, text] of (entry.claims ?? []).entries())
      writeWhole(join(folder, `${name}.claim-${place + 1}.smt2`), text);
  };
}
