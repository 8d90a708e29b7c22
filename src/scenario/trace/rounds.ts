import { InputError } from "../../support/errors.js";
import { grouped } from "../../support/text.js";
import { timesOf } from "./calendar.js";
import { type Cell, narrowed } from "./cells.js";
import { DAY, isDate, isoText, ORDERS, type Stamp, stampOf } from "./dates.js";
import { decimalMark } from "./decimal.js";
import { isNumber, numberOf } from "./numbers.js";
import { type Column, cellAt, type Table } from "./table.js";

/** `Week 3` or `t12`. */
const NUMBERED = /^(\p{L}+)[ _#-]?(\d+)$/u;

/** A spreadsheet counts days from 30 December 1899. */
const SERIAL_OF_1970 = 25_569;

export const ROUND_FORMS = "Rounds are whole numbers, or dates and times such as 2024-01-31 14:00";

export interface Rounds {
  /** Each row's round, from 0. */
  indices: number[];
  count: number;
  /** Names a round as the user knows it. */
  label: (index: number) => string;
}

export function isRound(cell: Cell): boolean {
  return isNumber(cell) || isDate(cell);
}

export function isNumbered(cell: Cell): boolean {
  return NUMBERED.test(String(cell));
}

/** The rounds are the different times in the column, in order. */
export function readRounds(table: Table, column: Column): Rounds {
  const cells = [...new Set(column.cells)];
  const about = (index: number): string => cellAt(table, column, column.cells.indexOf(cells[index]));
  const kinds = cells.map(kindOf);
  const odd = kinds.findIndex((kind) => kind !== kinds[0]);
  if (odd >= 0) throw new InputError(`${about(odd)} is not written like ${about(0)}. ${ROUND_FORMS}.`);

  const numbers = kinds[0] === "date" ? undefined : numbersOf(table, column, cells, about);
  const stamps = numbers
    ? stampsInNumbers(table, numbers, about)
    : cells.flatMap((cell) => stampOf(cell) ?? []);
  const times = stamps ? timesOf(table, stamps, about) : (numbers ?? []);
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  noteGaps(table, sorted);
  const positions = new Map(sorted.map((time, index) => [time, index]));
  const indexOf = new Map(cells.map((cell, index) => [cell, positions.get(times[index]) ?? 0]));
  const inUtc = stamps?.[0].offset !== undefined && (table.options.group ?? "hour") === "hour";
  return {
    indices: column.cells.map((cell) => indexOf.get(cell) ?? 0),
    count: sorted.length,
    label: (index) => (stamps ? isoText(sorted[index]) + (inUtc ? " UTC" : "") : String(sorted[index])),
  };
}

function kindOf(cell: Cell): string {
  if (isNumber(cell)) return "number";
  return isDate(cell) ? "date" : `after ${NUMBERED.exec(String(cell))?.[1].toLowerCase()}`;
}

function numbersOf(table: Table, column: Column, cells: Cell[], about: (index: number) => string): number[] {
  const mark = decimalMark(table, [column]);
  return cells.map((cell, index) => {
    const value = numberOf(NUMBERED.exec(narrowed(String(cell)))?.[2] ?? cell, mark);
    // Serial dates and Unix times have fractions. In a small number, 31.01 or 2024.1, it is more likely a month.
    if (Number.isInteger(value) || (value > 10_000 && value < Infinity)) return value;
    throw new InputError(`${about(index)} is not a round. ${ROUND_FORMS}.`);
  });
}

/** Dates that are written as numbers, where reading them as numbers would put them in the wrong rounds. */
function stampsInNumbers(
  table: Table,
  numbers: number[],
  about: (index: number) => string,
): Stamp[] | undefined {
  const compact = (form: RegExp, spaced: string): Stamp[] | undefined => {
    const stamps: Stamp[] = [];
    for (const value of numbers) {
      const digits = value > 1e6 ? String(value).padStart(8, "0") : "";
      const stamp = form.test(digits) ? stampOf(digits.replace(form, spaced)) : undefined;
      if (!stamp || ORDERS.every((order) => Number.isNaN(stamp.days[order]))) return undefined;
      stamps.push(stamp);
    }
    return stamps;
  };
  const stamps =
    compact(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3") ??
    compact(/^(\d\d)(\d\d)((?:19|20)\d\d)$/, "$1/$2/$3");
  if (stamps || !table.options.group) return stamps;

  const clocks: [name: string, low: number, high: number, timeOf: (value: number) => number][] = [
    [
      "a spreadsheet's serial dates",
      30_000,
      70_000,
      (days) => Math.round(((days - SERIAL_OF_1970) * DAY) / 1000) * 1000,
    ],
    ["Unix times in seconds", 5e8, 2e9 - 1, (seconds) => seconds * 1000],
    ["Unix times in milliseconds", 5e11, 2e12 - 1, (time) => time],
  ];
  const clock = clocks.find(([, low, high]) => numbers.every((value) => value >= low && value <= high));
  if (!clock) throw new InputError(`${about(0)} is not a date, so it cannot be grouped. Leave out --group.`);
  const [name, , , timeOf] = clock;
  table.notes.push(`The rounds are numbers, and were read as ${name}.`);
  const days = { "day-first": 0, "month-first": 0, "year-first": 0 };
  return numbers.map((value) => ({ days, open: false, time: timeOf(value) }));
}

/** Months and clock changes make steps differ by less than half. */
function noteGaps({ notes }: Table, times: number[]): void {
  const steps = times.slice(1).map((time, index) => time - times[index]);
  const shortest = steps.reduce((least, step) => Math.min(least, step), Infinity);
  const gaps = steps.filter((step) => step > 1.5 * shortest).length;
  if (gaps === 0) return;
  notes.push(
    `The rounds are unevenly spaced, with longer gaps in ${grouped(gaps)} of ${grouped(steps.length)} steps: ` +
      "a time with no row is not a round.",
  );
}
