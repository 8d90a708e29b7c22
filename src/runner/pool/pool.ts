import { Observable } from "rxjs";
import { times } from "../../support/arrays.js";
import { InputError, RunError } from "../../support/errors.js";
import type { Entry, Runner, Unit } from "../task.js";
import { Child, type Crash } from "./child.js";

/** How often a unit is tried, if its worker dies without saying why. */
const ATTEMPTS = 3;

/**
 * Performs units in child processes, since onnxruntime crashes in threads, and only a process can always be stopped.
 * Each worker is started with `setup`, as JSON.
 */
export class Pool implements Runner {
  private readonly slots: WorkerSlot[];
  /** The slot that was freed last is used first, so that a small job starts few processes. */
  private readonly free: WorkerSlot[];
  private readonly waiting: ((slot: WorkerSlot) => void)[] = [];

  constructor(
    setup: object,
    readonly width: number,
  ) {
    this.slots = times(width, () => new WorkerSlot(setup));
    this.free = [...this.slots];
  }

  perform(unit: Unit): Observable<Entry[]> {
    return new Observable((subscriber) => {
      this.withSlot(async (slot) => {
        if (!subscriber.closed) await slot.perform(unit, (entries) => subscriber.next(entries));
      }).then(
        () => subscriber.complete(),
        (error: unknown) => subscriber.error(error),
      );
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.slots.map((slot) => slot.close()));
  }

  private async withSlot(use: (slot: WorkerSlot) => Promise<void>): Promise<void> {
    const slot = this.free.pop() ?? (await new Promise<WorkerSlot>((resolve) => this.waiting.push(resolve)));
    try {
      await use(slot);
    } finally {
      const next = this.waiting.shift();
      if (next) next(slot);
      else this.free.push(slot);
    }
  }
}

/** Takes one unit at a time. Its worker is started when first needed, and replaced when it dies. */
class WorkerSlot {
  private child?: Child;
  private isClosed = false;

  constructor(private readonly setup: object) {}

  async perform(unit: Unit, deliver: (entries: Entry[]) => void): Promise<void> {
    let delivered = 0;
    for (let attempt = 1; !this.isClosed; attempt++) {
      if (!this.child?.isAlive) this.child = new Child(this.setup);
      let received = 0;
      // A further try sends its entries from the start, so those that were already passed on are dropped.
      const outcome = await this.child.ask({ unit, traced: attempt === ATTEMPTS }, (entries) => {
        deliver(entries.slice(delivered - received));
        received += entries.length;
        delivered = Math.max(delivered, received);
      });
      if ("done" in outcome) return;
      if ("isInput" in outcome) {
        // A plug-in that has failed may have left the process in any state, so the process is not reused.
        await this.child.end();
        throw outcome.isInput ? new InputError(outcome.failure) : new RunError(outcome.failure);
      }
      if (outcome.failure) throw new RunError(outcome.failure);
      if (attempt === ATTEMPTS && !this.isClosed) throw new RunError(describeCrash(outcome, unit));
    }
    throw new RunError("The work was abandoned.");
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.child?.end();
  }
}

function describeCrash({ ending, suspect }: Crash, { mechanism }: Unit): string {
  const tries = `on the last of ${ATTEMPTS} tries`;
  if (suspect) return `${suspect}: its process ${ending}, ${tries}.`;
  const work = mechanism ? ` at work on ${mechanism}` : "";
  return `A worker process${work} ${ending}, ${tries}. If memory is short, lower --jobs.`;
}
