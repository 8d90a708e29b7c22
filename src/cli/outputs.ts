import { statSync } from "node:fs";
import { resolve } from "node:path";
import { checkWritable } from "../arena/work/files.js";
import { InputError } from "../market/errors.js";

/** Fails before the work if `file` could not be written, or is one of the command's other files. */
export function checkOutput(file: string, others: Record<string, string | undefined>): void {
  checkWritable(file);
  for (const [role, other] of Object.entries(others)) {
    if (other !== undefined && isSameFile(file, other))
      throw new InputError(`${file} is ${role} itself. Choose another path.`);
  }
}

/** Under any spelling, and through any link. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false, bigint: true }));
  return resolve(first) === resolve(second) || (a !== undefined && a.dev === b?.dev && a.ino === b.ino);
}
