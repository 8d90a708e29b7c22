/** Quantities that are written with a unit: bytes, a currency, or hours. */
import { InputError } from "../../support/errors.js";
import type { Cell } from "./cells.js";
import type { Layout } from "./layout.js";
import { isNumber, type Mark, numberOf } from "./numbers.js";
import { type Column, cellAt, type Table } from "./table.js";

interface Unit {
  symbol: string;
  /** Units can be converted to others of the same dimension. Each currency is its own. */
  dimension: string;
  size: number;
}

const PREFIXES = "KMGTPE";
const MEASURE = /^(?:(-?)(\p{Sc}) ?(.*)|(.*[\d.,]|-) ?(\p{Sc}|h|B|[Bb]ytes|[kKMGTPE](?:iB?|B)))$/u;

function unitOf(symbol: string): Unit {
  if (/\p{Sc}|^h$/u.test(symbol)) return { symbol, dimension: symbol, size: 1 };
  const power = PREFIXES.indexOf(symbol[0].toUpperCase()) + 1;
  return { symbol, dimension: "bytes", size: (symbol[1] === "i" ? 1024 : 1000) ** power };
}

/** Splits `1.5 GiB` or `$80.00` into its number and its unit. */
function measureOf(cell: Cell): [digits: string, unit: Unit] | undefined {
  const match =
    typeof cell === "string" && cell.length < 60 && /[^\d.]/.test(cell) ? MEASURE.exec(cell) : null;
  if (!match) return undefined;
  const [, sign, currency, after, before, suffix] = match;
  const digits = currency ? sign + after : before;
  return isNumber(digits) || digits === "-" ? [digits, unitOf(currency ?? suffix)] : undefined;
}

export function isAmount(cell: Cell): boolean {
  return isNumber(cell) || measureOf(cell) !== undefined;
}

/** The cell's value, in bytes if it is a size, or NaN. */
export function amountOf(cell: Cell, mark: Mark): number {
  const [digits, unit] = measureOf(cell) ?? [cell];
  return numberOf(digits, mark) * (unit?.size ?? 1);
}

function isZero(cell: Cell): boolean {
  return !isNumber(cell) || numberOf(cell, "point") === 0 || numberOf(cell, "comma") === 0;
}

/**
 * Takes the units out of the quantities. Returns, by column and row, the factor that brings each to the smallest unit
 * of its dimension; or nothing, if there are no units.
 */
export function removeUnits(table: Table, { agent, resource, quantities }: Layout): number[][] | undefined {
  if (!quantities.some(({ cells }) => cells.some(measureOf))) return undefined;
  const measures = quantities.map(({ cells }) => cells.map(measureOf));
  const smallest = new Map<string, Unit>();
  const firsts = new Map<Cell, { column: Column; row: number; dimension?: string }>();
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
  for (const { symbol, dimension } of smallest.values()) {
    const rule = dimension === "bytes" ? "; a kB is 1,000 bytes, and a KiB 1,024" : "";
    table.notes.push(
      `Quantities with a unit${rule && " of bytes"} were read in ${symbol === "h" ? "hours" : symbol}${rule}.`,
    );
  }
  for (const [index, column] of quantities.entries())
    column.cells = column.cells.map((cell, row) => measures[index][row]?.[0] ?? cell);
  const factorOf = (unit?: Unit): number =>
    unit ? unit.size / (smallest.get(unit.dimension) ?? unit).size : 1;
  return measures.map((column) => column.map((measure) => factorOf(measure?.[1])));
}
