/** Only formats with typed cells give numbers. Dates are always text, and an empty cell is "". */
export type CellValue = string | number;

/** Stands for a formula that a workbook holds without its value. */
export const UNCALCULATED = "=formula with no saved value";

const UNUSUAL = /[^ -~]|^ | $| {2}/;

/** Drops what cannot be seen: padding, zero-width marks, and the difference between é and e + ´. */
export function cleanText(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  return text
    .replace(/[\0\u200b\u200e\u200f\u2060]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize("NFC");
}

export function isFilled(cell: CellValue): boolean {
  return cell !== "";
}

/** Accounting formats show zero as a dash. */
export function isEmptyOrDash(cell: CellValue): boolean {
  return cell === "" || cell === "-" || cell === "–" || cell === "—";
}

/** Whether the cell is how R, pandas, a database or a scheduler writes an unknown value. */
export function isMissing(cell: CellValue): boolean {
  return typeof cell === "string" && /^(n\/?a|<na>|nan|nat|null|none|unknown|undefined|\\n)$/i.test(cell);
}

/** Whether the cell is empty or a missing value. */
export function isUnknown(cell: CellValue): boolean {
  return cell === "" || isMissing(cell);
}

/** Whether the cell is a formula that failed, or that was never calculated. */
export function isFault(cell: CellValue): boolean {
  return cell === UNCALCULATED || /^#(N\/A|[A-Z/0]+[!?])$/.test(String(cell));
}

/** Turns full-width digits and signs into ASCII. NFKC would also turn 10² into 102. */
export function toAscii(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace("\u2212", "-");
}

/** Calls `read` once for each different cell. */
export function memoize<Result>(read: (cell: CellValue) => Result): (cell: CellValue) => Result {
  const results = new Map<CellValue, Result>();
  return (cell) => {
    let result = results.get(cell);
    if (result === undefined) {
      result = read(cell);
      results.set(cell, result);
    }
    return result;
  };
}
