/** Which of a log's jobs count, and what the user should know of the others. */
import { sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { counted, foldName, grouped, listed, quoted } from "../../support/text.js";
import { type CellValue, isUnknown } from "../cells/cell.js";
import { DAY, isoText, stampOf } from "../cells/dates.js";
import { lengthOf } from "../cells/lengths.js";
import { firstColumn, skipRows, type TraceColumn, type TraceTable } from "../table/table.js";
import { instantsOf } from "./times.js";

/** Applies --partition, --from and --to. `round` has the time from which each job counts. */
export function selectJobs(table: TraceTable, round: TraceColumn): void {
  const { partition, from, to } = table.options;
  if (partition !== undefined) keepPartition(table, partition);
  if (from === undefined && to === undefined) return;
  const { times, isRelative } = instantsOf(table, [round]);
  const first = from === undefined ? -Infinity : instantOf(table, "from", from, isRelative);
  const end = to === undefined ? Infinity : instantOf(table, "to", to, isRelative);
  skipRows(table, "outside --from and --to", (row) => times[0][row] < first || times[0][row] >= end);
  if (table.lines.length === 0)
    throw new InputError(`${table.name} has no job in the time that --from and --to leave. Widen it.`);
}

export function partitionColumn(table: TraceTable): TraceColumn | undefined {
  return firstColumn(table, "Partition", "queue");
}

function keepPartition(table: TraceTable, partition: string): void {
  const column = partitionColumn(table);
  if (!column)
    throw new InputError(
      `${table.name} has no column named Partition. Export it with one, or leave out --partition.`,
    );
  // A job that has not started lists every partition that it may run in.
  const isIn = (cell: CellValue): boolean => foldName(String(cell)).split(",").includes(foldName(partition));
  const present = [...new Set(column.cells)];
  const wanted = new Set(present.filter(isIn));
  if (wanted.size === 0)
    throw new InputError(
      `${table.name} has no job in partition ${quoted(partition)}. Its partitions are: ${listed(present.map(String).filter(Boolean)) || "none"}.`,
    );
  skipRows(table, "of other partitions", (row) => !wanted.has(column.cells[row]));
}

function instantOf(table: TraceTable, flag: string, text: string, isRelative: boolean): number {
  const stamp = /^\d{4}/.test(text) ? stampOf(text) : undefined;
  const date =
    stamp && !stamp.isAmbiguous ? stamp.days["year-first"] + stamp.time - (stamp.offset ?? 0) : Number.NaN;
  const instant = isRelative ? lengthOf(text) : date;
  if (Number.isFinite(instant)) return instant;
  const remedy = isRelative
    ? `${table.name} has no dates, so give a time since its start, such as 30d`
    : "Write a date such as 2024-01-31, or a time such as 2024-01-31T14:00";
  throw new InputError(`--${flag} cannot be ${quoted(text)}. ${remedy}.`);
}

/** Counts by user the jobs of a Slurm log that never ran, and counts those that had not ended. */
export function noteUnfinished(table: TraceTable): void {
  if (table.format !== "sacct") return;
  const [id, user, start, end, elapsed, state] = [
    ["JobID"],
    ["User", "Account"],
    ["Start"],
    ["End"],
    ["Elapsed", "ElapsedRaw"],
    ["State"],
  ].map((names) => firstColumn(table, ...names)?.cells);
  const neverRan = new Map<CellValue, number>();
  let running = 0;
  for (const row of table.lines.keys()) {
    // Some versions give a job that was cancelled in the queue that time as its start.
    const isEmpty =
      /^[0:]+$/.test(String(elapsed?.[row])) && (!start || /^CANCELLED/.test(String(state?.[row])));
    const hasStarted = !isEmpty && !(start && isUnknown(start[row]));
    const owner = user?.[row] ?? "an unknown user";
    if (!hasStarted) neverRan.set(owner, (neverRan.get(owner) ?? 0) + tasksIn(String(id?.[row])));
    else if (state ? /^(RUNNING|SUSPENDED)/.test(String(state[row])) : end && isUnknown(end[row])) running++;
  }
  const owners = [...neverRan]
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${grouped(count)} by ${name}`);
  if (neverRan.size > 0)
    table.notes.push(
      `Warning: ${counted(sum([...neverRan.values()]), "job")} never ran (${listed(owners, 5)}). ` +
        "The log does not say how much they needed, so that need is in no figure.",
    );
  if (running > 0) table.notes.push(`${counted(running, "job")} had not ended when the log was written.`);
}

/** The waiting tasks of an array share a row, such as `17_[1-50]` or `17_[1,5-99:2%10]`. */
function tasksIn(id: string): number {
  const ranges = /_\[([\d,:-]+)/.exec(id)?.[1].split(",").filter(Boolean) ?? ["0"];
  return sum(
    ranges.map((range) => {
      const [first, last = first, step = 1] = range.split(/[-:]/).filter(Boolean).map(Number);
      return Math.floor((last - first) / step) + 1;
    }),
  );
}

/**
 * Warns if a few jobs came long before all the others, as those do that `sacct -S` selects for their end. It gives the
 * time at which the others begin. Times are in milliseconds.
 */
export function noteStragglers(table: TraceTable, times: ArrayLike<number>, isRelative: boolean): number {
  const sorted = Float64Array.from(times).sort();
  const last = sorted[sorted.length - 1];
  const most = Math.min(Math.ceil(sorted.length / 100), sorted.length - 2);
  for (let early = most; early > 0; early--) {
    const begin = sorted[early];
    const lead = begin - sorted[0];
    if (lead <= Math.max(last - begin, 14 * DAY) || begin - sorted[early - 1] < lead / early) continue;
    const day = Math.floor(begin / DAY);
    table.notes.push(
      `Warning: ${counted(early, "job")} came up to ${counted(Math.round(lead / DAY), "day")} before all the others, which stretches the log. ` +
        `Give --from ${isRelative ? `${day}d` : isoText(day * DAY)} to leave ${early > 1 ? "them" : "it"} out.`,
    );
    return begin;
  }
  return sorted[0];
}
