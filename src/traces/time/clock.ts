/** Times that are written as numbers. */
import { InputError } from "../../support/errors.js";
import { DATE_ORDERS, DAY, SECOND, type Stamp, stampAt, stampOf } from "../cells/dates.js";
import { isOrdinary, timeUnitIn, wordsOf } from "../cells/headings.js";
import { TIME_UNITS, type TimeUnit } from "../cells/lengths.js";
import type { TraceOptions } from "../table/options.js";
import type { TraceColumn, TraceTable } from "../table/table.js";
import type { DescribeCell } from "./calendar.js";

type Clock = NonNullable<TraceOptions["clock"]>;

/** A spreadsheet counts days from 30 December 1899, or from 1 January 1904. */
const SERIAL_OF_1970 = { 1900: 25_569, 1904: 24_107 };

/** Numbers are taken for Unix times from 1985 to 2033. The ends are in milliseconds. */
const UNIX_TIMES = [5e11, 2e12];
const UNIX_UNITS: TimeUnit[] = ["seconds", "milliseconds", "microseconds", "nanoseconds"];

export interface Timed {
  stamps: Stamp[];
  /** The times count from the start of a log, and have no place in the calendar. */
  isRelative: boolean;
}

/** Reads dates such as 20240131, 202401 and 31012024, if all of the numbers have one of those forms. */
export function compactDates(numbers: number[]): Stamp[] | undefined {
  const compact = (form: RegExp, spaced: string): Stamp[] | undefined => {
    const stamps: Stamp[] = [];
    for (const value of numbers) {
      const digits = value > 1e5 ? String(value).padStart(8, "0") : "";
      const stamp = form.test(digits) ? stampOf(digits.replace(form, spaced)) : undefined;
      if (!stamp || DATE_ORDERS.every((order) => Number.isNaN(stamp.days[order]))) return undefined;
      stamps.push(stamp);
    }
    return stamps;
  };
  return (
    compact(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3") ??
    compact(/^00((?:19|20)\d\d)(\d\d)$/, "$1-$2") ??
    compact(/^(\d\d)(\d\d)((?:19|20)\d\d)$/, "$1/$2/$3") ??
    compact(/^((?:19|20)\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3 $4:$5:$6")
  );
}

function areWithin(numbers: number[], low: number, high: number): boolean {
  return numbers.every((value) => value >= low && value < high);
}

/** The unit, if any, in which all of the numbers are Unix times from 1985 to 2033. */
export function unixUnitOf(numbers: number[]): TimeUnit | undefined {
  const [low, high] = UNIX_TIMES;
  return UNIX_UNITS.find((unit) => areWithin(numbers, low / TIME_UNITS[unit], high / TIME_UNITS[unit]));
}

export function timesInNumbers(
  table: TraceTable,
  column: TraceColumn,
  numbers: number[],
  about: DescribeCell,
): Timed {
  const clock = table.options.clock ?? clockOf(table, column, numbers, about);
  const say = (reading: string): void => {
    const hint = table.options.clock ? "" : "; --clock gives another reading";
    if (table.format !== "swf")
      table.notes.push(`The times are numbers, and were read as ${reading}${hint}.`);
  };
  if (clock === "spreadsheet") {
    say("a spreadsheet's serial dates");
    const origin = SERIAL_OF_1970[table.firstYear ?? 1900];
    const stamps = numbers.map((days) => stampAt(Math.round(((days - origin) * DAY) / SECOND) * SECOND));
    return { stamps, isRelative: false };
  }
  const times = numbers.map((value) => value * TIME_UNITS[clock]);
  const isRelative = !areWithin(times, UNIX_TIMES[0], Infinity);
  say(isRelative ? `${clock} from a start` : `Unix times in ${clock}`);
  return { stamps: times.map(stampAt), isRelative };
}

/** What the numbers count, from their size and the column's name. */
function clockOf(
  { options }: TraceTable,
  { name }: TraceColumn,
  numbers: number[],
  about: DescribeCell,
): Clock {
  const unix = unixUnitOf(numbers);
  if (unix) return unix;
  const words = wordsOf(name);
  const named = words.length > 1 || !isOrdinary(name, "round") ? timeUnitIn(name) : undefined;
  const isCounter = isOrdinary(name, "round") && !/^(t|time|timestamp|datetime)$/.test(words.join(""));
  if (areWithin(numbers, 30_000, 70_001) && (named ?? "days") === "days") {
    // Whole days are not grouped by the hour, and few traces lie outside 2000 to 2039.
    const isLikely =
      areWithin(numbers, 36_526, 51_136) && !(options.group === "hour" && numbers.every(Number.isInteger));
    if (isLikely || isCounter || words.includes("date")) return "spreadsheet";
    throw new InputError(
      `${about(0)} could be seconds from a start, or a spreadsheet's serial date. Give --clock seconds or --clock spreadsheet.`,
    );
  }
  if (named) return named;
  if (!isCounter && !/^years?$/.test(words.join("")) && areWithin(numbers, -Infinity, UNIX_TIMES[0] / SECOND))
    return "seconds";
  const flag = options.end !== undefined ? "end" : options.duration !== undefined ? "duration" : "group";
  throw new InputError(
    `${about(0)} is not a date or a time. Leave out --${flag}. Or say what the numbers count, as with --clock hours.`,
  );
}
