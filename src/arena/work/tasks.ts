import { performHunt } from "../audit/hunt.js";
import { performShrink } from "../audit/shrink.js";
import { performAudit } from "../audit/task.js";
import type { Arena } from "../container.js";
import { PAPER_TASKS } from "../paper/tasks.js";
import { performRun } from "../run/task.js";
import { TOURNAMENT_TASKS } from "../tournament/tasks.js";

/** Each task turns a unit, which is plain data, into log entries. Its result depends on nothing else. */
const TASKS = {
  run: performRun,
  audit: performAudit,
  hunt: performHunt,
  witness: performShrink,
  ...TOURNAMENT_TASKS,
  ...PAPER_TASKS,
};

type Task = (typeof TASKS)[keyof typeof TASKS];

export type Unit = Parameters<Task>[0];

/** Entries must survive JSON unchanged, so that a resumed run folds the same numbers. */
export type Entry = Awaited<ReturnType<Task>>[number];

export function perform(unit: Unit, arena: Arena): Promise<Entry[]> {
  const task = TASKS[unit.task] as (unit: Unit, arena: Arena) => Promise<Entry[]>;
  return task(unit, arena);
}
