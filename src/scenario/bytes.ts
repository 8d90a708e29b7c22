import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError, messageOf } from "../market/errors.js";
import { checkLimit } from "./limits.js";

const REASONS: Record<string, string> = {
  ENOENT: "does not exist. Check the path",
  EISDIR: "is a folder. Give a file inside it",
  EACCES: "may not be read. Check its permissions",
};

/** Reads a file of at most `limit` bytes. A pipe has no size, so it is read just past the limit. */
export async function readBytes(file: string, place: string, limit: number, remedy: string): Promise<Buffer> {
  try {
    checkLimit((await stat(file)).size, limit, "bytes", place, remedy);
    const bytes = Buffer.concat(await createReadStream(file, { end: limit }).toArray());
    checkLimit(bytes.length, limit, "bytes or more", place, remedy);
    return bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
    throw new InputError(`${place} ${reason ?? `cannot be read (${messageOf(error)}). Check the path`}.`);
  }
}
