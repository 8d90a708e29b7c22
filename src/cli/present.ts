import { catchError, filter, lastValueFrom, map, of, Subject, takeUntil, tap } from "rxjs";
import type { Executor, WorkOptions } from "../runner/executor.js";
import { type Failure, IncompleteRun } from "../runner/failures.js";
import { type Job, type JobEvent, milestoneOf } from "../runner/job.js";
import { notify } from "../support/messages.js";
import { plainLines } from "../support/text.js";
import type { Board } from "../ui/dashboard/board.js";
import { Progress } from "../ui/dashboard/progress.js";
import { Screen } from "../ui/dashboard/screen.js";
import { DashboardState } from "../ui/dashboard/state.js";
import { incompleteLines } from "../ui/tables/incomplete.js";
import { EXIT, Interrupted, onInterrupt, setStatus } from "./exit.js";
import { printJson, printLines } from "./print.js";

export interface Presentation<Settings, Summary> {
  board: Board<Settings, Summary>;
  /** The result as plain text. It is also given the summary of an interrupted job. */
  table(settings: Settings, summary: Summary): string[];
}

/** Without a dashboard, a long job says how far it is this often. */
const PROGRESS_EVERY_MS = 15_000;

/** Performs a job before the user's eyes, and prints its result. If only some results fail, it gives the others. */
export async function present<Settings extends { notes: string[] }, Summary>(
  executor: Executor,
  job: Job<Settings, Summary>,
  options: WorkOptions,
  { board, table }: Presentation<Settings, Summary>,
  json = false,
): Promise<Summary> {
  const { command, settings } = job;
  for (const note of settings.notes) notify(note);
  const isWatched = !json && process.stdout.isTTY && process.stderr.isTTY && process.env.TERM !== "dumb";
  const progress = new Progress(job.size);
  const failures: Failure[] = [];
  const summarySoFar = (): Summary => job.summary(false, failures);
  const live = isWatched
    ? new DashboardState(board, { command, settings, progress, summarySoFar })
    : undefined;
  const quit = new Subject<void>();
  const stopListening = onInterrupt(() => quit.next());
  const screen = live && new Screen(live, () => quit.next());
  const timer = live ? undefined : setInterval(() => notify(`${progress.percent} done`), PROGRESS_EVERY_MS);
  const events = executor.execute(job, { ...options, paused: live?.held }, notify).pipe(
    catchError((error: unknown) => {
      if (!(error instanceof IncompleteRun)) throw error;
      setStatus(EXIT.broken);
      return of({ type: "summary", summary: error.summary as Summary });
    }),
    tap((event) => live?.onEvent(event)),
    map(milestoneOf<Settings, Summary>),
    filter((event) => event !== undefined),
    tap((event) => {
      if (event.type === "failure") failures.push(event.failure);
      if (event.type === "progress") progress.onUnits(event.done, event.total);
      if (event.type === "partial") progress.onPartial(event.share);
    }),
    takeUntil(quit),
  );
  let last: JobEvent<Settings, Summary> | undefined;
  try {
    last = await lastValueFrom(events, { defaultValue: undefined });
  } finally {
    clearInterval(timer);
    screen?.close();
  }
  const print = (summary: Summary): void =>
    printLines([...table(settings, summary), ...incompleteLines(failures)]);
  for (const { message } of failures) process.stderr.write(`error: ${plainLines(message)}\n`);
  if (last?.type === "summary") {
    if (json) printJson(last.summary);
    else print(last.summary);
    // After an interruption the listeners stay, since `timeout` and npm pass one signal on twice.
    stopListening();
    return last.summary;
  }
  if (!json && progress.hasResults) print(job.summary(true, failures));
  const advice = options.log === undefined ? "" : " Add --resume to the same command to go on.";
  process.stderr.write(`Stopped at ${progress.percent}.${advice}\n`);
  throw new Interrupted();
}
