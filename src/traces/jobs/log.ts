/** Reads a table as whole jobs. */
import { InputError } from "../../support/errors.js";
import { counted, quoted } from "../../support/text.js";
import { type CellValue, isUnknown, memoize } from "../cells/cell.js";
import { SECOND } from "../cells/dates.js";
import { amountOf, measureOf } from "../cells/units.js";
import { tresCells } from "../formats/tres.js";
import { decimalMark } from "../table/decimal.js";
import { readMembers } from "../table/names.js";
import { cellAt, skipBadRows, skipRows, type TraceColumn, type TraceTable } from "../table/table.js";
import { describeJobColumns, findJobColumns, type JobColumns, type JobLogOptions } from "./columns.js";
import { noteStragglers, noteUnfinished, partitionColumn, selectJobs } from "./select.js";
import { instantsOf, lengthsIn, skipBadLengths } from "./times.js";

/** A column for each field, with the jobs in the file's order. Times are whole seconds. */
export interface JobLog {
  ids: CellValue[];
  users: string[];
  /** Undefined if the log has none. */
  accounts?: string[];
  /** From 1970, unless the log `isRelative`. */
  eligible: Float64Array;
  /** When each really started, or NaN. */
  start: Float64Array;
  run: Float64Array;
  /** It is NaN where the log gives none, and Infinity where the job had none. */
  limit: Float64Array;
  size: Float64Array;
  /** What a second of the job is charged. */
  billing: Float64Array;
  isRelative: boolean;
  /** When the jobs begin, apart from a few that came long before. */
  begin: number;
  /** What sizes count, such as "CPU", and how many of those the log's header says that the machine has. */
  unit: string;
  capacity?: number;
  placeOf(job: number): string;
  notes: string[];
}

const MEBIBYTE = 1024 ** 2;

export function readJobLog(table: TraceTable, options: JobLogOptions): JobLog {
  const columns = findJobColumns(table, options);
  const { id, user, account, eligible, length, size, unit } = columns;
  selectJobs(table, eligible);
  noteUnfinished(table);
  const partitions = new Set(partitionColumn(table)?.cells).size;
  if (partitions > 1 && table.options.partition === undefined)
    table.notes.push(
      `The jobs of ${counted(partitions, "partition")} are played on one machine. Give --partition to audit one by itself.`,
    );
  const needed = [eligible, length, size, ...(columns.lengthIsEnd && columns.start ? [columns.start] : [])];
  skipRows(table, "with a job whose time, length or size is unknown", (row) =>
    needed.some(({ cells }) => isUnknown(cells[row])),
  );
  const numbers = readNumbers(table, columns);
  const billing = tresCells(table, "billing", "");
  const begin = noteStragglers(table, numbers.eligible, numbers.isRelative);
  const seconds = (times: ArrayLike<number>, round = Math.floor): Float64Array =>
    new Float64Array(times.length).map((_, row) => round(times[row] / SECOND));
  const namesIn = (column: TraceColumn): string[] => {
    const { names, indices } = readMembers(table, column, "agent");
    // A name that is a slice of the file's text would keep all of it in memory.
    const copies = structuredClone(names);
    return indices.map((index) => copies[index]);
  };
  const { place, lines } = table;
  const users = namesIn(user);
  return {
    ids: id?.cells ?? lines.map((_, row) => row + 1),
    users,
    accounts: account && (table.format === "swf" ? firstGroups(users, account) : namesIn(account)),
    eligible: seconds(numbers.eligible),
    start: seconds(numbers.start),
    run: seconds(numbers.run, (time) => Math.max(Math.round(time), 1)),
    limit: seconds(numbers.limit, Math.ceil),
    size: numbers.size,
    billing: numbers.size.map((amount, row) =>
      billing && billing[row] !== "" ? Number(billing[row]) : amount,
    ),
    isRelative: numbers.isRelative,
    begin: Math.floor(begin / SECOND),
    unit,
    capacity: size.name === "processors" ? table.capacity : undefined,
    placeOf: (job) => place(lines[job]),
    notes: [describeJobColumns(columns, billing !== undefined), ...new Set(table.notes)],
  };
}

/** In the Standard Workload Format, a user's account is the group of its first job. */
function firstGroups(users: string[], groups: TraceColumn): string[] | undefined {
  if (groups.cells.every(isUnknown)) return undefined;
  const firsts = new Map<string, string>();
  for (const [row, user] of users.entries())
    if (!firsts.has(user)) firsts.set(user, String(groups.cells[row]));
  return users.map((user) => firsts.get(user) || "unknown");
}

/** Times and lengths are in milliseconds. */
interface JobNumbers extends Record<"eligible" | "start" | "run" | "limit", ArrayLike<number>> {
  size: Float64Array;
  isRelative: boolean;
}

/** Skipping rows moves the others, so the reading then starts again. */
function readNumbers(table: TraceTable, columns: JobColumns): JobNumbers {
  for (;;) {
    if (table.lines.length === 0)
      throw new InputError(
        `${table.name} has no job that ran and used a ${columns.unit}. Check the columns chosen.`,
      );
    const numbers = tryNumbers(table, columns);
    if (numbers) return numbers;
  }
}

/** Undefined if it has skipped rows. */
function tryNumbers(table: TraceTable, columns: JobColumns): JobNumbers | undefined {
  const { length, lengthIsEnd, wait } = columns;
  const began = columns.start ?? columns.eligible;
  const timed = [...new Set([columns.eligible, began, ...(lengthIsEnd ? [length] : [])])];
  const { times, isRelative } = instantsOf(table, timed);
  const [eligible, started, ended] = [columns.eligible, began, length].map(
    (each) => times[timed.indexOf(each)],
  );
  const isUntimed = skipBadRows(table, (row) => {
    const bad = timed.find(({ cells }, k) => Number.isNaN(times[k][row]) && !isUnknown(cells[row]));
    return bad && `${cellAt(table, bad, row)} is not a time. Write it as 2024-01-31T14:00:00`;
  });
  if (isUntimed) return undefined;
  const run = lengthIsEnd
    ? ended.map((end, row) => end - started[row])
    : lengthsIn(table, length, columns.eligible);
  if (skipBadLengths(table, run, length, lengthIsEnd ? began : undefined)) return undefined;
  const [size, limit] = [sizesIn(table, columns.size), limitsIn(table, columns)];
  const isBad = skipBadRows(table, (row) => {
    if (!(Number.isInteger(size[row]) && size[row] >= 0))
      return `${cellAt(table, columns.size, row)} is not a whole number of 0 or more. Count sizes in a smaller unit, or correct it`;
    if (columns.limit && limit[row] < 0)
      return `${cellAt(table, columns.limit, row)} is not a time limit. Write HH:MM:SS, D-HH:MM:SS or UNLIMITED`;
    const blank = [columns.user, table.format !== "swf" && columns.account].find(
      (each) => each && each.cells[row] === "",
    );
    return blank
      ? `${table.place(table.lines[row])} has nothing in column ${quoted(blank.name)}. Fill it in`
      : undefined;
  });
  if (isBad) return undefined;
  const isEmpty = (row: number): boolean => run[row] === 0 || size[row] === 0;
  if (skipRows(table, `with a job that ran for no time or used no ${columns.unit}`, isEmpty))
    return undefined;
  const waits = wait && lengthsIn(table, wait, columns.eligible);
  const start = columns.start ? started : eligible.map((time, row) => time + (waits?.[row] ?? Number.NaN));
  return { eligible, start, run, limit, size, isRelative };
}

/** Memory is counted in whole MiB. */
function sizesIn(table: TraceTable, column: TraceColumn): Float64Array {
  const mark = decimalMark(table, [column]);
  const bytes = table.byteUnits.get(column.name);
  const read = memoize((cell) =>
    bytes || measureOf(cell)?.[1].dimension === "bytes"
      ? Math.ceil((amountOf(cell, mark) * (bytes ?? 1)) / MEBIBYTE)
      : amountOf(cell, mark),
  );
  return new Float64Array(column.cells.length).map((_, row) => read(column.cells[row]));
}

/** A limit that cannot be read is negative. */
function limitsIn(table: TraceTable, { limit, eligible }: JobColumns): number[] {
  if (!limit) return eligible.cells.map(() => Number.NaN);
  return lengthsIn(table, limit, eligible).map((length, row) => {
    const cell = String(limit.cells[row]);
    if (!Number.isNaN(length)) return length || Number.NaN;
    if (/^(unlimited|infinite)$/i.test(cell)) return Infinity;
    return isUnknown(cell) || /^(partition_limit|invalid)$/i.test(cell) ? Number.NaN : -1;
  });
}
