import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { InputError, messageOf } from "../../market/errors.js";

const REMEDIES: Record<string, string> = {
  ENOENT: "its folder does not exist. Create the folder, or choose another path",
  ENOSPC: "the disk is full. Free some space, or choose another path",
  EACCES: "permission is denied. Choose a path that you can write to",
  EISDIR: "it is a folder. Give the name of a file",
};

export function cannotWrite(file: string, cause: unknown): InputError {
  const remedy =
    REMEDIES[(cause as NodeJS.ErrnoException).code ?? ""] ?? `${messageOf(cause)}. Choose another path`;
  return new InputError(`${file} cannot be written: ${remedy}.`, { cause });
}

/** Fails now, rather than after the work, if `file` could not be written. */
export function checkWritable(file: string): void {
  try {
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw { code: "EISDIR" };
    accessSync(dirname(file), constants.W_OK);
    writeFileSync(draftOf(file), "probe");
  } catch (error) {
    throw cannotWrite(file, error);
  } finally {
    discard(draftOf(file));
  }
}

/** Writes beside the file and renames, so that the file is either whole or as it was. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  try {
    // Renaming over a device, such as /dev/stdout, would replace it.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
      writeFileSync(file, content);
      return;
    }
    const descriptor = openSync(draftOf(file), "w");
    try {
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draftOf(file), file);
  } catch (error) {
    discard(draftOf(file));
    throw cannotWrite(file, error);
  }
}

function draftOf(file: string): string {
  return `${file}.${process.pid}.part`;
}

function discard(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // The error that led here says more than this one would.
  }
}
