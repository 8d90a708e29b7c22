import { times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { LIMITS } from "../../support/limits.js";
import { counted } from "../../support/text.js";
import { type CellValue, isEmptyOrDash, isMissing, UNCALCULATED } from "../cells/cell.js";
import { isNumber, numberOf } from "../cells/numbers.js";
import { type AmountUnit, isAmount, measureOf } from "../cells/units.js";
import type { Layout } from "../columns/layout.js";
import { decimalMark } from "../table/decimal.js";
import { OptionError } from "../table/errors.js";
import { cellAt, skipRows, type TraceColumn, type TraceTable } from "../table/table.js";

/** The default valuation of a resource is 1 / supply, so a quantity must not be too small either. */
const [SMALLEST, LARGEST] = [1 / LIMITS.amount, LIMITS.amount];

/** Replaces the cells of the quantity columns with their numbers. Empty cells stay empty, and missing values stay text. */
export function parseQuantities(table: TraceTable, layout: Layout): void {
  const isReadable = (cell: CellValue): boolean => isAmount(cell) || isEmptyOrDash(cell) || isMissing(cell);
  if (table.options.badRows === "skip")
    skipRows(table, "with a quantity that could not be read", (row) =>
      layout.quantities.some(({ cells }) => !isReadable(cells[row])),
    );
  const factors = removeUnits(table, layout);
  const mark = decimalMark(table, layout.quantities);
  if (mark === "comma") table.notes.push("Numbers were read with a decimal comma, as in 1.234,5.");
  for (const [index, column] of layout.quantities.entries()) {
    column.cells = column.cells.map((cell, row) => {
      if (isEmptyOrDash(cell)) return "";
      const value = numberOf(cell, mark) * (factors?.[index][row] ?? 1);
      const size = Math.abs(value);
      if (size === 0 || (size >= SMALLEST && size <= LARGEST)) return value;
      if (isMissing(cell)) return cell;
      const remedy = isAmount(cell) ? "" : " Or give --bad-rows skip to leave out such rows.";
      throw new InputError(`${cellAt(table, column, row)} ${faultOf(table, cell, value)}.${remedy}`);
    });
  }
}

function faultOf({ options }: TraceTable, cell: CellValue, value: number): string {
  if (cell === UNCALCULATED)
    return "was never calculated, since the program that wrote the workbook cannot. Open it in a spreadsheet, recalculate, and save";
  if (!Number.isNaN(value))
    return `is out of range. Keep quantities between ${SMALLEST} and ${LARGEST}, or 0`;
  const stated = options.decimal ? ` with a decimal ${options.decimal}` : "";
  return `is not a number${stated}. Correct it, empty the cell for zero demand, or choose columns with --quantity`;
}

/** The quantities by column and row, with empty cells, and permitted negatives and missing values, as zero. */
export function readAmounts(table: TraceTable, columns: TraceColumn[]): Float64Array[] {
  const [empty, missing, negative] = times(3, () => ({ count: 0, row: Infinity, column: columns[0] }));
  const values = columns.map((column) =>
    Float64Array.from(column.cells, (cell, row) => {
      if (typeof cell === "number" && cell >= 0) return cell || 0;
      const tally = cell === "" ? empty : typeof cell === "string" ? missing : negative;
      tally.count++;
      if (row < tally.row) Object.assign(tally, { row, column });
      return 0;
    }),
  );
  if (empty.count > 0) table.notes.push(`Took ${counted(empty.count, "empty cell")} as zero demand.`);
  const permit = (
    { count, row, column }: typeof empty,
    option: "missing" | "negatives",
    nouns: [string, string],
    rule: string,
  ): void => {
    if (count === 0) return;
    const total = counted(count, ...nouns);
    if (table.options[option] !== "zero") {
      const which = `${option === "missing" ? "not a number, and is " : ""}the ${count > 1 ? "first of " : ""}${total}`;
      const message = `${cellAt(table, column, row)} is ${which}. ${rule}: correct the file, or give --${option} zero.`;
      throw new OptionError(message, { [option]: "zero" });
    }
    table.notes.push(`Took ${total} as zero demand (first on line ${table.lines[row]}).`);
  };
  permit(missing, "missing", ["missing value", "missing values"], "Demand has to be known");
  permit(negative, "negatives", ["negative quantity", "negative quantities"], "Demand cannot be negative");
  return values;
}

function isZero(cell: CellValue): boolean {
  return !isNumber(cell) || numberOf(cell, "point") === 0 || numberOf(cell, "comma") === 0;
}

/**
 * Takes the units out of the quantities. Returns, by column and row, the factor that brings each to the smallest unit
 * of its dimension; or nothing, if there are no units.
 */
function removeUnits(table: TraceTable, { agent, resource, quantities }: Layout): number[][] | undefined {
  if (!quantities.some(({ cells }) => cells.some(measureOf))) return undefined;
  const measures = quantities.map(({ cells }) => cells.map(measureOf));
  const smallest = new Map<string, AmountUnit>();
  const firsts = new Map<CellValue, { column: TraceColumn; row: number; dimension?: string }>();
  for (const [index, column] of quantities.entries()) {
    for (const [row, cell] of column.cells.entries()) {
      const [digits, unit] = measures[index][row] ?? [cell];
      if (isZero(digits)) continue;
      const least = unit && smallest.get(unit.dimension);
      if (unit && (!least || unit.size < least.size)) smallest.set(unit.dimension, unit);
      const key = resource?.cells[row] ?? (agent ? index : "");
      const first = firsts.get(key) ?? { column, row, dimension: unit?.dimension };
      // A bare number is in the same currency as its neighbours, but may be in any multiple of bytes or of time.
      const isMoney = /^\p{Sc}$/u.test(`${first.dimension ?? ""}${unit?.dimension ?? ""}`);
      if (first.dimension !== unit?.dimension && !isMoney) {
        throw new InputError(
          `${cellAt(table, column, row)} is not a number in the same kind of unit as ${cellAt(table, first.column, first.row)}. ` +
            "Give all the quantities of a resource one kind of unit, or choose columns with --quantity.",
        );
      }
      firsts.set(
        key,
        first.dimension === undefined && unit ? { column, row, dimension: unit.dimension } : first,
      );
    }
  }
  for (const [key, { column, dimension }] of firsts) {
    const name = resource ? String(key) : agent ? column.name : "resource";
    if (dimension === "bytes") table.byteUnits.set(name, smallest.get(dimension)?.size ?? 1);
  }
  for (const { symbol, dimension } of smallest.values()) {
    const rule = dimension === "bytes" ? "; a kB is 1,000 bytes, and a KiB 1,024" : "";
    table.notes.push(
      `Quantities with a unit${rule && " of bytes"} were read in ${symbol === "h" ? "hours" : symbol}${rule}.`,
    );
  }
  for (const [index, column] of quantities.entries())
    column.cells = column.cells.map((cell, row) => measures[index][row]?.[0] ?? cell);
  const factorOf = (unit?: AmountUnit): number =>
    unit ? unit.size / (smallest.get(unit.dimension) ?? unit).size : 1;
  return measures.map((column) => column.map((measure) => factorOf(measure?.[1])));
}
