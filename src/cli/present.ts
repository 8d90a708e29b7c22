import { catchError, filter, lastValueFrom, map, of, Subject, takeUntil, tap } from "rxjs";
import {
  documentOf,
  type LoggedSettings,
  type Reporter,
  unfinishedDocumentOf,
} from "../commands/base/reporter.js";
import { type Extensions, extensionFlags } from "../plugins/extensions.js";
import type { Executor, WorkOptions } from "../runner/executor.js";
import { type Failure, IncompleteRun } from "../runner/failures.js";
import { type Job, type JobEvent, milestoneOf } from "../runner/job.js";
import { notify } from "../support/messages.js";
import { plainLines } from "../support/text.js";
import { Progress } from "../ui/dashboard/progress.js";
import { Screen } from "../ui/dashboard/screen.js";
import { DashboardState } from "../ui/dashboard/state.js";
import { printJson, printLines } from "../ui/print.js";
import { textOf } from "../ui/text/text.js";
import { EXIT, onInterrupt, setStatus } from "./exit.js";

/** Without a dashboard, a long job says how far it is this often. */
const PROGRESS_EVERY_MS = 15_000;

/**
 * Performs a job before the user's eyes, and prints its result. If only some results fail, it gives the others. If the
 * user stops it, it prints what there is, and gives nothing.
 */
export async function present<Settings extends LoggedSettings, Summary extends object>(
  executor: Executor,
  job: Job<Settings, Summary>,
  reporter: Reporter,
  options: WorkOptions & Extensions,
  json = false,
): Promise<Summary | undefined> {
  const { command, settings } = job;
  for (const note of settings.notes) notify(note);
  const isWatched = !json && process.stdout.isTTY && process.stderr.isTTY && process.env.TERM !== "dumb";
  const progress = new Progress(job.size);
  const failures: Failure[] = [];
  const summarySoFar = (): Summary => job.summary(false, failures);
  const live = isWatched
    ? new DashboardState(reporter.board(), { command, settings, progress, summarySoFar })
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
  const result = { settings, failures, extensions: extensionFlags(options) };
  for (const { message } of failures) process.stderr.write(`error: ${plainLines(message)}\n`);
  if (last?.type === "summary") {
    if (json) printJson(last.summary);
    else printLines(textOf(documentOf(reporter, { ...result, summary: last.summary })));
    // After an interruption the listeners stay, since `timeout` and npm pass one signal on twice.
    stopListening();
    return last.summary;
  }
  const part = !json && unfinishedDocumentOf(reporter, { ...result, summary: job.summary(true, failures) });
  if (part) printLines(textOf(part));
  const advice = options.log === undefined ? "" : " Add --resume to the same command to go on.";
  process.stderr.write(`Stopped at ${progress.percent}.${advice}\n`);
  return undefined;
}
