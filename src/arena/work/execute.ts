import { filter, firstValueFrom, lastValueFrom, map, Observable, type Subscriber } from "rxjs";
import type { Extensions } from "../container.js";
import { BARRIER, type Job, type JobEvent, type Runner } from "./job.js";
import { Log, type LogOptions } from "./log.js";
import { localRunner } from "./pool.js";
import type { Entry } from "./tasks.js";

/** Where and how the work is done. None of it but the extensions can change a result. */
export interface WorkOptions extends Extensions, LogOptions {
  /** Child processes to use. By default one for each core. */
  jobs?: number;
  /** Queue the work on this Redis server, for workers on any machine. */
  redis?: string;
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
    makeJob()
      .then((job) => conduct(job, options, subscriber))
      .then(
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

async function conduct<Settings, Summary>(
  job: Job<Settings, Summary>,
  options: WorkOptions,
  subscriber: Subscriber<JobEvent<Settings, Summary>>,
): Promise<void> {
  const log = options.log === undefined ? undefined : await Log.open(options.log, job.command, job.settings);
  const runner = await localRunner(options, options.jobs);
  subscriber.add(() => void runner.close());
  try {
    subscriber.next({ type: "start", command: job.command, settings: job.settings });
    let done = 0;
    for await (const entries of resultsInOrder(job, runner, log)) {
      if (options.paused) await firstValueFrom(options.paused.pipe(filter((isPaused) => !isPaused)));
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
    const summary = job.summary(true);
    log?.finish(summary);
    subscriber.next({ type: "summary", summary });
  } finally {
    await runner.close();
    log?.close();
  }
}

async function* resultsInOrder(
  job: Job<unknown, unknown>,
  runner: Runner,
  log: Log | undefined,
): AsyncGenerator<Entry[]> {
  const inHand: Promise<Entry[]>[] = [];
  let index = 0;
  for (const unit of job.units()) {
    if (unit === BARRIER) {
      yield* inHand.splice(0);
      continue;
    }
    const position = index++;
    const result = runner.perform(unit).then((entries) => {
      log?.record(position, entries);
      return entries;
    });
    // A failure is met when its turn comes.
    result.catch(() => {});
    inHand.push(result);
    if (inHand.length >= LOOKAHEAD * runner.width) yield* inHand.splice(0, 1);
  }
  yield* inHand;
}
