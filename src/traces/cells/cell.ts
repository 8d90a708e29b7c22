/** A text table has no numbers, only text. Dates are always text. An empty cell is "". */
export type Cell = string | number;

export interface Row {
  line: number;
  cells: Cell[];
}

/** A grid of cells, wherever its table starts. */
export interface Sheet {
  /** The file, and the sheet if it has a name. */
  name: string;
  /** Names a line or row for a message. */
  place: (line: number) => string;
  format?: "swf" | "sacct";
  /** The header, where the format fixes it. */
  header?: Row;
  /** The first rows that are not blank. */
  head: Row[];
  eachRowBelow: (line: number, visit: (row: Row) => void) => void;
  /** Commas between cells vouch for decimal points. */
  commaSeparated: boolean;
  delimiter?: string;
  /** Where a workbook's serial dates count from. */
  firstYear?: 1900 | 1904;
}

/** How far down the header may be. */
export const HEAD_ROWS = 100;

export const UNCALCULATED = "=formula with no saved value";

const UNUSUAL = /[^ -~]|^ | $| {2}/;

/** Drops what cannot be seen: padding, zero-width marks, and the difference between é and e + ´. */
export function cleaned(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  return text
    .replace(/[\0\u200b\u200e\u200f\u2060]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize("NFC");
}

export function isFilled(cell: Cell): boolean {
  return cell !== "";
}

/** Accounting formats show zero as a dash. */
export function isEmpty(cell: Cell): boolean {
  return cell === "" || cell === "-" || cell === "–" || cell === "—";
}

/** How R, pandas, databases and Slurm write a value that is not known. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "string" && /^(n\/?a|<na>|nan|nat|null|none|unknown|\\n)$/i.test(cell);
}

export function isBlank(cell: Cell): boolean {
  return cell === "" || isMissing(cell);
}

/** What a spreadsheet shows for a formula that failed, or that it has not calculated. */
export function isFault(cell: Cell): boolean {
  return cell === UNCALCULATED || /^#(N\/A|[A-Z/0]+[!?])$/.test(String(cell));
}

/** Turns full-width digits and signs into ASCII. NFKC would also turn 10² into 102. */
export function narrowed(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace("\u2212", "-");
}

/** Calls `read` once for each different cell. */
export function memoized<Result>(read: (cell: Cell) => Result): (cell: Cell) => Result {
  const results = new Map<Cell, Result>();
  return (cell) => {
    let result = results.get(cell);
    if (result === undefined) {
      result = read(cell);
      results.set(cell, result);
    }
    return result;
  };
}
