import { setImmediate } from "node:timers/promises";
import { concatMap, defer, finalize, type Observable, Subject, takeUntil } from "rxjs";
import { RunError } from "../../support/errors.js";
import type { Dispatcher } from "../dispatcher.js";
import type { Entry, Runner, Unit } from "../task.js";

/** Performs units in this process, one at a time. */
export class InlineRunner implements Runner {
  readonly width = 1;
  private last: Promise<void> = Promise.resolve();
  /** Closing the runner makes this fail, which ends the current unit as well as those that wait. */
  private readonly abandoned = new Subject<never>();

  constructor(private readonly dispatcher: Dispatcher) {}

  perform(unit: Unit): Observable<Entry[]> {
    return defer(() => {
      const turn = this.last.then(() => setImmediate());
      let release: () => void;
      this.last = new Promise((resolve) => {
        release = resolve;
      });
      return defer(() => turn).pipe(
        concatMap(() => this.dispatcher.perform(unit)),
        takeUntil(this.abandoned),
        // A unit that is dropped before its turn must not let the next start early.
        finalize(() => void turn.then(release)),
      );
    });
  }

  async close(): Promise<void> {
    this.abandoned.error(new RunError("The work was abandoned."));
  }
}
