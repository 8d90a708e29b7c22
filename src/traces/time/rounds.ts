import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/text.js";
import { type CellValue, toAscii } from "../cells/cell.js";
import { isDate, isMonthName, isoText, monthOf, stampAt, stampOf } from "../cells/dates.js";
import { partNamed, timeRoleOf } from "../cells/headings.js";
import { isLength, lengthOf } from "../cells/lengths.js";
import { isNumber, numberOf } from "../cells/numbers.js";
import { decimalMark } from "../table/decimal.js";
import { cellAt, type TraceColumn, type TraceTable } from "../table/table.js";
import { type DescribeCell, LENGTHS, type Period, periodsOf, timesOf } from "./calendar.js";
import { compactDates, type Timed, timesInNumbers } from "./clock.js";
import { firstMonth, refuseDaysAsYears } from "./months.js";

/** Matches a word and a number, such as `Week 3` or `t12`. */
const NUMBERED = /^(\p{L}+)[ _#-]?(\d+)$/u;

export const ROUND_FORMS = "Rounds are whole numbers, or dates and times such as 2024-01-31 14:00";

export interface Rounds {
  /** Each row's round, from 0. */
  indices: number[];
  count: number;
  /** Names a round as the user knows it. */
  label: (index: number) => string;
}

export function isRound(cell: CellValue): boolean {
  return isNumber(cell) || isDate(cell) || isMonthName(cell) || (/^\d/.test(String(cell)) && isLength(cell));
}

export function isNumbered(cell: CellValue): boolean {
  return NUMBERED.test(String(cell));
}

/** The different cells of some columns, which are all written one way. */
interface Distinct {
  cells: CellValue[];
  about: DescribeCell;
  indexOf: (cell: CellValue) => number;
  /** The cells' values, unless they are dates. */
  numbers?: number[];
}

function readDistinct(table: TraceTable, columns: TraceColumn[], areTimes: boolean): Distinct {
  const indices = new Map<CellValue, number>();
  for (const { cells } of columns)
    for (const cell of cells) if (!indices.has(cell)) indices.set(cell, indices.size);
  const cells = [...indices.keys()];
  const about = (index: number): string => {
    const column = columns.find((each) => each.cells.includes(cells[index])) ?? columns[0];
    return cellAt(table, column, column.cells.indexOf(cells[index]));
  };
  const isCounted =
    !areTimes && cells.every((cell) => prefixOf(cell) !== undefined && prefixOf(cell) === prefixOf(cells[0]));
  const kinds = isCounted ? ["counted"] : cells.map(formOf);
  const yearless = cells.findIndex(
    (cell, index) => kinds[index]?.startsWith("after") && isMonthName(prefixOf(cell) ?? ""),
  );
  if (yearless >= 0) throw new InputError(`${about(yearless)} has no year. Add it, as in 2024-01-31.`);
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd >= 0) throw new InputError(`${about(odd)} is not written like ${about(0)}. ${ROUND_FORMS}.`);
  if (kinds[0] === "date") refuseDaysAsYears(cells, about);
  const numbers =
    kinds[0] === "date"
      ? undefined
      : kinds[0] === "length"
        ? cells.map(lengthOf)
        : numbersOf(table, columns, cells, about, areTimes);
  return { cells, about, numbers, indexOf: (cell) => indices.get(cell) ?? 0 };
}

/** The times in these columns, which are read together so that one date can settle the order for all. */
export function readTimes(table: TraceTable, columns: TraceColumn[]): Distinct & Timed {
  const distinct = readDistinct(table, columns, true);
  const { cells, numbers, about } = distinct;
  if (!numbers)
    return { ...distinct, stamps: cells.flatMap((cell) => stampOf(cell) ?? []), isRelative: false };
  if (isLength(cells[0])) return { ...distinct, stamps: numbers.map(stampAt), isRelative: true };
  if (!isNumber(cells[0]) || columns[0].labels)
    throw new InputError(`${about(0)} is not a date or a time. Leave out --group, --end and --duration.`);
  const stamps = table.options.clock ? undefined : compactDates(numbers);
  return {
    ...distinct,
    ...(stamps ? { stamps, isRelative: false } : timesInNumbers(table, columns[0], numbers, about)),
  };
}

/** The rounds are the different times in the column, in order. */
export function readRounds(table: TraceTable, column: TraceColumn): Rounds {
  const { group, clock } = table.options;
  const distinct =
    group || clock ? readTimes(table, [column]) : withDates(readDistinct(table, [column], false));
  const { stamps, isRelative, numbers = [], about, indexOf } = distinct;
  const times = stamps
    ? timesOf(table, stamps, about, group, group && periodsOf(table, group, isRelative).startOf)
    : inOrderOfMonths(table, column, distinct.cells, numbers, indexOf);
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  noteGaps(table, sorted);
  const positions = new Map(sorted.map((time, index) => [time, index]));
  const rounds = times.map((time) => positions.get(time) ?? 0);
  return {
    indices: column.cells.map((cell) => rounds[indexOf(cell)]),
    count: sorted.length,
    label: (index) =>
      stamps
        ? labelOf(sorted[index], { stamps, isRelative }, group)
        : (column.labels?.[sorted[index]] ?? String(distinct.cells[rounds.indexOf(index)])),
  };
}

/** Numbers that are not dates only put the rounds in order, so they need no unit. */
function withDates(distinct: Distinct): Distinct & Partial<Timed> & Pick<Timed, "isRelative"> {
  const { cells, numbers } = distinct;
  const stamps = numbers ? compactDates(numbers) : cells.flatMap((cell) => stampOf(cell) ?? []);
  return { ...distinct, stamps, isRelative: false };
}

export function labelOf(time: number, { stamps, isRelative }: Timed, group?: Period): string {
  if (isRelative) return group ? `${group} ${time / LENGTHS[group]}` : `${grouped(time / 1000)} s`;
  return isoText(time) + (stamps[0].offset !== undefined && (group ?? "hour") === "hour" ? " UTC" : "");
}

/** Months without a year may run across its end. Other numbers are in order as they are. */
function inOrderOfMonths(
  table: TraceTable,
  column: TraceColumn,
  cells: CellValue[],
  numbers: number[],
  indexOf: Distinct["indexOf"],
): number[] {
  const isMonth = (value: number): boolean => value >= 1 && value <= 12;
  if (!isMonthName(cells[0]) && !(partNamed(column.name) === "month" && numbers.every(isMonth)))
    return numbers;
  const first = firstMonth(column.cells.map((cell) => numbers[indexOf(cell)]));
  const wraps = numbers.some((month) => month < first);
  if (wraps || isMonthName(cells[0]))
    table.notes.push(
      `The months have no year, and were put in the order of the ${wraps ? "file, across a new year" : "calendar"}.`,
    );
  return numbers.map((month) => (month < first ? month + 12 : month));
}

function prefixOf(cell: CellValue): string | undefined {
  return NUMBERED.exec(String(cell))?.[1].toLowerCase();
}

function formOf(cell: CellValue): string {
  if (isNumber(cell)) return "number";
  if (isDate(cell)) return "date";
  if (isMonthName(cell)) return "month";
  return isNumbered(cell) ? `after ${prefixOf(cell)}` : "length";
}

function numbersOf(
  table: TraceTable,
  columns: TraceColumn[],
  cells: CellValue[],
  about: DescribeCell,
  areTimes: boolean,
): number[] {
  const mark = decimalMark(table, columns);
  const hasFractions = areTimes || timeRoleOf(columns[0].name) !== undefined;
  return cells.map((cell, index) => {
    const value = monthOf(cell) ?? numberOf(NUMBERED.exec(toAscii(String(cell)))?.[2] ?? cell, mark);
    // Serial dates and Unix times have fractions. In a small number, 31.01 or 2024.1, it is more likely a month.
    if (Number.isInteger(value) || (Number.isFinite(value) && (hasFractions || value > 10_000))) return value;
    throw new InputError(`${about(index)} is not a round. ${ROUND_FORMS}.`);
  });
}

/** Notes steps that are over 1.5 times the shortest. Months and changes of the clock differ by less than that. */
function noteGaps({ notes }: TraceTable, times: number[]): void {
  const steps = times.slice(1).map((time, index) => time - times[index]);
  const shortest = steps.reduce((least, step) => Math.min(least, step), Infinity);
  const gaps = steps.filter((step) => step > 1.5 * shortest).length;
  if (gaps === 0) return;
  notes.push(
    `The rounds are unevenly spaced, with longer gaps in ${grouped(gaps)} of ${grouped(steps.length)} steps: ` +
      "a time with no row is not a round.",
  );
}
