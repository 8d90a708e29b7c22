/** The user gave something that cannot be used. The message names the place and the remedy. */
export class InputError extends Error {
  override name = "InputError";
}

/** A mechanism, strategy or worker failed, so the run cannot give a result. */
export class RunError extends Error {
  override name = "RunError";
  /** If only some mechanisms failed, this is the summary of the others, with the `failures`. */
  declare readonly summary?: { failures: { mechanism: string; value?: number; message: string }[] };
}

/** Tells the user of something that does not stop the work. */
export type Notify = (message: string) => void;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error for a name that is not among the known ones. */
export function unknownName(kind: string, name: string, known: Iterable<string>): InputError {
  return new InputError(`There is no ${kind} named "${name}". Choose from: ${[...known].join(", ")}.`);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of its path is a file, not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "your disk quota is used up",
  EFBIG: "it has reached the largest size allowed",
  EROFS: "the disk is read-only",
};

/** Why a file cannot be read or written, as a clause. */
export function fileFault(error: unknown): string {
  return FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

export function cannotRead(file: string, cause: unknown, remedy = "Check the path."): InputError {
  return new InputError(`${file} cannot be read: ${fileFault(cause)}. ${remedy}`, { cause });
}

export function cannotWrite(file: string, cause: unknown, advice = ""): InputError {
  const isFolderMissing = (cause as NodeJS.ErrnoException).code === "ENOENT";
  const fault = isFolderMissing ? "its folder does not exist" : fileFault(cause);
  return new InputError(`${file} cannot be written: ${fault}. Mend that, or choose another path.${advice}`, {
    cause,
  });
}
