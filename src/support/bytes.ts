import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { cannotRead, InputError } from "./errors.js";
import { checkLimit } from "./limits.js";

/** Reads a file of at most `limit` bytes. A pipe has no size, so it is read just past the limit. */
export async function readBytes(file: string, place: string, limit: number, remedy: string): Promise<Buffer> {
  try {
    checkLimit((await stat(file)).size, limit, "bytes", place, remedy);
    const bytes = Buffer.concat(await createReadStream(file, { end: limit }).toArray());
    checkLimit(bytes.length, limit, "bytes or more", place, remedy);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : cannotRead(place, error);
  }
}
