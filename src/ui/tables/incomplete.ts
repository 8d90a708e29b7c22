import type { Failure } from "../../runner/failures.js";
import { listed } from "../../support/text.js";
import { PROSE_WIDTH, wrap } from "../layout.js";

/** Ends a table that lacks some results, so that it says so even when saved without the errors. */
export function incompleteLines(failures: Failure[]): string[] {
  if (failures.length === 0) return [];
  const names = failures.map(({ mechanism, value }) =>
    value === undefined ? mechanism : `${mechanism} at ${value}`,
  );
  return ["", ...wrap(`Incomplete. Left out because they failed: ${listed(names)}.`, PROSE_WIDTH)];
}
