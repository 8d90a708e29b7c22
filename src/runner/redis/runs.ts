import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { PREFIX } from "./protocol.js";

/** A hash from each run's id, which names its queue and its channel, to its offer. */
export const RUNS = `${PREFIX}:runs`;

const RUN_ID = /^[0-9a-f-]{36}$/;

export function channelOf(run: string): string {
  return `${PREFIX}:${run}`;
}

/**
 * The offers of the runs that are alive. A run listens on its channel for as long as it lives, so one that was
 * killed is known at once and with no clock, and what it left behind is removed.
 */
export async function liveRuns(redis: Redis): Promise<Map<string, string>> {
  const live = new Map<string, string>();
  for (const [run, offer] of Object.entries(await redis.hgetall(RUNS))) {
    if (!RUN_ID.test(run)) continue;
    const [, listeners] = await redis.pubsub("NUMSUB", channelOf(run));
    if (Number(listeners) > 0) live.set(run, offer);
    // Of two that remove a run at once, one fails and the other succeeds.
    else if (await redis.hexists(RUNS, run)) await removeRun(redis, run).catch(() => {});
  }
  return live;
}

export async function removeRun(redis: Redis, run: string): Promise<void> {
  const queue = new Queue(run, {
    connection: redis,
    prefix: PREFIX,
    skipMetasUpdate: true,
    skipVersionCheck: true,
  });
  queue.on("error", () => {});
  try {
    await queue.obliterate({ force: true });
    await redis.hdel(RUNS, run);
  } finally {
    await queue.close();
  }
}
