import { bufferTime, concatMap, defer, filter } from "rxjs";
import { InputError, messageOf } from "../../support/errors.js";
import type { Dispatcher } from "../dispatcher.js";
import type { Entry, Unit } from "../task.js";

export interface WorkOrder {
  unit: Unit;
  /** Whether to tell the parent of every plug-in call. That is slow, but shows where a sudden crash happened. */
  traced: boolean;
}

/** Errors lose their class between processes, so a failure travels as data. */
export type OrderEnding = { done: true } | { failure: string; isInput: boolean };
export type WorkerMessage = { entries: Entry[] } | OrderEnding;

/** Entries that come within this time travel together. */
const BATCH_MS = 50;

/** In a worker process: performs each unit that the parent orders. */
export function serveParent(dispatcherFor: (order: WorkOrder) => Promise<Dispatcher>): void {
  // If the parent has gone, the watchdog is about to end this process.
  const send = (message: WorkerMessage): void => void process.send?.(message, () => {});
  process.on("message", (order: WorkOrder) => {
    defer(() => dispatcherFor(order))
      .pipe(
        concatMap((dispatcher) => dispatcher.perform(order.unit)),
        bufferTime(BATCH_MS),
        filter(({ length }) => length > 0),
      )
      .subscribe({
        next: (batches) => send({ entries: batches.flat() }),
        complete: () => send({ done: true }),
        error: (error: unknown) => send({ failure: messageOf(error), isInput: error instanceof InputError }),
      });
  });
}
