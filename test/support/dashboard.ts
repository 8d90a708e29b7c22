import { stripVTControlCharacters } from "node:util";
import { BARRIER } from "../../dist/runner/job.js";
import { Progress } from "../../dist/ui/dashboard/progress.js";
import { render } from "../../dist/ui/dashboard/render.js";
import { DashboardState } from "../../dist/ui/dashboard/state.js";
import { perform } from "./jobs.js";

/** A dashboard on a job, before any event. */
export function watch(board, job) {
  const { command, settings, size } = job;
  const summarySoFar = () => job.summary(false, []);
  return new DashboardState(board, { command, settings, progress: new Progress(size), summarySoFar });
}

/** Performs a job's first `count` units in this process. Gives a dashboard that has seen them, and their entries. */
export async function watched(board, pending, count = Infinity) {
  const job = await pending;
  const [live, all] = [watch(board, job), []];
  let done = 0;
  for (const unit of job.units()) {
    if (unit === BARRIER || done >= count) continue;
    const entries = await perform(unit);
    job.accumulate(entries, unit);
    for (const event of [...entries, { type: "progress", done: ++done }]) live.onEvent(event);
    all.push(...entries);
  }
  return { live, job, entries: all };
}

/** The rows that ink draws on a terminal of this size, without their styles. */
export function linesOf(live, width, height) {
  return render(live.frame({ width, height }, true), 1).map(stripVTControlCharacters);
}
