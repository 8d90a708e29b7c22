import { catchError, filter, fromEvent, lastValueFrom, map, merge, of, Subject, takeUntil, tap } from "rxjs";
import { Registry } from "../arena/registry.js";
import { createContainer } from "../container.js";
import type { Extensions } from "../plugins/extensions.js";
import { Executor, type WorkOptions } from "../runner/executor.js";
import { type Failure, IncompleteRun } from "../runner/failures.js";
import { type Job, type JobEvent, milestoneOf } from "../runner/job.js";
import { plain, plainLines } from "../support/text.js";
import type { Board } from "../ui/dashboard/board.js";
import { openDashboard } from "../ui/dashboard/screen.js";
import { DashboardState } from "../ui/dashboard/state.js";
import { incompleteLines } from "../ui/tables/incomplete.js";
import { EXIT, Interrupted, setStatus } from "./exit.js";
import { printJson, printLines } from "./print.js";
import { notify } from "./work-flags.js";

interface Presentation<Settings, Summary> {
  board: Board<Settings, Summary>;
  /** The result as plain text. It is also given the summary of an interrupted job. */
  table(settings: Settings, summary: Summary): string[];
  json?: boolean;
}

/** Work that ends sooner than this is not worth loading the dashboard for. */
const DASHBOARD_DELAY_MS = 100;
/** Without a dashboard, a long job says how far it is this often. */
const PROGRESS_EVERY_MS = 15_000;

/** Performs a job before the user's eyes, and prints its result. If only some results fail, it gives the others. */
export async function present<Settings extends { notes: string[] }, Summary>(
  executor: Executor,
  job: Job<Settings, Summary>,
  options: WorkOptions,
  { board, table, json }: Presentation<Settings, Summary>,
): Promise<Summary> {
  for (const note of job.settings.notes) process.stderr.write(`${plain(note)}\n`);
  const isWatched = !json && process.stdout.isTTY && process.stderr.isTTY && process.env.TERM !== "dumb";
  const live = new DashboardState(board);
  const quit = new Subject<void>();
  let [done, progress] = [0, "0%"];
  const failures: Failure[] = [];
  let closeDashboard: Promise<() => void> | undefined;
  const timer = isWatched
    ? setTimeout(() => {
        closeDashboard = openDashboard(live, () => quit.next());
      }, DASHBOARD_DELAY_MS)
    : setInterval(() => process.stderr.write(`${progress} done\n`), PROGRESS_EVERY_MS);
  const events = executor
    .execute(job, { ...options, paused: isWatched ? live.held : undefined }, notify)
    .pipe(
      catchError((error: unknown) => {
        if (!(error instanceof IncompleteRun)) throw error;
        setStatus(EXIT.broken);
        return of({ type: "summary", summary: error.summary as Summary });
      }),
      tap((event) => isWatched && live.onEvent(event)),
      map(milestoneOf<Settings, Summary>),
      filter((event) => event !== undefined),
      tap((event) => {
        if (event.type === "failure") failures.push(event.failure);
        if (event.type === "progress") done = event.done;
        progress = `${Math.floor((100 * (done + (event.type === "partial" ? event.share : 0))) / job.size)}%`;
      }),
      takeUntil(merge(quit, ...["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => fromEvent(process, signal)))),
    );
  let last: JobEvent<Settings, Summary> | undefined;
  try {
    last = await lastValueFrom(events, { defaultValue: undefined });
  } finally {
    clearTimeout(timer);
    (await closeDashboard)?.();
  }
  const print = (summary: Summary): void =>
    printLines([...table(job.settings, summary), ...incompleteLines(failures)]);
  for (const { message } of failures) process.stderr.write(`error: ${plainLines(message)}\n`);
  if (last?.type === "summary") {
    if (json) printJson(last.summary);
    else print(last.summary);
    return last.summary;
  }
  if (!json && done > 0) print(job.summary(true, failures));
  const advice = options.log === undefined ? "" : " Add --resume to the same command to go on.";
  process.stderr.write(`Stopped at ${progress}.${advice}\n`);
  throw new Interrupted();
}

/** What a long command needs from the container. */
export async function servicesFor(
  options: WorkOptions & Extensions,
): Promise<{ registry: Registry; executor: Executor }> {
  const container = await createContainer(options);
  return { registry: container.get(Registry), executor: container.get(Executor) };
}
