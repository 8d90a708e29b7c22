/** Quantities that are written with a unit: bytes, a currency, or hours. */
import type { CellValue } from "./cell.js";
import { type DecimalMark, isNumber, numberOf } from "./numbers.js";

export interface AmountUnit {
  symbol: string;
  /** Units can be converted to others of the same dimension. Each currency is its own. */
  dimension: string;
  size: number;
}

const PREFIXES = "KMGTPE";
const MEASURE = /^(?:(-?)(\p{Sc}) ?(.*)|(.*[\d.,]|-) ?(\p{Sc}|h|B|[Bb]ytes|[kKMGTPE](?:iB?|B)))$/u;

export function unitOf(symbol: string): AmountUnit {
  if (/\p{Sc}|^h$/u.test(symbol)) return { symbol, dimension: symbol, size: 1 };
  const power = PREFIXES.indexOf(symbol[0].toUpperCase()) + 1;
  return { symbol, dimension: "bytes", size: (symbol[1] === "i" ? 1024 : 1000) ** power };
}

/** Splits `1.5 GiB` or `$80.00` into its number and its unit. */
export function measureOf(cell: CellValue): [digits: string, unit: AmountUnit] | undefined {
  const match =
    typeof cell === "string" && cell.length < 60 && /[^\d.]/.test(cell) ? MEASURE.exec(cell) : null;
  if (!match) return undefined;
  const [, sign, currency, after, before, suffix] = match;
  const digits = currency ? sign + after : before;
  return isNumber(digits) || digits === "-" ? [digits, unitOf(currency ?? suffix)] : undefined;
}

export function isAmount(cell: CellValue): boolean {
  return isNumber(cell) || measureOf(cell) !== undefined;
}

/** The cell's value, in bytes if it is a size, or NaN. */
export function amountOf(cell: CellValue, mark: DecimalMark): number {
  const [digits, unit] = measureOf(cell) ?? [cell];
  return numberOf(digits, mark) * (unit?.size ?? 1);
}
