import { type CellValue, toAscii } from "./cell.js";

export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What times can count, where they are numbers. */
export const CLOCKS = [
  "nanoseconds",
  "microseconds",
  "milliseconds",
  "seconds",
  "minutes",
  "hours",
  "days",
  "spreadsheet",
] as const;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** A date and time as written. Nothing here consults the machine's locale or time zone. */
export interface Stamp {
  /** Midnight, in milliseconds from 1970, under each order of fields; NaN where that gives no date. */
  days: Record<DateOrder, number>;
  /** Whether the order of its fields has to be worked out, as in 01/02/2024. */
  isAmbiguous: boolean;
  /** The time of day, in milliseconds. */
  time: number;
  /** How far the time zone is ahead of UTC, in milliseconds. */
  offset?: number;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK =
  /(?:^|t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)?(?:([-+])(\d\d?):?(\d\d)?)?(?: utc)?$/;
const LONGEST = 60;

/** `Nov-23`, as spreadsheets write a month. */
export const MONTH_AND_YEAR = /^([a-z]{3,})\.?(?:[-/]| ?['’])(\d\d)$/;

/** The month from 1 to 12, given its English name or at least the first three letters. */
export function monthOf(cell: CellValue): number | undefined {
  if (typeof cell === "number" || cell.length < 3 || cell.length > 10) return undefined;
  const name = cell.toLowerCase().replace(/\.$/, "");
  return (name.length >= 3 && MONTHS.findIndex((full) => full.startsWith(name)) + 1) || undefined;
}

export function isMonthName(cell: CellValue): boolean {
  return monthOf(cell) !== undefined;
}

export function isDate(cell: CellValue): boolean {
  return stampOf(cell) !== undefined;
}

/** Parses a date or a time. It returns undefined if the cell is not shaped like one. */
export function stampOf(cell: CellValue): Stamp | undefined {
  if (typeof cell === "number" || cell.length > LONGEST) return undefined;
  const text = toAscii(cell).toLowerCase().replace(WEEKDAY, "");
  const clock = CLOCK.exec(text);
  const date = clock?.index === 0 ? exactDay(0) : dateOf(text.slice(0, clock?.index));
  if (!date) return undefined;
  if (!clock) return { ...date, time: 0 };
  const [, hours, minutes, seconds = "0", half, utc, sign, zoneHours, zoneMinutes = "0"] = clock;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const second = Number(seconds.replace(",", "."));
  const time = hour * HOUR + Number(minutes) * MINUTE + second * 1000;
  if (time > DAY || Number(minutes) > 59 || second >= 61 || (half && Number(hours) > 12)) return undefined;
  const ahead = sign ? Number(`${sign}1`) * (Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE) : 0;
  return { ...date, time, offset: sign || utc ? ahead : undefined };
}

const EPOCH = exactDay(0).days;

/** The stamp of a time in milliseconds. */
export function stampAt(time: number): Stamp {
  return { days: EPOCH, isAmbiguous: false, time };
}

type Day = Pick<Stamp, "days" | "isAmbiguous">;

function exactDay(day: number): Day {
  return { days: { "day-first": day, "month-first": day, "year-first": day }, isAmbiguous: false };
}

const FORMS: [RegExp, (...fields: string[]) => Day | undefined][] = [
  [/^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/, (year, _, month, day) => exactDay(midnight(year, month, day))],
  [/^(\d{4})年(\d\d?)月(\d\d?)日$/, (year, month, day) => exactDay(midnight(year, month, day))],
  [
    /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/,
    (first, _, second, third) => ambiguousDay(first, second, third),
  ],
  [/^(\d{4})[-/](\d\d?)$/, (year, month) => exactDay(midnight(year, month, 1))],
  [/^(\d\d?)[-/](\d{4})$/, (month, year) => exactDay(midnight(year, month, 1))],
  [/^(\d{4})-?w(\d\d?)$/, (year, week) => exactDay(isoWeek(year, Number(week)))],
  [/^(\d{4})[- ]?q([1-4])$/, (year, quarter) => exactDay(midnight(year, 3 * Number(quarter) - 2, 1))],
  [/^q([1-4])[- ](\d{4})$/, (quarter, year) => exactDay(midnight(year, 3 * Number(quarter) - 2, 1))],
  [
    /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,})\.?,?[- /]?(\d{4}|\d\d)$/,
    (day, month, year) => dayInMonth(year, month, day),
  ],
  [/^([a-z]{3,})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/, (month, day, year) => dayInMonth(year, month, day)],
  [/^([a-z]{3,})\.?[- ](\d{4})$/, (month, year) => dayInMonth(year, month, "1")],
  [MONTH_AND_YEAR, (month, year) => dayInMonth(year, month, "1")],
  [/^(\d{4})[- ]([a-z]{3,})\.?$/, (year, month) => dayInMonth(year, month, "1")],
  [/^(\d{4})[- ]([a-z]{3,})[- ](\d\d?)$/, dayInMonth],
  [/^(\d{4})m(\d\d?)$/, (year, month) => exactDay(midnight(year, month, 1))],
];

function dateOf(text: string): Day | undefined {
  for (const [form, read] of FORMS) {
    const match = form.exec(text);
    if (match) return read(...match.slice(1));
  }
}

function ambiguousDay(first: string, second: string, third: string): Day {
  const short = first.length === 2 && third.length === 2;
  return {
    isAmbiguous: true,
    days: {
      "day-first": midnight(third, second, first),
      "month-first": midnight(third, first, second),
      "year-first": short ? midnight(first, second, third) : Number.NaN,
    },
  };
}

function dayInMonth(year: string, name: string, day: string): Day | undefined {
  const month = monthOf(name);
  return month ? exactDay(midnight(year, month, day)) : undefined;
}

/** Two-digit years run from 1969 to 2068, as in POSIX. */
function midnight(year: string, month: string | number, day: string | number): number {
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  return date.getUTCMonth() + 1 === Number(month) ? date.getTime() : Number.NaN;
}

/** Week 1 is the one with 4 January in it. */
function isoWeek(year: string, week: number): number {
  return week < 1 || week > 53 ? Number.NaN : mondayOf(midnight(year, 1, 4)) + 7 * DAY * (week - 1);
}

/** Day 0, 1 January 1970, was a Thursday. */
export function mondayOf(time: number): number {
  return Math.floor((time + 3 * DAY) / (7 * DAY)) * 7 * DAY - 3 * DAY;
}

export function isoText(time: number): string {
  return new Date(time).toJSON()?.replace(/(T00:00:00)?(\.000)?Z$/, "") ?? "a date out of range";
}
