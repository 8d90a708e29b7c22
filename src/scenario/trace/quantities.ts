import { InputError } from "../../support/errors.js";
import { counted } from "../../support/text.js";
import { LIMITS } from "../limits.js";
import type { Cell } from "./cells.js";
import { decimalMark } from "./decimal.js";
import { numberOf } from "./numbers.js";
import { type Column, cellAt, type Table } from "./table.js";

/** The default valuations are reciprocals, so the limit holds both ways. */
const [SMALLEST, LARGEST] = [1 / LIMITS.amount, LIMITS.amount];

/** Accounting formats show zero as a dash. */
export function isEmpty(cell: Cell): boolean {
  return cell === "" || cell === "-" || cell === "–" || cell === "—";
}

/** Replaces the cells of these columns with their numbers. Empty cells stay empty. */
export function parseQuantities(table: Table, columns: Column[]): void {
  const mark = decimalMark(table, columns);
  if (mark === "comma") table.notes.push("Numbers were read with a decimal comma, as in 1.234,5.");
  for (const column of columns) {
    column.cells = column.cells.map((cell, row) => {
      if (isEmpty(cell)) return "";
      const value = numberOf(cell, mark);
      const size = Math.abs(value);
      if (size === 0 || (size >= SMALLEST && size <= LARGEST)) return value;
      const stated = table.options.decimal ? ` with a decimal ${mark}` : "";
      const fault = Number.isNaN(value)
        ? `is not a number${stated}. Correct it, empty the cell for zero demand, or choose columns with --quantity`
        : `is out of range. Keep quantities between ${SMALLEST} and ${LARGEST}, or 0`;
      throw new InputError(`${cellAt(table, column, row)} ${fault}.`);
    });
  }
}

/** The quantities by column and row, with empty cells and permitted negatives as zero. */
export function demandsIn(table: Table, columns: Column[]): Float64Array[] {
  let [empty, negative] = [0, 0];
  let first = { row: Infinity, column: columns[0] };
  const values = columns.map((column) =>
    Float64Array.from(column.cells, (cell, row) => {
      if (typeof cell === "string") empty++;
      else if (cell > 0) return cell;
      else if (cell < 0) {
        negative++;
        if (row < first.row) first = { row, column };
      }
      return 0;
    }),
  );
  if (empty > 0) table.notes.push(`Took ${counted(empty, "empty cell")} as zero demand.`);
  if (negative === 0) return values;
  const count = counted(negative, "negative quantity", "negative quantities");
  if (table.options.negatives !== "zero") {
    throw new InputError(
      `${cellAt(table, first.column, first.row)} is ${negative > 1 ? `the first of ${count}` : "the 1 negative quantity"}. ` +
        "Demand cannot be negative: correct the file, or give --negatives zero.",
    );
  }
  table.notes.push(`Took ${count} as zero demand (first on line ${table.lines[first.row]}).`);
  return values;
}
