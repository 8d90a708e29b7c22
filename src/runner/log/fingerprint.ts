import { createHash } from "node:crypto";
import { z } from "zod";
import { listed } from "../../support/text.js";

const Parts = z.array(z.strictObject({ name: z.string(), digest: z.string() }));

/** Identifies the code and models behind a result by their content, so their paths may differ between machines. */
export const Fingerprint = z.strictObject({
  program: z.string(),
  plugins: Parts,
  externals: Parts,
  model: Parts,
  bundledModels: Parts,
});
export type Fingerprint = z.infer<typeof Fingerprint>;

const KINDS = {
  plugins: "plug-in",
  externals: "external mechanism",
  model: "model",
  bundledModels: "bundled model",
};

/** A digest has 64 bits. That catches accidental changes, and is no defence against a forger. */
export function digestOf(...pieces: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece).update("\n");
  return hash.digest("hex").slice(0, 16);
}

/** A phrase for each way in which two fingerprints differ. `there` and `here` say whose they are. */
export function mismatches(theirs: Fingerprint, ours: Fingerprint, there: string, here: string): string[] {
  const phrases = Object.entries(KINDS).flatMap(([key, kind]) => {
    const [their, our] = [theirs, ours].map((fingerprint) => fingerprint[key as keyof typeof KINDS]);
    const [missing, extra] = [unmatched(their, our), unmatched(our, their)];
    const changed = missing.filter((name) => extra.includes(name));
    const only = (names: string[]): string[] => names.filter((name) => !changed.includes(name));
    const say = (names: string[], fact: string): string[] =>
      names.length > 0 ? [`${kind} ${listed(names)} ${fact}`] : [];
    return [
      ...say(changed, "has different content"),
      ...say(only(missing), `is only ${there}`),
      ...say(only(extra), `is only ${here}`),
    ];
  });
  if (theirs.program === ours.program) return phrases;
  return [`sama-arena is ${theirs.program} ${there} and ${ours.program} ${here}`, ...phrases];
}

function unmatched(parts: z.infer<typeof Parts>, others: z.infer<typeof Parts>): string[] {
  return parts.filter((part) => !others.some(({ digest }) => digest === part.digest)).map(({ name }) => name);
}
