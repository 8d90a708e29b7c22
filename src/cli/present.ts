import { fromEvent, lastValueFrom, merge, Subject, takeUntil, tap } from "rxjs";
import { execute, type WorkOptions } from "../arena/work/execute.js";
import type { Job, JobEvent } from "../arena/work/job.js";
import type { Board } from "../ui/dashboard/board.js";
import { Live } from "../ui/dashboard/live.js";
import { openDashboard } from "../ui/dashboard/screen.js";
import { plain } from "../ui/plain.js";
import { Interrupted } from "./exit.js";
import { printJson, printLines } from "./print.js";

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

/** Performs a job before the user's eyes, and prints its result. */
export async function present<Settings extends { notes: string[] }, Summary>(
  job: Job<Settings, Summary>,
  options: WorkOptions,
  { board, table, json }: Presentation<Settings, Summary>,
): Promise<Summary> {
  for (const note of job.settings.notes) process.stderr.write(`${plain(note)}\n`);
  const isWatched = !json && process.stdout.isTTY && process.stderr.isTTY && process.env.TERM !== "dumb";
  const live = new Live(board);
  const quit = new Subject<void>();
  let progress = "0%";
  let closeDashboard: Promise<() => void> | undefined;
  const timer = isWatched
    ? setTimeout(() => {
        closeDashboard = openDashboard(live, () => quit.next());
      }, DASHBOARD_DELAY_MS)
    : setInterval(() => process.stderr.write(`${progress} done\n`), PROGRESS_EVERY_MS);
  const events = execute(async () => job, { ...options, paused: isWatched ? live.held : undefined }).pipe(
    tap((event) => {
      if (isWatched) live.hear(event);
      if (event.type === "progress") progress = `${Math.floor((100 * event.done) / event.total)}%`;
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
  if (last?.type === "summary") {
    if (json) printJson(last.summary);
    else printLines(table(job.settings, last.summary));
    return last.summary;
  }
  if (!json && last && last.type !== "start") printLines(table(job.settings, job.summary(true)));
  const advice = options.log === undefined ? "" : " Add --resume to the same command to go on.";
  process.stderr.write(`Stopped at ${progress}.${advice}\n`);
  throw new Interrupted();
}
