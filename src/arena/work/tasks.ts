import { performHunt } from "../audit/hunt.js";
import { performShrink } from "../audit/shrink.js";
import { performAudit } from "../audit/task.js";
import type { Arena } from "../container.js";
import { performLies, performWitness } from "../paper/lies.js";
import { performWelfare } from "../paper/welfare.js";
import { performRun } from "../run/task.js";
import { performPoint } from "../sweep/task.js";
import { performTournament } from "../tournament/task.js";

/** Each task turns a unit, which is plain data, into log entries. Its result depends on nothing else. */
const TASKS = {
  run: performRun,
  audit: performAudit,
  hunt: performHunt,
  witness: performShrink,
  tournament: performTournament,
  sweep: performPoint,
  "paper-welfare": performWelfare,
  "paper-lies": performLies,
  "paper-witness": performWitness,
};

type Task = (typeof TASKS)[keyof typeof TASKS];

export type Unit = Parameters<Task>[0];

/** Entries must survive JSON unchanged, so that a resumed run folds the same numbers. */
export type Entry = Awaited<ReturnType<Task>>[number];

export function perform(unit: Unit, arena: Arena): Promise<Entry[]> {
  const task = TASKS[unit.task] as (unit: Unit, arena: Arena) => Promise<Entry[]>;
  return task(unit, arena);
}
