import { availableParallelism } from "node:os";
import { find, Observable, of, ReplaySubject, type Subscriber, type Subscription, tap } from "rxjs";
import { InputError } from "../support/errors.js";
import { BARRIER, type Job, type JobEvent } from "./job.js";
import { Log, type Provenance } from "./log/log.js";
import type { Entry, Runner, Unit } from "./task.js";

/** Where and how the work is done. None of it can change a result. */
export interface WorkOptions {
  /** Child processes to use. By default one for each core. */
  jobs?: number;
  /** A JSON Lines file to write as the work goes. */
  log?: string;
  /** Continue from that file, repeating no finished work. */
  resume?: boolean;
  /**
   * Queue the work on the Redis server at this URL, for workers on any machine. `notify` is told of workers that
   * come, go, refuse or are lacking. Without it, that comes as process warnings.
   */
  redis?: string | { url: string; notify(message: string): void };
  /** While its latest value is true, no new work is started. It must give that value on subscription. */
  paused?: Observable<boolean>;
}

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
  ): Observable<JobEvent<Settings, Summary, OwnEntry>> {
    return new Observable((subscriber) => {
      this.drive(job, options, subscriber).then(
        () => subscriber.complete(),
        (error: unknown) => subscriber.error(error),
      );
    });
  }

  private async drive(
    job: Job<unknown, unknown>,
    options: WorkOptions,
    subscriber: Subscriber<unknown>,
  ): Promise<void> {
    await checkOptions(options);
    if (subscriber.closed) return;
    const { log: file, resume = false, paused, jobs = availableParallelism() } = options;
    const { command, settings } = job;
    const log =
      file === undefined
        ? undefined
        : await Log.open(file, resume, { command, settings, ...this.provenance() });
    // Abandoned work may never settle, so unsubscribing cannot leave the closing to `finally`.
    subscriber.add(() => log?.close());
    if (subscriber.closed) return;
    const width = Math.max(Math.min(jobs, job.size - (log?.earlier?.units ?? 0)), 1);
    const runner = log?.earlier?.isFinished
      ? undefined
      : await this.openRunner(width).catch((error: unknown) => {
          log?.withdraw();
          throw error;
        });
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> | undefined => (closing ??= runner?.close().catch(() => {}));
    subscriber.add(() => void close());
    try {
      subscriber.next({ type: "start", command, settings });
      let done = 0;
      for await (const [unit, batches] of unitsInOrder(job, runner, log, subscriber)) {
        if (paused) await resumption(paused, subscriber);
        if (subscriber.closed) return;
        const entries: Entry[] = [];
        await batches.forEach((batch) => {
          for (const entry of batch) subscriber.next(entry);
          for (const entry of logged(job, batch)) entries.push(entry);
        });
        if (subscriber.closed) return;
        job.accumulate(entries, unit);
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

/** Starts units ahead of their turn, and keeps what they give until it comes. Without a runner, all must be in the log. */
async function* unitsInOrder(
  job: Job<unknown, unknown>,
  runner: Runner | undefined,
  log: Log | undefined,
  owner: Subscription,
): AsyncGenerator<Started> {
  const pending: Started[] = [];
  let index = 0;
  for (const unit of job.units()) {
    if (owner.closed) return;
    if (unit === BARRIER) {
      yield* pending.splice(0);
      continue;
    }
    const position = index++;
    if (log?.earlier && (!runner || log.earlier.has(position))) {
      const entries = (await log.earlier.entriesOf(position, unit)) as Entry[];
      pending.push([unit, of(job.unlogged?.restore(entries) ?? entries)]);
    } else if (runner) {
      const [kept, result]: [ReplaySubject<Entry[]>, Entry[][]] = [new ReplaySubject(), []];
      const record = tap<Entry[]>({
        next: (batch) => result.push(logged(job, batch)),
        complete: () => log?.record(position, unit, result.flat()),
      });
      runner.perform(unit).pipe(record).subscribe(kept);
      pending.push([unit, kept]);
    }
    while (pending.length >= LOOKAHEAD * (runner?.width ?? 1)) yield* pending.splice(0, 1);
  }
  yield* pending;
}
