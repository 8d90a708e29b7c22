import { availableParallelism } from "node:os";
import { filter, find, lastValueFrom, map, Observable, type Subscriber, type Subscription } from "rxjs";
import { InputError } from "../../market/errors.js";
import type { Extensions } from "../container.js";
import { BARRIER, type Job, type JobEvent, type Runner } from "./job.js";
import { Log } from "./log.js";
import { localRunner } from "./pool.js";
import type { Entry } from "./tasks.js";

/** Where and how the work is done. None of it but the extensions can change a result. */
export interface WorkOptions extends Extensions {
  /** Child processes to use. By default one for each core. */
  jobs?: number;
  /** A JSON Lines file to write as the work goes. */
  log?: string;
  /** Continue from that file, repeating no finished work. */
  resume?: boolean;
  /**
   * Queue the work on the Redis server at this URL, for workers on any machine. `notify` hears of workers that
   * come, go, refuse or are lacking. Without it, that comes as process warnings.
   */
  redis?: string | { url: string; notify(message: string): void };
  /** While its latest value is true, no new work is started. It must give that value on subscription. */
  paused?: Observable<boolean>;
}

/** Units in hand for each worker. Results are folded in order, so one slow unit must not idle the others. */
const LOOKAHEAD = 16;

/** Performs a job, made anew for each subscriber. Unsubscribing stops the workers. */
export function execute<Settings, Summary>(
  makeJob: () => Promise<Job<Settings, Summary>>,
  options: WorkOptions,
): Observable<JobEvent<Settings, Summary>> {
  return new Observable((subscriber) => {
    conduct(makeJob, options, subscriber).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}

export function summaryOf<Settings, Summary>(
  events: Observable<JobEvent<Settings, Summary>>,
): Promise<Summary> {
  return lastValueFrom(
    events.pipe(
      filter((event) => event.type === "summary"),
      map(({ summary }) => summary),
    ),
  );
}

function checkOptions({ jobs, log, resume }: WorkOptions): void {
  if (jobs !== undefined && !(Number.isSafeInteger(jobs) && jobs > 0))
    throw new InputError("jobs must be a whole number, 1 or more.");
  if (log !== undefined && (typeof log !== "string" || log === ""))
    throw new InputError("log must be the name of a file.");
  if (resume !== undefined && typeof resume !== "boolean")
    throw new InputError("resume must be true or false.");
  if (resume && log === undefined) throw new InputError("--resume continues from a log. Add --log FILE.");
}

async function conduct<Settings, Summary>(
  makeJob: () => Promise<Job<Settings, Summary>>,
  options: WorkOptions,
  subscriber: Subscriber<JobEvent<Settings, Summary>>,
): Promise<void> {
  checkOptions(options);
  const job = await makeJob();
  if (subscriber.closed) return;
  const { log: file, resume = false, paused } = options;
  const log = file === undefined ? undefined : await Log.open(file, resume, job, options);
  // Abandoned work may never settle, so unsubscribing cannot leave the closing to `finally`.
  subscriber.add(() => log?.close());
  if (subscriber.closed) return;
  const unitsLeft = job.size - (log?.earlier?.units ?? 0);
  const runner = log?.earlier?.isFinished
    ? undefined
    : await runnerFor(options, unitsLeft).catch((error: unknown) => {
        log?.withdraw();
        throw error;
      });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> | undefined => (closing ??= runner?.close().catch(() => {}));
  subscriber.add(() => void close());
  try {
    subscriber.next({ type: "start", command: job.command, settings: job.settings });
    let done = 0;
    for await (const entries of resultsInOrder(job, runner, log, subscriber)) {
      if (paused) await release(paused, subscriber);
      if (subscriber.closed) return;
      job.absorb(entries);
      for (const entry of entries) subscriber.next(entry);
      subscriber.next({
        type: "progress",
        done: ++done,
        total: job.size,
        summarySoFar: () => job.summary(false),
      });
    }
    if (subscriber.closed) return;
    const summary = job.summary(true);
    log?.finish(summary);
    subscriber.next({ type: "summary", summary });
  } finally {
    log?.close();
    await close();
  }
}

async function runnerFor(options: WorkOptions, unitsLeft: number): Promise<Runner> {
  const { jobs = availableParallelism(), redis } = options;
  if (redis === undefined) return localRunner(options, Math.max(Math.min(jobs, unitsLeft), 1));
  const { RedisRunner } = await import("./redis/runner.js");
  const { url, notify } = typeof redis === "string" ? { url: redis, notify: warn } : redis;
  return RedisRunner.open(url, options, notify);
}

function warn(message: string): void {
  process.emitWarning(message.replace(/\p{Cc}/gu, " "), "SamaArena");
}

/** Resolves once the pause is over, or nobody is listening. */
function release(paused: Observable<boolean>, owner: Subscription): Promise<void> {
  return new Promise((resolve, reject) => {
    const waiting = paused.pipe(find((isPaused) => !isPaused)).subscribe({ error: reject });
    waiting.add(resolve);
    owner.add(waiting);
  });
}

/** Without a runner, every unit has to be in the log. */
async function* resultsInOrder(
  job: Job<unknown, unknown>,
  runner: Runner | undefined,
  log: Log | undefined,
  owner: Subscription,
): AsyncGenerator<Entry[]> {
  const inHand: (Entry[] | Promise<Entry[]>)[] = [];
  let index = 0;
  for (const unit of job.units()) {
    if (owner.closed) return;
    if (unit === BARRIER) {
      yield* inHand.splice(0);
      continue;
    }
    const position = index++;
    if (log?.earlier && (!runner || log.earlier.has(position))) {
      inHand.push(await log.earlier.entriesOf(position, unit));
    } else if (runner) {
      const result = runner.perform(unit).then((entries) => {
        log?.record(position, unit, entries);
        return entries;
      });
      // A failure is met when its turn comes.
      result.catch(() => {});
      inHand.push(result);
    }
    while (inHand.length >= LOOKAHEAD * (runner?.width ?? 1)) yield* inHand.splice(0, 1);
  }
  yield* inHand;
}
