import { type Cell, isFault, isFilled } from "./cells.js";
import { isDate } from "./dates.js";
import { isNumber } from "./numbers.js";
import { isEmpty } from "./quantities.js";
import type { Column } from "./table.js";
import { isBookkeeping, isOrdinary, isTotal } from "./vocabulary.js";

const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?$/i;

export function distinctCount({ cells }: Column): number {
  return new Set(cells).size;
}

export function isMostly(column: Column, test: (cell: Cell) => boolean): boolean {
  const cells = [...new Set(column.cells)].filter(isFilled);
  return cells.length > 0 && cells.filter(test).length >= cells.length / 2;
}

export function holdsDates(column: Column): boolean {
  return column.cells.some(isDate) && isMostly(column, isDate);
}

/** Text in every row, and not the same text: it could be agents or resources. */
export function holdsNames(column: Column): boolean {
  const { name, cells } = column;
  if (isBookkeeping(name) || isOrdinary(name, "round") || !cells.every(isFilled)) return false;
  return (
    distinctCount(column) > 1 &&
    !isMostly(column, (cell) => isNumber(cell) || isDate(cell) || WEEKDAY.test(String(cell)))
  );
}

/** One number is enough, and so is `5 GB` or `#REF!`: a column with bad cells must be refused, not passed over. */
export function holdsNumbers({ cells }: Column): boolean {
  const isMeasure = (cell: Cell): boolean =>
    /^[$€£]?\d[\d.,]*( ?%| \p{L}+|[kKMGT]i?B?)?$/u.test(String(cell));
  return cells.some((cell) => isNumber(cell) || isMeasure(cell) || isFault(cell)) || cells.every(isEmpty);
}

/** The columns that could be quantities. A total counts only if there is nothing else. */
export function amountsAmong(columns: Column[]): Column[] {
  const amounts = columns.filter(
    (column) =>
      column.named &&
      !isBookkeeping(column.name) &&
      !isOrdinary(column.name, "round") &&
      holdsNumbers(column),
  );
  const parts = amounts.filter(({ name }) => !isTotal(name));
  return parts.length > 0 ? parts : amounts;
}
