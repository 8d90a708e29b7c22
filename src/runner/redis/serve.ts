import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { mergeMap, Subject } from "rxjs";
import { messageOf, type Notify, RunError } from "../../support/errors.js";
import { recordOf } from "../../support/json.js";
import { counted } from "../../support/text.js";
import type { Dispatcher } from "../dispatcher.js";
import type { OpenRunner } from "../executor.js";
import { type Fingerprint, mismatches } from "../log/fingerprint.js";
import { type Heartbeat, Offer } from "./protocol.js";
import { channelOf, liveRuns } from "./runs.js";
import { isDenial, Server } from "./server.js";
import { Service, type TakeTurn } from "./service.js";

const POLL_MS = 300;
const RECONNECT_MS = 1000;
const SELF = { id: randomUUID(), host: hostname() };

interface WorkerOptions {
  url: string;
  dispatcher: Dispatcher;
  openRunner: OpenRunner;
  /** Fingerprints the files as they are now, since each run's child processes load them anew. */
  fingerprint(): Fingerprint;
  /** How many units to work on at once, over all runs. */
  jobs: number;
  notify: Notify;
  signal: AbortSignal;
}

/** Serves every run on a Redis server that has this worker's version, plug-ins and model, until the signal. */
export async function serve(options: WorkerOptions): Promise<void> {
  const { url, fingerprint, jobs, notify, signal } = options;
  const server = new Server(url);
  // This fails at once if a model cannot be read, and not later when a run needs it.
  fingerprint();
  let redis: Redis | undefined = await server.connect().catch((error: unknown) => {
    throw server.unreachable(error);
  });
  const stopIfDenied = (error: unknown): undefined => {
    if (isDenial(error)) throw new RunError(server.denial(error));
  };
  while (redis) {
    notify(`Serving Redis at ${server.name} with ${counted(jobs, "process", "processes")}.`);
    try {
      await serveRuns(server, redis, options);
    } catch (error) {
      stopIfDenied(error);
      notify(`Lost Redis at ${server.name}: ${server.reasonOf(error)}. Trying again.`);
    } finally {
      redis.disconnect();
    }
    redis = undefined;
    while (!redis && (await pause(RECONNECT_MS, signal))) redis = await server.connect().catch(stopIfDenied);
  }
}

async function serveRuns(server: Server, redis: Redis, options: WorkerOptions): Promise<void> {
  const { dispatcher, openRunner, fingerprint, jobs, notify, signal } = options;
  const turns = new Subject<() => Promise<void>>();
  turns.pipe(mergeMap((task) => task(), jobs)).subscribe();
  const takeTurn: TakeTurn = (task) => turns.next(task);
  const known = new Map<string, { heartbeat: Heartbeat; service?: Service }>();

  const meet = async (run: string, offer: string): Promise<void> => {
    const refusal = refusalOf(offer, fingerprint);
    const service =
      refusal === undefined
        ? new Service(redis, run, offer, dispatcher, await openRunner(jobs), takeTurn)
        : undefined;
    known.set(run, { heartbeat: { ...SELF, width: service ? jobs : 0, refusal }, service });
    notify(service ? `Joined run ${nameOf(run)}.` : `Refused run ${nameOf(run)}: ${refusal}.`);
  };
  const leave = async (run: string): Promise<void> => {
    const service = known.get(run)?.service;
    known.delete(run);
    await service?.close();
    if (service) notify(`Left run ${nameOf(run)} after ${counted(service.served, "unit")}.`);
  };

  try {
    do {
      const live = await liveRuns(redis);
      for (const run of known.keys()) if (!live.has(run)) await leave(run);
      for (const [run, offer] of live) if (!known.has(run)) await meet(run, offer);
      for (const [run, { heartbeat, service }] of known) {
        const fault = service?.fault;
        const refusal = isDenial(fault) ? { width: 0, refusal: server.reasonOf(fault) } : {};
        await redis.publish(channelOf(run), JSON.stringify({ ...heartbeat, ...refusal }));
        if (fault) throw fault;
      }
    } while (await pause(POLL_MS, signal));
  } finally {
    await Promise.all([...known.keys()].map(leave));
  }
}

function refusalOf(text: string, fingerprint: () => Fingerprint): string | undefined {
  const offer = Offer.safeParse(recordOf(text)).data;
  if (!offer) return "it was made by another version of sama-arena";
  try {
    const phrases = mismatches(offer.fingerprint, fingerprint(), "in the run", "on the worker");
    return phrases.length > 0 ? phrases.join("; ") : undefined;
  } catch (error) {
    return messageOf(error).replace(/\.$/, "");
  }
}

function nameOf(run: string): string {
  return run.slice(0, 8);
}

/** Waits, and returns false if the signal cut the wait short. */
function pause(milliseconds: number, signal: AbortSignal): Promise<boolean> {
  return sleep(milliseconds, true, { signal }).catch(() => false);
}
