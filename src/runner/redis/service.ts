import { hostname } from "node:os";
import { type Job as QueuedJob, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { Subscription } from "rxjs";
import { InputError, messageOf } from "../../support/errors.js";
import { toExactJson } from "../../support/json.js";
import type { Dispatcher } from "../dispatcher.js";
import { digestOf } from "../log/fingerprint.js";
import { type Runner, resultOf } from "../task.js";
import { Envelope, PREFIX, type UnitReply } from "./protocol.js";
import { isDenial, withTimeout } from "./server.js";

/** A unit goes back to the queue this long after its worker was last heard from. */
const LOCK_MS = 8000;

/** Matches BullMQ's errors for a unit that another worker has taken, or whose run has ended. Neither is a fault. */
const UNIT_IS_GONE = /\block\b|Missing key for job|is not in the \w+ state/i;

/** Starts a task once one of the worker's places is free. The place is held until the task settles. */
export type TakeTurn = (task: () => Promise<void>) => void;

/** Performs the units of one run on a worker. It has child processes of its own, which end with the run. */
export class Service {
  served = 0;
  /** The first error that keeps the service from working. Its owner then has to close it. */
  fault?: Error;
  private readonly worker: Worker;
  /** Unsubscribing frees a unit's place, since abandoned work may never settle. */
  private readonly pending = new Map<QueuedJob, Subscription>();
  private readonly offerDigest: string;

  constructor(
    redis: Redis,
    run: string,
    offer: string,
    private readonly dispatcher: Dispatcher,
    private readonly runner: Runner,
    private readonly takeTurn: TakeTurn,
  ) {
    this.offerDigest = digestOf(offer);
    this.worker = new Worker(run, (job) => this.process(job), {
      connection: redis,
      prefix: PREFIX,
      concurrency: runner.width,
      lockDuration: LOCK_MS,
      lockRenewTime: LOCK_MS / 4,
      skipStalledCheck: true,
      skipVersionCheck: true,
    });
    this.worker.on("error", (error) => {
      if (!isDenial(error) && UNIT_IS_GONE.test(error.message)) return;
      this.fault ??= error;
      // BullMQ would try again at once, without end.
      this.worker.pause(true).catch(() => {});
    });
  }

  /** Abandons the units in hand, and gives them back to the queue. */
  async close(): Promise<void> {
    await this.worker.close(true);
    const givenBack = Promise.allSettled([...this.pending.keys()].map((job) => job.moveToWait(job.token)));
    for (const turn of this.pending.values()) turn.unsubscribe();
    await Promise.all([this.runner.close(), withTimeout(LOCK_MS / 4, givenBack).catch(() => {})]);
  }

  private process(job: QueuedJob): Promise<string> {
    return new Promise((resolve) => {
      const turn = new Subscription();
      this.pending.set(job, turn);
      this.takeTurn(async () => {
        if (this.worker.closing) return;
        const reply = await new Promise<UnitReply | undefined>((settle) => {
          turn.add(() => settle(undefined));
          void this.replyTo(job.data).then(settle);
        });
        if (this.worker.closing) return;
        this.pending.delete(job);
        resolve(toExactJson(reply));
      });
    });
  }

  private async replyTo(data: unknown): Promise<UnitReply> {
    try {
      const envelope = Envelope.safeParse(data).data;
      if (envelope?.offer !== this.offerDigest)
        throw new Error("A queued unit was refused: it was made for another version, plug-in or model.");
      const entries = await resultOf(this.runner, this.dispatcher.parse(envelope.unit));
      this.served++;
      return { entries };
    } catch (error) {
      return { failure: messageOf(error), isInput: error instanceof InputError, host: hostname() };
    }
  }
}
