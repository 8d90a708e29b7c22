import { type CellValue, toAscii } from "./cell.js";

export type DecimalMark = "point" | "comma";

/** Thousands go in threes, or in India in twos before the last three. */
function pattern(decimal: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<gap>[${thousands} '’])(?:\\d{3}\\k<gap>)*\\d{3}|[1-9]\\d?(?:[${thousands}]\\d\\d)+[${thousands}]\\d{3}`;
  return new RegExp(
    `^[-+]?(?:(?:${grouped}|\\d+)(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?$`,
    "i",
  );
}

const PATTERNS: Record<DecimalMark, RegExp> = { point: pattern(".", ","), comma: pattern(",", ".") };
const GAPS: Record<DecimalMark, RegExp> = { point: /[, '’]/g, comma: /[. '’]/g };
const PLAIN: Record<DecimalMark, RegExp> = { point: /^\d+(?:\.\d+)?$/, comma: /^\d+$/ };

/** The cell's value if `mark` is the decimal mark, or NaN. */
export function numberOf(cell: CellValue, mark: DecimalMark): number {
  if (typeof cell === "number") return cell;
  if (PLAIN[mark].test(cell)) return Number(cell);
  const text = toAscii(cell);
  return PATTERNS[mark].test(text) ? Number(text.replace(GAPS[mark], "").replace(",", ".")) : Number.NaN;
}

export function isNumber(cell: CellValue): boolean {
  return !Number.isNaN(numberOf(cell, "point")) || !Number.isNaN(numberOf(cell, "comma"));
}
