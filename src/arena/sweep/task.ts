import type { Arena } from "../container.js";
import type { EpisodeEntry, FindingEntry } from "../run/entries.js";
import { performRun, type RunUnit } from "../run/task.js";

export interface PointUnit extends Omit<RunUnit, "task"> {
  task: "sweep";
  value: number;
}

/** A run's entry, with the value of the parameter that it was played at. */
type PointEntry = (EpisodeEntry | FindingEntry) & { value: number };

export async function performPoint({ value, ...unit }: PointUnit, arena: Arena): Promise<PointEntry[]> {
  return (await performRun({ ...unit, task: "run" }, arena)).map((entry) => ({ ...entry, value }));
}
