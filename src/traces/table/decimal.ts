import { InputError } from "../../support/errors.js";
import { type DecimalMark, numberOf } from "../cells/numbers.js";
import { cellAt, type TraceColumn, type TraceTable } from "./table.js";

/** The decimal mark of these columns. One 2.5 or 2,5 settles it for every 1.234 and 1,234. */
export function decimalMark(table: TraceTable, columns: TraceColumn[]): DecimalMark {
  if (table.options.decimal) return table.options.decimal;
  // A file with commas between its cells is unlikely to have decimal commas.
  const commaSeparated = table.delimiter === ",";
  const first: Partial<Record<DecimalMark | "either", string>> = {};
  for (const column of columns) {
    for (const [row, cell] of column.cells.entries()) {
      if (typeof cell === "number" || !/[.,．，]/.test(cell)) continue;
      if (first.point && !/[,，]/.test(cell)) continue;
      const [point, comma] = [numberOf(cell, "point"), numberOf(cell, "comma")];
      if (Number.isNaN(point) && Number.isNaN(comma)) continue;
      const kind = Number.isNaN(comma) ? "point" : Number.isNaN(point) ? "comma" : "either";
      if (kind === "either" && commaSeparated && point < comma) continue;
      first[kind] ??= cellAt(table, column, row);
    }
  }
  if (first.point && first.comma) {
    throw new InputError(
      `${first.comma} has a decimal comma, but ${first.point} has a decimal point. Use one mark throughout.`,
    );
  }
  if (first.either && !first.point && !first.comma) {
    if (commaSeparated && columns.some(showsThousands)) {
      table.notes.push("Commas inside numbers were read as thousands separators.");
      return "point";
    }
    throw new InputError(
      `${first.either} could have a decimal mark or a thousands separator. ` +
        "Give --decimal point (1,234.5) or --decimal comma (1.234,5).",
    );
  }
  return first.comma ? "comma" : "point";
}

/**
 * Whether the commas in a column must be thousands separators. With three decimals, 350 would not stand beside 1,200.
 * With separators, 3500 would not.
 */
function showsThousands({ cells }: TraceColumn): boolean {
  const has = (form: RegExp): boolean => cells.some((cell) => form.test(String(cell)));
  return has(/^\d+,\d\d0$/) && has(/^[1-9]\d*$/) && !has(/^\d{4,}$/);
}
