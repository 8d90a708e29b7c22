/** What each column holds, judged by its cells as well as its heading. */
import { type CellValue, isEmptyOrDash, isFault, isUnknown } from "../cells/cell.js";
import { isDate, isMonthName } from "../cells/dates.js";
import {
  isBookkeeping,
  isOrdinary,
  namesCode,
  namesLength,
  namesTime,
  timeRoleOf,
} from "../cells/headings.js";
import { isLength } from "../cells/lengths.js";
import { isNumber } from "../cells/numbers.js";
import { isAmount } from "../cells/units.js";
import type { TraceColumn } from "./table.js";

/** A code is a number that identifies or describes, such as a postcode. A remark has no use in a trace. */
type ColumnKind = "time" | "length" | "name" | "code" | "amount" | "remark";

const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?$/i;
const SAMPLE = 1000;

const profiles = new WeakMap<CellValue[], { count: number; sample: CellValue[] }>();

/** The number of different cells, and an even sample of those that hold something. */
function profileOf({ cells }: TraceColumn): { count: number; sample: CellValue[] } {
  const known = profiles.get(cells);
  if (known) return known;
  const distinct = [...new Set(cells)];
  const step = Math.ceil(distinct.length / SAMPLE);
  const sample = distinct.filter(
    (cell, index) => index % step === 0 && !isUnknown(cell) && !isEmptyOrDash(cell),
  );
  const profile = { count: distinct.length, sample };
  profiles.set(cells, profile);
  return profile;
}

/** The number of different cells in a column, or of different combinations of cells in several. */
export function distinctCount(...columns: TraceColumn[]): number {
  if (columns.length === 1) return profileOf(columns[0]).count;
  return new Set(columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row]).join("\n"))).size;
}

/** Whether at least half of the column's different cells pass the test, judged on a sample. */
export function isMostly(column: TraceColumn, test: (cell: CellValue) => boolean): boolean {
  const { sample } = profileOf(column);
  return sample.length > 0 && sample.filter(test).length >= sample.length / 2;
}

export function kindOf(column: TraceColumn): ColumnKind {
  const { name, cells } = column;
  if (profileOf(column).sample.length === 0) return "remark";
  const holds = (test: (cell: CellValue) => boolean): boolean => isMostly(column, test);
  const isTimed = (cell: CellValue): boolean =>
    isNumber(cell) || isLength(cell) || /^\d+:\d\d$/.test(String(cell));
  if ((timeRoleOf(name) === "duration" || namesLength(name)) && holds(isTimed)) return "length";
  if (holds(isDate) || holds(isMonthName)) return "time";
  if (isBookkeeping(name) || holds((cell) => WEEKDAY.test(String(cell)))) return "remark";
  if (namesTime(name) && holds((cell) => /^(\p{L}+[ _#-]?)?\d/u.test(String(cell)))) return "time";
  if (!holds((cell) => isAmount(cell) || isFault(cell))) return "name";
  const isPadded =
    cells.some((cell) => typeof cell === "string" && /^0\d+$/.test(cell)) &&
    holds((cell) => /^\d+$/.test(String(cell)));
  return namesCode(name) || isPadded ? "code" : "amount";
}

/** Whether the column could list agents or resources: it has text in every row, and the text varies. */
export function holdsNames(column: TraceColumn): boolean {
  return (
    kindOf(column) === "name" &&
    !isOrdinary(column.name, "round") &&
    !column.cells.includes("") &&
    distinctCount(column) > 1
  );
}
