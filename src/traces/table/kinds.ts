/** What each column holds, from its cells as well as its name. */
import { type Cell, isBlank, isEmpty, isFault, isMissing } from "../cells/cell.js";
import { isDate, isMonthName } from "../cells/dates.js";
import {
  isBookkeeping,
  isDoubtful,
  isOrdinary,
  isTotal,
  namesLength,
  namesTime,
  timeRoleOf,
} from "../cells/headings.js";
import { isLength } from "../cells/lengths.js";
import { isNumber } from "../cells/numbers.js";
import { isAmount } from "../cells/units.js";
import type { Column, Table } from "./table.js";

/** A code is a number that identifies or describes, such as a postcode. A remark has no use in a trace. */
type Kind = "time" | "length" | "name" | "code" | "amount" | "remark";

const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?$/i;
const SAMPLE = 1000;

const profiles = new WeakMap<Cell[], { count: number; sample: Cell[] }>();

/** The number of different cells, and an even sample of those that hold something. */
function profileOf({ cells }: Column): { count: number; sample: Cell[] } {
  const known = profiles.get(cells);
  if (known) return known;
  const distinct = [...new Set(cells)];
  const step = Math.ceil(distinct.length / SAMPLE);
  const sample = distinct.filter((cell, index) => index % step === 0 && !isBlank(cell) && !isEmpty(cell));
  const profile = { count: distinct.length, sample };
  profiles.set(cells, profile);
  return profile;
}

export function distinctCount(column: Column): number {
  return profileOf(column).count;
}

/** The number of different combinations of cells in these columns. */
export function combinations(...columns: Column[]): number {
  return new Set(columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row]).join("\n"))).size;
}

export function isMostly(column: Column, test: (cell: Cell) => boolean): boolean {
  const { sample } = profileOf(column);
  return sample.length > 0 && sample.filter(test).length >= sample.length / 2;
}

export function kindOf(column: Column): Kind {
  const { name, cells } = column;
  if (profileOf(column).sample.length === 0) return "remark";
  const holds = (test: (cell: Cell) => boolean): boolean => isMostly(column, test);
  const isTimed = (cell: Cell): boolean =>
    isNumber(cell) || isLength(cell) || /^\d+:\d\d$/.test(String(cell));
  if ((timeRoleOf(name) === "duration" || namesLength(name)) && holds(isTimed)) return "length";
  if (holds(isDate) || holds(isMonthName)) return "time";
  if (isBookkeeping(name) || holds((cell) => WEEKDAY.test(String(cell)))) return "remark";
  if (namesTime(name) && holds((cell) => /^(\p{L}+[ _#-]?)?\d/u.test(String(cell)))) return "time";
  if (!holds((cell) => isAmount(cell) || isFault(cell))) return "name";
  const isPadded =
    cells.some((cell) => typeof cell === "string" && /^0\d+$/.test(cell)) &&
    holds((cell) => /^\d+$/.test(String(cell)));
  return isDoubtful(name) || isPadded ? "code" : "amount";
}

/** Text in every row, and not the same text: it could be agents or resources. */
export function holdsNames(column: Column): boolean {
  return (
    kindOf(column) === "name" &&
    !isOrdinary(column.name, "round") &&
    !column.cells.includes("") &&
    distinctCount(column) > 1
  );
}

/** One number is enough, and so is `5 kg` or `#REF!`: a column with bad cells must be refused, not passed over. */
function holdsNumbers({ cells }: Column, { options }: Table): boolean {
  const isMeasure = (cell: Cell): boolean =>
    /^[$€£]?\d[\d.,]*( ?%| \p{L}+|[kKMGT]i?B?)?$/u.test(String(cell));
  return (
    cells.some((cell) => isNumber(cell) || isMeasure(cell) || isFault(cell)) ||
    cells.every((cell) => isEmpty(cell) || (options.missing === "zero" && isMissing(cell)))
  );
}

/** The columns that could be quantities. A total counts only if there is nothing else. */
export function amountsAmong(table: Table, columns: Column[], areAgents = false): Column[] {
  const named = columns.filter(
    ({ named, name }) => named && !isBookkeeping(name) && !isOrdinary(name, "round"),
  );
  const isTimed = (column: Column): boolean =>
    timeRoleOf(column.name) === "duration" && isMostly(column, isLength);
  const plain = named.filter(
    (column) =>
      (holdsNumbers(column, table) || (areAgents && isMostly(column, isAmount))) && !isTimed(column),
  );
  const amounts = plain.length > 0 ? plain : named.filter((column) => isMostly(column, isAmount));
  const parts = amounts.filter(({ name }) => !isTotal(name));
  return parts.length > 0 ? parts : amounts;
}
