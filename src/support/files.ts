import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { cannotRead, cannotWrite, InputError } from "./errors.js";
import { checkLimit } from "./limits.js";

/** Every log starts with this text. No other output may replace such a file. */
export const HEADER_START = '{"type":"header","version":';

export function readWhole(file: string, remedy?: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw cannotRead(file, cause, remedy);
  }
}

/** Reads a file of at most `limit` bytes. A pipe has no size, so it is read just past the limit. */
export async function readBytes(file: string, place: string, limit: number, remedy: string): Promise<Buffer> {
  try {
    const status = await stat(file);
    checkLimit(status.size, limit, "bytes", place, remedy);
    const bytes = status.isFile()
      ? await readFile(file)
      : Buffer.concat(await createReadStream(file, { end: limit }).toArray());
    checkLimit(bytes.length, limit, "bytes or more", place, remedy);
    return bytes;
  } catch (error) {
    throw error instanceof InputError ? error : cannotRead(place, error);
  }
}

/** The first bytes of an ordinary file, as text. Of anything else it is empty, since reading a pipe would use it up. */
export function startOf(file: string): string {
  const start = Buffer.alloc(100);
  try {
    if (statSync(file).isFile()) withOpen(file, "r", (descriptor) => readSync(descriptor, start));
  } catch {
    // Whatever reads the whole file says what is wrong with it.
  }
  return start.toString().replace(/\0+$/, "");
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** Fails now, rather than after the work, if `file` could not be written. */
export function checkWritable(file: string): void {
  withDraft(file, "probe", () => {});
}

/** Writes beside the file and renames, so that the file is either whole or as it was. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  withDraft(file, content, (draft) =>
    draft ? renameSync(draft.path, draft.target) : writeFileSync(file, content),
  );
}

/** A device or a pipe gets no draft, since renaming would replace it. */
function withDraft(
  file: string,
  content: string | Uint8Array,
  use: (draft?: { path: string; target: string }) => void,
): void {
  let path: string | undefined;
  try {
    const target = targetOf(file);
    if (target === undefined) {
      use();
      return;
    }
    path = `${target}.${process.pid}.part`;
    withOpen(path, "w", (descriptor) => {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    });
    use({ path, target });
  } catch (error) {
    throw cannotWrite(file, error);
  } finally {
    if (path !== undefined) discard(path);
  }
}

/** Follows links to the ordinary file that is to be replaced. It returns undefined for a device or a pipe. */
function targetOf(file: string): string | undefined {
  if (file === "") throw new Error("the name is empty");
  if (!existsSync(file)) return file;
  const status = statSync(file);
  if (status.isDirectory()) throw { code: "EISDIR" };
  accessSync(file, constants.W_OK);
  if (!status.isFile() || /^\/dev\/(std|fd\/)/.test(file)) return undefined;
  accessSync(file, constants.R_OK);
  if (startOf(file).startsWith(HEADER_START)) throw new Error("it is a log, and would be lost");
  return realpathSync(file);
}

function withOpen(file: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(file, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function discard(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // The error that led here says more than this one would.
  }
}
