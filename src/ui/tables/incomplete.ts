import type { Scope } from "../../runner/failures.js";
import { listed } from "../../support/text.js";
import { PROSE_WIDTH, wrap } from "../layout.js";

/** Ends a table that lacks some results, so that it says so even when saved without the errors. */
export function incompleteLines(failures: Scope[]): string[] {
  return failures.length > 0 ? ["", ...wrap(`Incomplete. ${leftOutSentence(failures)}`, PROSE_WIDTH)] : [];
}

export function leftOutSentence(failures: Scope[]): string {
  const names = failures.map(({ mechanism, value }) =>
    value === undefined ? mechanism : `${mechanism} at ${value}`,
  );
  return `Left out because they failed: ${listed(names)}.`;
}
