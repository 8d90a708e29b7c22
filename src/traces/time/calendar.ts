import { InputError } from "../../support/errors.js";
import { DATE_ORDERS, DAY, type DateOrder, HOUR, mondayOf, type Stamp } from "../cells/dates.js";
import type { TraceOptions } from "../table/options.js";
import type { TraceTable } from "../table/table.js";

export type Period = NonNullable<TraceOptions["group"]>;

/** Begins a message about the first cell that holds the stamp with this index. */
export type DescribeCell = (index: number) => string;

/** The length of each period, in milliseconds. A month is 30 days only if the times have no dates. */
export const LENGTHS: Record<Period, number> = { hour: HOUR, day: DAY, week: 7 * DAY, month: 30 * DAY };

const START_OF: Record<Period, (time: number) => number> = {
  hour: (time) => Math.floor(time / HOUR) * HOUR,
  day: (time) => Math.floor(time / DAY) * DAY,
  week: mondayOf,
  month: (time) => new Date(START_OF.day(time)).setUTCDate(1),
};

interface Periods {
  startOf: (time: number) => number;
  /** The start of the period after the one that starts at this time. */
  next: (start: number) => number;
  length: number;
}

/** Periods follow the calendar, or count from time 0 if times are relative to a start. */
export function periodsOf({ notes }: TraceTable, period: Period, isRelative: boolean): Periods {
  const length = LENGTHS[period];
  if (isRelative && period === "month") notes.push("The times have no dates, so a month is 30 days.");
  const startOf = isRelative
    ? (time: number): number => Math.floor(time / length) * length
    : START_OF[period];
  return { startOf, next: (start) => startOf(start + 1.5 * length), length };
}

/** Each stamp's time in milliseconds. It is in UTC, unless it is grouped by the local clock. `startOf` rounds it down. */
export function timesOf(
  table: TraceTable,
  stamps: Stamp[],
  about: DescribeCell,
  group?: Period,
  startOf = (time: number): number => time,
): number[] {
  const order = orderOf(table, stamps, about);
  const zoned = stamps.findIndex(({ offset }) => offset !== undefined);
  const plain = stamps.findIndex(({ offset }) => offset === undefined);
  if (zoned >= 0 && plain >= 0) {
    throw new InputError(
      `${about(plain)} has no time zone, but ${about(zoned)} has one. Give every time a zone, or none.`,
    );
  }
  const offsets = [...new Set(stamps.map(({ offset = 0 }) => offset))];
  // Offsets within an hour of each other are one place's summer and winter time, so that place's days are used.
  const onePlace = Math.max(...offsets) - Math.min(...offsets) <= HOUR;
  if (group && zoned >= 0)
    table.notes.push(
      `Times were grouped by ${onePlace ? "the clock as written" : "UTC, since their zones differ"}.`,
    );
  return stamps.map(({ days, time, offset = 0 }) => {
    const written = days[order] + time;
    if (!group) return written - offset;
    if (!onePlace) return startOf(written - offset);
    // When the clocks go back, an hour is written twice. Its offset keeps the two apart.
    return startOf(written) - (group === "hour" ? offset : 0);
  });
}

/** The one order of fields under which every stamp is a date. */
function orderOf({ options, notes }: TraceTable, stamps: Stamp[], about: DescribeCell): DateOrder {
  let orders: readonly DateOrder[] = options.dates ? [options.dates] : DATE_ORDERS;
  let decisive = -1;
  for (const [index, { days }] of stamps.entries()) {
    const fitting = orders.filter((order) => !Number.isNaN(days[order]));
    if (fitting.length === 0) {
      const possible = DATE_ORDERS.some((order) => !Number.isNaN(days[order]));
      const reason = options.dates ? "as --dates asks" : `like ${about(Math.max(decisive, 0))}`;
      const fault = possible ? `is not ${orders.join(" or ")}, ${reason}` : "is not a date in the calendar";
      throw new InputError(`${about(index)} ${fault}. Write every date one way, best as 2024-01-31.`);
    }
    if (fitting.length < orders.length) [orders, decisive] = [fitting, index];
  }
  const [order] = orders;
  const unclear = stamps.findIndex(({ days }) => orders.some((other) => days[other] !== days[order]));
  if (unclear >= 0) {
    const flags = orders.map((each) => `--dates ${each}`).join(" or ");
    throw new InputError(
      `${about(unclear)} is an ambiguous date, and no other row settles it. Give ${flags}.`,
    );
  }
  const open = stamps.findIndex((stamp) => stamp.isAmbiguous);
  if (open < 0) return order;
  // A spreadsheet set to the other order converts the days up to 12, wrongly, and leaves the rest as text.
  const converted = stamps
    .filter((stamp) => !stamp.isAmbiguous)
    .map(({ days }) => new Date(days[order]).getUTCDate());
  if (!options.dates && converted.length > 0 && converted.every((day) => day <= 12)) {
    throw new InputError(
      `${about(open)} is written unlike ${about(stamps.findIndex((stamp) => !stamp.isAmbiguous))}, whose day and month ` +
        `a spreadsheet may have swapped. Check them, then give --dates ${order}.`,
    );
  }
  notes.push(`Dates were read ${order}.`);
  return order;
}
