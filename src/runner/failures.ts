import { Subject } from "rxjs";
import { RunError } from "../support/errors.js";
import type { Unit } from "./task.js";

/** Names one of a job's results by its mechanism and, in a sweep, its value. Its units have the same two fields. */
export interface ResultScope {
  mechanism: string;
  value?: number;
  /** What messages call it, if the mechanism's name is not enough. */
  label?: string;
}

/** A result that was given up, and the first error among its units. */
export interface Failure extends Omit<ResultScope, "label"> {
  message: string;
}

/** Whether a unit or result belongs to one of the scopes. */
function isAmong(scopes: ResultScope[], { mechanism, value }: Pick<Unit, "mechanism" | "value">): boolean {
  return scopes.some((scope) => scope.mechanism === mechanism && scope.value === value);
}

/** The runner itself has failed, so no other unit would do better. */
export class RunnerError extends RunError {}

/** Some results failed. `summary` has those that are whole, and lists the others. */
export class IncompleteRun extends RunError {
  constructor(readonly summary: { failures: Failure[] }) {
    super(messagesOf(summary.failures));
  }
}

function messagesOf(failures: Failure[]): string {
  return failures.map(({ message }) => message).join("\n");
}

/** The results of a job that have been given up so far. */
export class Failures {
  readonly list: Failure[] = [];
  readonly added = new Subject<Failure>();

  constructor(private readonly scopes: ResultScope[] = []) {}

  /** Gives up the result that the unit belongs to. Throws if the error is not confined to it, or no result is left. */
  add(unit: Unit, error: unknown): void {
    const scope = this.scopes.find((each) => isAmong([each], unit));
    const isConfined = error instanceof RunError && !(error instanceof RunnerError);
    if (!scope || !isConfined || (this.scopes.length === 1 && !scope.label)) throw error;
    const { mechanism, value, label = mechanism } = scope;
    const failure = { mechanism, value, message: `${label} has no result. ${error.message}` };
    this.list.push(failure);
    if (this.list.length === this.scopes.length) throw new RunError(messagesOf(this.list), { cause: error });
    this.added.next(failure);
  }

  covers(unit: Unit): boolean {
    return isAmong(this.list, unit);
  }
}

export function withoutFailed<Result extends ResultScope>(
  results: Result[],
  failed: ResultScope[] = [],
): Result[] {
  return results.filter((result) => !isAmong(failed, result));
}
