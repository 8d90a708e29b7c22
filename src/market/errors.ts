/** The user gave something that cannot be used. The message names the place and the remedy. */
export class InputError extends Error {
  override name = "InputError";
}

/** A mechanism, strategy or worker failed, so the run cannot give a result. */
export class RunError extends Error {
  override name = "RunError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error for a name that is not among the known ones. */
export function unknownName(kind: string, name: string, known: Iterable<string>): InputError {
  return new InputError(`There is no ${kind} named "${name}". Choose from: ${[...known].join(", ")}.`);
}
