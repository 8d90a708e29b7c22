import { setTimeout as sleep } from "node:timers/promises";
import { defer, type Observable } from "rxjs";
import { InputError, type Notify, RunError } from "../../support/errors.js";
import { fromExactJson, toExactJson } from "../../support/json.js";
import { RunnerError } from "../failures.js";
import { digestOf, type Fingerprint } from "../log/fingerprint.js";
import type { Entry, Runner, Unit } from "../task.js";
import { LiveWorkers } from "./live-workers.js";
import { type Envelope, PROTOCOL, UnitReply } from "./protocol.js";
import { MOST_LOST_WORKERS, type QueueListener, RunQueue } from "./run-queue.js";
import { isDenial, Server } from "./server.js";

/** How long Redis may be out of service before the run gives up. */
const PATIENCE_MS = 20_000;
const RECOVERY_MS = 5000;
const SECOND = 1000;

interface Pending {
  envelope: Envelope;
  resolve(entries: Entry[]): void;
  reject(error: Error): void;
}

/** Performs units on the workers of a Redis server. It keeps every pending unit, so it can queue them again after a loss. */
export class RedisRunner implements Runner, QueueListener {
  private readonly pending = new Map<string, Pending>();
  private readonly workers: LiveWorkers;
  private readonly stop = new AbortController();
  private queue?: RunQueue;
  private tickets = 0;
  private downSince?: number;
  private failure?: Error;

  private constructor(
    private readonly server: Server,
    private readonly offer: string,
    private readonly notify: Notify,
  ) {
    this.workers = new LiveWorkers(server.name, notify);
  }

  static async open(url: string, fingerprint: Fingerprint, notify: Notify): Promise<Runner> {
    const server = new Server(url);
    const offer = JSON.stringify({ protocol: PROTOCOL, fingerprint });
    const runner = new RedisRunner(server, offer, notify);
    runner.queue = await RunQueue.open(server, offer, runner).catch((error: unknown) => {
      throw server.unreachable(error);
    });
    void runner.keepListening();
    return runner;
  }

  get width(): number {
    return Math.max(this.workers.width, 1);
  }

  perform(unit: Unit): Observable<Entry[]> {
    return defer(() => this.enqueue(unit));
  }

  private enqueue(unit: Unit): Promise<Entry[]> {
    if (this.failure) return Promise.reject(this.failure);
    const ticket = `unit-${this.tickets++}`;
    const envelope: Envelope = { protocol: PROTOCOL, offer: digestOf(this.offer), unit: toExactJson(unit) };
    return new Promise((resolve, reject) => {
      this.pending.set(ticket, { envelope, resolve, reject });
      this.queue?.add(ticket, envelope);
    });
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.closeQueue();
  }

  onHeartbeat = (text: string): void => this.workers.record(text);

  /** Only a unit's first reply counts. */
  onReply = (ticket: string, text: string | undefined): void => {
    const pending = this.pending.get(ticket);
    this.pending.delete(ticket);
    try {
      pending?.resolve(entriesOf(text));
    } catch (error) {
      pending?.reject(error as Error);
    }
  };

  private async keepListening(): Promise<void> {
    const { signal } = this.stop;
    const reviews = setInterval(() => this.queue && this.workers.review(), SECOND);
    while (!signal.aborted) {
      const error = await this.listen().catch((cause: unknown) => cause);
      const reason = this.server.reasonOf(error);
      await this.closeQueue();
      if (isDenial(error)) this.giveUp(this.server.denial(error));
      if (signal.aborted) break;
      if (this.downSince === undefined)
        this.notify(`Lost Redis at ${this.server.name}: ${reason}. Trying again.`);
      this.downSince ??= performance.now();
      if (performance.now() - this.downSince > PATIENCE_MS)
        this.giveUp(
          `Redis at ${this.server.name} has been out of service for ${PATIENCE_MS / SECOND} s: ${reason}.`,
        );
      await sleep(SECOND, undefined, { signal }).catch(() => {});
    }
    clearInterval(reviews);
  }

  /** After a queue has broken, the units in hand go to a new one. */
  private async listen(): Promise<void> {
    if (!this.queue) {
      this.queue = await RunQueue.open(this.server, this.offer, this);
      if (this.stop.signal.aborted) return;
      for (const [ticket, { envelope }] of this.pending) this.queue.add(ticket, envelope);
    }
    // A server may take connections and still refuse work, as when it is out of memory.
    const recovery = setTimeout(() => {
      this.downSince = undefined;
    }, RECOVERY_MS);
    await this.queue.listen(this).finally(() => clearTimeout(recovery));
  }

  private async closeQueue(): Promise<void> {
    const { queue } = this;
    this.queue = undefined;
    await queue?.close();
  }

  private giveUp(sentence: string): void {
    this.stop.abort();
    this.failure = new RunnerError(
      `${sentence} A run with --log goes on with --resume, with or without Redis.`,
    );
    for (const { reject } of this.pending.values()) reject(this.failure);
  }
}

function entriesOf(text: string | undefined): Entry[] {
  if (text === undefined)
    throw new RunError(
      `${MOST_LOST_WORKERS} workers in turn were lost over one unit of work. See what they printed.`,
    );
  const reply = replyOf(text);
  if (!reply)
    throw new RunError("A worker sent a reply that cannot be read. Check who else uses this Redis.");
  if ("entries" in reply) return reply.entries;
  throw new (reply.isInput ? InputError : RunError)(`${reply.failure} (Worker on ${reply.host}.)`);
}

function replyOf(text: string): UnitReply | undefined {
  try {
    return UnitReply.parse(fromExactJson(text));
  } catch {
    return undefined;
  }
}
