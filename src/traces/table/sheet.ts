import type { CellValue } from "../cells/cell.js";

export interface SheetRow {
  line: number;
  cells: CellValue[];
  /** Why the row cannot be read, and the remedy, with no full stop. */
  fault?: string;
}

/** The cells of a file, in any format. Titles may come before its table. */
export interface Sheet {
  /** What messages call the sheet: its file, and its title if it has one. */
  name: string;
  /** Names a line or row for a message. */
  place: (line: number) => string;
  format?: "swf" | "sacct";
  /** The header, if the format fixes it. Otherwise it is looked for in `head`. */
  header?: SheetRow;
  /** The first rows that are not blank. */
  head: SheetRow[];
  eachRowBelow: (line: number, visit: (row: SheetRow) => void) => void;
  /** There are no more rows than this, if it is known. */
  mostRows?: number;
  /** The character between cells, if the file is delimited text. */
  delimiter?: string;
  /** The year from which a workbook counts its serial dates. */
  firstYear?: 1900 | 1904;
  /** What a log's header says: when its time 0 was, in milliseconds from 1970, and how many processors there are. */
  origin?: number;
  capacity?: number;
}

/** The header has to be among this many rows at the top. */
export const HEAD_ROWS = 100;

/** Visits each line of a text, counted from 1. A list of a million lines would take much memory. */
export function eachLine(text: string, visit: (written: string, line: number) => void): void {
  for (let [start, line] = [0, 1]; start <= text.length; line++) {
    const next = text.indexOf("\n", start);
    const end = next < 0 ? text.length : next;
    visit(text.slice(start, end), line);
    start = end + 1;
  }
}
