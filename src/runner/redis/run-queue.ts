import { randomUUID } from "node:crypto";
import { Queue, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { type Envelope, PREFIX } from "./protocol.js";
import { channelOf, liveRuns, RUNS, removeRun } from "./runs.js";
import { isDenial, type Server, withTimeout } from "./server.js";

/** A unit is given up once this many workers have died while performing it. */
export const MOST_LOST_WORKERS = 5;
const CHECK_EVERY_MS = 1000;
const CLEANUP_MS = 3000;

export interface QueueListener {
  onHeartbeat(text: string): void;
  /** `reply` is undefined if the unit was given up. */
  onReply(ticket: string, reply: string | undefined): void;
}

/** A run's BullMQ queue, for as long as its connections last. */
export class RunQueue {
  private readonly id = randomUUID();
  private readonly queue: Queue<Envelope>;
  /**
   * This BullMQ worker performs nothing, and only takes units back from dead workers. If the real workers did that, they
   * would go on writing keys after the run had ended.
   */
  private readonly reclaimer: Worker;
  private fault?: unknown;

  private constructor(
    private readonly redis: Redis,
    private readonly reader: Redis,
    private readonly subscriber: Redis,
    isInfoDenied: boolean,
  ) {
    const shared = { connection: redis, prefix: PREFIX };
    // Events carry the replies, so they are trimmed as they are read and never by their number.
    this.queue = new Queue(this.id, {
      ...shared,
      streams: { events: { maxLen: 1e9 } },
      skipMetasUpdate: true,
      // With INFO, BullMQ warns of an old server and of one that evicts keys.
      skipVersionCheck: isInfoDenied,
    });
    this.reclaimer = new Worker(this.id, null, {
      ...shared,
      skipVersionCheck: true,
      autorun: false,
      stalledInterval: CHECK_EVERY_MS,
      maxStalledCount: MOST_LOST_WORKERS - 1,
    });
    this.queue.on("error", (error) => this.fail(error));
    this.reclaimer.on("error", (error) => this.fail(error));
    subscriber.on("end", () => this.fail(new Error("Connection is closed.")));
  }

  static async open(server: Server, offer: string, { onHeartbeat }: QueueListener): Promise<RunQueue> {
    const connections: Redis[] = [];
    let queue: RunQueue | undefined;
    try {
      while (connections.length < 3) connections.push(await server.connect());
      const [redis, reader, subscriber] = connections;
      queue = new RunQueue(redis, reader, subscriber, await redis.info("server").then(() => false, isDenial));
      subscriber.on("message", (_, text: string) => onHeartbeat(text));
      // The order matters: a listed run with no subscriber is taken for dead, and keys of an unlisted run are never removed.
      await subscriber.subscribe(channelOf(queue.id));
      await redis.hset(RUNS, queue.id, offer);
      await redis.hset(queue.queue.toKey("meta"), queue.queue.metaValues);
      await queue.reclaimer.startStalledCheckTimer();
      return queue;
    } catch (error) {
      await queue?.close();
      for (const connection of connections) connection.disconnect();
      throw error;
    }
  }

  add(ticket: string, envelope: Envelope): void {
    this.queue
      .add("unit", envelope, { jobId: ticket, removeOnComplete: true, removeOnFail: true })
      .catch((error: unknown) => this.fail(error));
  }

  /** Passes on replies until the queue is closed or breaks, and then rejects. */
  async listen({ onReply }: QueueListener): Promise<never> {
    const key = this.queue.toKey("events");
    for (let last = "0"; !this.fault; ) {
      const streams = await this.reader.xread("COUNT", 200, "BLOCK", CHECK_EVERY_MS, "STREAMS", key, last);
      if (!streams && !(await this.redis.hexists(RUNS, this.id)))
        throw new Error("the run's keys were deleted");
      for (const [id, fields] of streams?.[0][1] ?? []) {
        const field = (name: string): string => fields[fields.indexOf(name) + 1];
        if (field("event") === "completed") onReply(field("jobId"), JSON.parse(field("returnvalue")));
        if (field("event") === "failed") onReply(field("jobId"), undefined);
        last = id;
      }
      if (streams) await this.reader.xtrim(key, "MINID", last);
    }
    throw this.fault;
  }

  /** Removes this run's keys, and those of runs that were killed. If it cannot, the next run or worker does. */
  async close(): Promise<void> {
    this.reader.disconnect();
    const tidy = async (): Promise<void> => {
      await Promise.all([this.reclaimer.close(true), this.queue.close()]);
      await removeRun(this.redis, this.id);
      await liveRuns(this.redis);
    };
    await withTimeout(CLEANUP_MS, tidy()).catch(() => {});
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  private fail(error: unknown): void {
    this.fault ??= error;
  }
}
