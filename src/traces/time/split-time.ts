/** A time that is split over columns, such as a year and a month, or a date and an hour. */
import { quoted } from "../../support/text.js";
import { type CellValue, isUnknown, memoize } from "../cells/cell.js";
import { isDate, isoText, monthOf, stampOf } from "../cells/dates.js";
import { type Part, partNamed, timeRoleOf, wordsOf } from "../cells/headings.js";
import { numberOf } from "../cells/numbers.js";
import { ColumnError } from "../table/errors.js";
import { distinctCount, isMostly, kindOf } from "../table/kinds.js";
import { columnsNamed, type TraceColumn, type TraceTable } from "../table/table.js";
import { isNumbered, isRound, readRounds } from "./rounds.js";

/** The parts of a time, longest first. Each has its largest value, and the longer parts within which it repeats. */
const PARTS: Record<Part, [most: number, within: Part[]]> = {
  year: [9999, []],
  quarter: [4, ["year"]],
  month: [12, ["year"]],
  week: [53, ["year"]],
  date: [0, []],
  day: [366, ["month", "week", "date", "year"]],
  period: [1440, ["date", "day", "year"]],
  hour: [24, ["date", "day"]],
  clock: [2400, ["date", "day"]],
  minute: [59, ["hour"]],
  second: [60, ["minute"]],
};
const ORDER = Object.keys(PARTS);
const CLOCK = /^\d\d?:\d\d/;

/** The number in `3`, `Q3` or `March`. */
function countIn(cell: CellValue): number {
  return monthOf(cell) ?? numberOf(isNumbered(cell) ? String(cell).replace(/^\D+/, "") : cell, "point");
}

export function partOf(column: TraceColumn): Part | undefined {
  if (kindOf(column) !== "time") return undefined;
  if (isMostly(column, (cell) => isDate(cell) && CLOCK.test(String(cell)))) return "clock";
  if (isMostly(column, (cell) => stampOf(cell)?.time === 0)) return "date";
  if (isMostly(column, (cell) => monthOf(cell) !== undefined)) return "month";
  const part = partNamed(column.name);
  if (part === "date") return isMostly(column, (cell) => countIn(cell) > 10_000) ? part : undefined;
  const isBeyond = (cell: CellValue): boolean => countIn(cell) > PARTS[part ?? "date"][0];
  return isMostly(column, (cell) => countIn(cell) >= 0) && ![...new Set(column.cells)].some(isBeyond)
    ? part
    : undefined;
}

/** The column, preceded by those with the longer parts of its time. A column of months may get one of years. */
export function withLongerParts(table: TraceTable, column: TraceColumn): TraceColumn[] {
  const part = partOf(column);
  if (!part || PARTS[part][1].length === 0) return [column];
  const { agent, resource, quantity, end, duration } = table.options;
  const taken = new Set(
    [agent, resource, quantity, end, duration]
      .flat()
      .flatMap((name) => (name ? columnsNamed(table, name) : [])),
  );
  const others = table.columns.filter((other) => other !== column && !taken.has(other) && partOf(other));
  const isOfMonth = part === "week" && !column.cells.some((cell) => countIn(cell) > 6);
  for (const longer of isOfMonth ? ["month", "year"] : PARTS[part][1]) {
    // The day of a start is in "start date", not in "end date".
    const matches = others.filter((other) => partOf(other) === longer);
    const parent = matches.find(({ name }) => timeRoleOf(name) === timeRoleOf(column.name)) ?? matches[0];
    if (parent) return [...withLongerParts(table, parent), column];
  }
  return [column];
}

/** The column, with both the longer and the shorter parts of its time. A day that only repeats a date is left out. */
export function withAllParts(table: TraceTable, column: TraceColumn): TraceColumn[] {
  const repeatsDate = (chain: TraceColumn[]): boolean =>
    chain.map(partOf).join(" ") === "date day" && distinctCount(...chain) === distinctCount(chain[0]);
  const chains = table.columns
    .filter((other) => partOf(other) && timeRoleOf(other.name) === timeRoleOf(column.name))
    .map((other) => withLongerParts(table, other))
    .filter((chain) => chain.includes(column) && !repeatsDate(chain));
  const rank = (chain: TraceColumn[]): number => ORDER.indexOf(partOf(chain[chain.length - 1]) ?? "");
  return chains.sort((a, b) => rank(b) - rank(a))[0] ?? withLongerParts(table, column);
}

/** Refuses a time that lacks a longer part, such as months without their years, if that part would change the rounds. */
export function refuseMissingParts(table: TraceTable, columns: TraceColumn[]): void {
  const parts = inOrder(columns);
  const longer = withLongerParts(table, parts[0]).slice(0, -1);
  const varying = longer.find((column) => distinctCount(column) > 1);
  if (!varying) return;
  const rows = rowsWithTimes(table, [...longer, ...parts]);
  const [alone, together] = [parts, [...longer, ...parts]].map((each) => ranksOf(table, each, rows));
  if (alone.every((rank, index) => rank === together[index])) return;
  throw new ColumnError(
    `has part of its time in column ${quoted(varying.name)}, without which rounds would be added together or ` +
      "out of order: give every part to --round",
  );
}

/** Replaces the columns of a split time by one column of rounds, and returns that. */
export function joinParts(table: TraceTable, columns: TraceColumn[]): TraceColumn {
  if (columns.length === 1) return columns[0];
  const parts = inOrder(columns);
  const written = (row: number): string => {
    const known = parts.map(({ cells }) => cells[row]).filter((cell) => !isUnknown(cell));
    return known.length < parts.length && known.every(isRound) ? "" : known.join(" / ");
  };
  const joined: TraceColumn = {
    name: parts.map(({ name }) => name).join(","),
    named: true,
    cells: table.lines.map((_, row) => written(row)),
  };
  const rows = rowsWithTimes(table, parts);
  const dateIn = calendarOf(table, parts);
  if (dateIn) for (const row of rows) joined.cells[row] = dateIn(row);
  else {
    joined.labels = [];
    for (const [index, rank] of ranksOf(table, parts, rows).entries()) {
      joined.labels[rank] ??= written(rows[index]);
      joined.cells[rows[index]] = rank;
    }
  }
  table.columns = table.columns.flatMap((column) =>
    column === parts[0] ? joined : parts.includes(column) ? [] : column,
  );
  return joined;
}

/** Sorts the parts, longest first. If one is not recognised, they stay in the order given. */
function inOrder(columns: TraceColumn[]): TraceColumn[] {
  if (columns.length === 1 || !columns.every(partOf)) return columns;
  return columns.toSorted((a, b) => ORDER.indexOf(partOf(a) ?? "") - ORDER.indexOf(partOf(b) ?? ""));
}

function rowsWithTimes({ lines }: TraceTable, parts: TraceColumn[]): number[] {
  const isTime = memoize((cell) => isRound(cell) || isNumbered(cell));
  return [...lines.keys()].filter((row) => parts.every(({ cells }) => isTime(cells[row])));
}

/** The position of each of these rows' times among the different times, ordered by one part after another. */
function ranksOf(table: TraceTable, parts: TraceColumn[], rows: number[]): number[] {
  if (rows.length === 0) return [];
  const options = { ...table.options, group: undefined, clock: undefined };
  const within: TraceTable = { ...table, options, lines: rows.map((row) => table.lines[row]), notes: [] };
  let ranks = rows.map(() => 0);
  for (const part of parts) {
    const { indices, count } = readRounds(within, { ...part, cells: rows.map((row) => part.cells[row]) });
    const keys = ranks.map((rank, index) => rank * count + indices[index]);
    const positions = new Map([...new Set(keys)].sort((a, b) => a - b).map((key, rank) => [key, rank]));
    ranks = keys.map((key) => positions.get(key) ?? 0);
  }
  return ranks;
}

/** Returns a function that writes a row's parts as one date, if the parts make up a calendar date. */
function calendarOf(table: TraceTable, parts: TraceColumn[]): ((row: number) => string) | undefined {
  const by = new Map(parts.map((column) => [partOf(column), column]));
  const form = parts.map(partOf).join(" ");
  if (!/^(year (quarter|month)|(date|year month day)( clock| hour( minute( second)?)?)?)$/.test(form))
    return undefined;
  const [year, date, day, hour, clock] = (["year", "date", "day", "hour", "clock"] as const).map((part) =>
    by.get(part),
  );
  // A financial year need not start in January, and days may be counted from the start of the year.
  if (
    year &&
    (wordsOf(year.name).length > 1 || !isMostly(year, (cell) => /^\d{4}(\.0)?$/.test(String(cell))))
  )
    return undefined;
  if (day?.cells.some((cell) => countIn(cell) > 31) || (clock && !isMostly(clock, isDate))) return undefined;
  if (date && !isMostly(date, (cell) => isDate(cell) || /^(19|20)\d{6}$/.test(String(cell))))
    return undefined;
  const hours = new Set(hour?.cells.map(countIn));
  const firstHour = hours.has(24) && !hours.has(0) ? 1 : 0;
  if (firstHour) table.notes.push("Hours run from 1 to 24, so hour 1 starts at midnight.");
  const dayOf = memoize((cell) => {
    const stamp = stampOf(cell);
    if (!stamp) return String(cell).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
    return stamp.isAmbiguous ? String(cell).replace(/,? \d+:.*/, "") : isoText(stamp.days["day-first"]);
  });
  return (row) => {
    const field = (part: Part, absent = 0): number =>
      by.has(part) ? countIn(by.get(part)?.cells[row] ?? "") : absent;
    const month = field("month", 3 * field("quarter") - 2);
    const start = date ? dayOf(date.cells[row]) : `${field("year")}-${month}-${field("day", 1)}`;
    if (!hour) return clock ? `${start} ${clock.cells[row]}` : start;
    const fields = [field("hour") - firstHour, field("minute"), field("second")];
    return `${start} ${fields.map((value) => String(value).padStart(2, "0")).join(":")}`;
  };
}
