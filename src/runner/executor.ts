import { setImmediate } from "node:timers/promises";
import {
  filter,
  find,
  Observable,
  of,
  ReplaySubject,
  type Subscriber,
  type Subscription,
  takeUntil,
  tap,
} from "rxjs";
import { InputError, type Notify } from "../support/errors.js";
import { defaultJobs } from "../support/parallelism.js";
import { plain } from "../support/text.js";
import { Failures, IncompleteRun } from "./failures.js";
import { BARRIER, type Job, type JobEvent } from "./job.js";
import { Log } from "./log/log.js";
import type { Provenance } from "./log/same-run.js";
import type { Entry, Runner, Unit } from "./task.js";

/** Where and how the work is done. None of it can change a result. */
export interface WorkOptions {
  /** Child processes to use. By default one for each core, within a container's limits. */
  jobs?: number;
  /** A JSON Lines file to write as the work goes. */
  log?: string;
  /** Continue from that file, repeating no finished work. `episodes` may be more than it has. */
  resume?: boolean;
  /**
   * Queue the work on the Redis server at this URL, for workers on any machine. `notify` is told of workers that
   * come, go, refuse or are lacking. Without it, that comes as process warnings.
   */
  redis?: string | { url: string; notify(message: string): void };
  /** While its latest value is true, no new work is started. It must give that value on subscription. */
  paused?: Observable<boolean>;
}

/** Where notices go unless they are asked for. */
export const warn: Notify = (message) => process.emitWarning(plain(message), "SamaArena");

/** Opens a runner that needs no more than `width` processes. */
export type OpenRunner = (width: number) => Promise<Runner>;

/** Units in hand for each worker. Results are folded in order, so one slow unit must not idle the others. */
const LOOKAHEAD = 16;

/** Performs jobs. It schedules their units, logs the results, and passes them on in the units' order. */
export class Executor {
  constructor(
    private readonly openRunner: OpenRunner,
    private readonly provenance: () => Provenance,
  ) {}

  /** Unsubscribing stops the workers. A job can be performed only once. */
  execute<Settings, Summary, OwnUnit extends Unit, OwnEntry extends Entry>(
    job: Job<Settings, Summary, OwnUnit, OwnEntry>,
    options: WorkOptions,
    notify: Notify = warn,
  ): Observable<JobEvent<Settings, Summary, OwnEntry>> {
    return new Observable((subscriber) => {
      this.drive(job, options, notify, subscriber).then(
        () => subscriber.complete(),
        (error: unknown) => subscriber.error(error),
      );
    });
  }

  private async drive(
    job: Job<unknown, unknown>,
    options: WorkOptions,
    notify: Notify,
    subscriber: Subscriber<unknown>,
  ): Promise<void> {
    await checkOptions(options);
    if (subscriber.closed) return;
    const { log: file, resume = false, paused, jobs = defaultJobs() } = options;
    const { command, settings, followEpisodes } = job;
    const log =
      file === undefined
        ? undefined
        : await Log.open(file, resume, { command, settings, followEpisodes, ...this.provenance() }, notify);
    // Abandoned work may never settle, so unsubscribing cannot leave the closing to `finally`.
    subscriber.add(() => log?.close());
    if (subscriber.closed) return;
    const width = Math.max(Math.min(jobs, job.size - (log?.earlier?.positions.size ?? 0)), 1);
    let runner: Runner | undefined;
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> | undefined => (closing ??= runner?.close().catch(() => {}));
    const open = async (): Promise<Runner> => (runner ??= await this.openRunner(width));
    // A finished log seldom needs a worker, so then none is started until a unit is found lacking.
    if (!log?.earlier?.isFinished)
      await open().catch((error: unknown) => {
        log?.withdraw();
        throw error;
      });
    subscriber.add(() => void close());
    try {
      subscriber.next({ type: "start", command, settings });
      const failures = new Failures(job.scopes);
      failures.added.subscribe((failure) => subscriber.next({ type: "failure", failure }));
      let done = 0;
      for await (const [unit, batches] of unitsInOrder(job, open, log, failures, subscriber)) {
        if (paused) await resumption(paused, subscriber);
        if (subscriber.closed) return;
        const entries: Entry[] = [];
        const pass = (batch: Entry[]): void => {
          for (const entry of batch) subscriber.next(entry);
          for (const entry of logged(job, batch)) entries.push(entry);
        };
        if (!failures.covers(unit))
          await batches.forEach(pass).catch((error: unknown) => failures.add(unit, error));
        if (subscriber.closed) return;
        if (!failures.covers(unit)) job.accumulate(entries, unit);
        subscriber.next({
          type: "progress",
          done: ++done,
          total: job.size,
          summarySoFar: () => job.summary(false),
        });
      }
      if (subscriber.closed) return;
      const summary = job.summary(true, failures.list);
      if (failures.list.length > 0)
        throw new IncompleteRun({ ...(summary as object), failures: failures.list });
      log?.finish(summary);
      subscriber.next({ type: "summary", summary });
    } finally {
      log?.close();
      await close();
    }
  }
}

async function checkOptions({ jobs, log, resume }: WorkOptions): Promise<void> {
  if (jobs !== undefined && !(Number.isSafeInteger(jobs) && jobs > 0))
    throw new InputError("jobs must be a whole number, 1 or more.");
  if (log !== undefined && (typeof log !== "string" || log === ""))
    throw new InputError("log must be the name of a file.");
  if (resume !== undefined && typeof resume !== "boolean")
    throw new InputError("resume must be true or false.");
  if (resume && log === undefined) throw new InputError("--resume continues from a log. Add --log FILE.");
}

/** Resolves once the pause is over, or nobody is listening. */
function resumption(paused: Observable<boolean>, owner: Subscription): Promise<void> {
  return new Promise((resolve, reject) => {
    const waiting = paused.pipe(find((isPaused) => !isPaused)).subscribe({ error: reject });
    waiting.add(resolve);
    owner.add(waiting);
  });
}

function logged({ unlogged }: Job<unknown, unknown>, entries: Entry[]): Entry[] {
  return entries.filter(({ type }) => type !== "partial" && type !== unlogged?.type);
}

type Started = [unit: Unit, batches: Observable<Entry[]>];

/** Starts units ahead of their turn, and keeps what they give until it comes. */
async function* unitsInOrder(
  job: Job<unknown, unknown>,
  openRunner: () => Promise<Runner>,
  log: Log | undefined,
  failures: Failures,
  owner: Subscription,
): AsyncGenerator<Started> {
  const pending: Started[] = [];
  let index = 0;
  let isPastBarrier = false;
  let runner: Runner | undefined;
  for (const unit of job.units()) {
    if (owner.closed) return;
    if (unit === BARRIER) {
      yield* pending.splice(0);
      isPastBarrier = true;
      continue;
    }
    const position = index++;
    // Which units follow a barrier depends on results, and some of those may have failed when the log was written.
    const isValid = (entries: unknown[]): boolean => !job.isOutdated?.(entries as Entry[], unit);
    const entries = failures.covers(unit)
      ? []
      : (log?.recall(position, unit, isPastBarrier, isValid) as Entry[] | undefined);
    if (entries) {
      pending.push([unit, of(job.unlogged?.restore(entries) ?? entries)]);
      // Signals are heard only between turns of the event loop.
      await setImmediate();
    } else {
      runner ??= await openRunner();
      if (owner.closed) return;
      const [kept, result]: [ReplaySubject<Entry[]>, Entry[][]] = [new ReplaySubject(), []];
      const record = tap<Entry[]>({
        next: (batch) => result.push(logged(job, batch)),
        complete: () => log?.record(position, unit, result.flat()),
      });
      const givenUp = failures.added.pipe(filter(() => failures.covers(unit)));
      runner.perform(unit).pipe(record, takeUntil(givenUp)).subscribe(kept);
      pending.push([unit, kept]);
    }
    while (pending.length >= LOOKAHEAD * (runner?.width ?? 1)) yield* pending.splice(0, 1);
  }
  yield* pending;
}
