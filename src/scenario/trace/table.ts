import { InputError } from "../../support/errors.js";
import { counted, quoted } from "../../support/text.js";
import { decode } from "../decode.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { TraceOptions } from "../trace-options.js";
import { type Cell, isFilled, type Row, type Sheet } from "./cells.js";
import { delimitedSheet } from "./delimited.js";
import { findHeader, hasValues, sameCells } from "./header.js";

const ZIP = "504b0304";
const OTHER_FORMATS: [hex: string, format: string][] = [
  ["d0cf11e0", "an old or password-protected Excel workbook"],
  ["1f8b", "compressed with gzip"],
  ["50415231", "a Parquet file"],
  ["25504446", "a PDF file"],
];

export interface Column {
  name: string;
  /** False where the header's cell is empty, and the name is only the position. */
  named: boolean;
  cells: Cell[];
}

/** The rows below the header, by column, and the account of how they were read. */
export interface Table extends Pick<Sheet, "name" | "place" | "commaSeparated"> {
  file: string;
  options: TraceOptions;
  columns: Column[];
  lines: number[];
  notes: string[];
}

export async function readTable(bytes: Buffer, file: string, options: TraceOptions): Promise<Table> {
  const notes: string[] = [];
  const sheet = await sheetOf(bytes, file, options, notes);
  const { name, place, commaSeparated, head } = sheet;
  if (head.length === 0) throw new InputError(`${name} is empty. Export the trace again.`);
  const header = findHeader(head, options);
  if (!header) {
    throw new InputError(
      `${name} has no header of two or more columns. Add one, or give --delimiter. ` +
        "A scenario's name has to end in .yaml or .json.",
    );
  }
  const columns = header.cells.map(
    (cell, index): Column => ({
      name: isFilled(cell) ? String(cell) : `column ${index + 1}`,
      named: isFilled(cell),
      cells: [],
    }),
  );
  const table: Table = { name, place, commaSeparated, file, options, columns, lines: [], notes };
  if (header.hasRounds) skipTitles(table, head, header);
  fill(table, sheet, header);
  return table;
}

async function sheetOf(bytes: Buffer, file: string, options: TraceOptions, notes: string[]): Promise<Sheet> {
  const start = bytes.toString("hex", 0, 4);
  const other = OTHER_FORMATS.find(([mark]) => start.startsWith(mark));
  if (other) throw new InputError(`${file} is ${other[1]}. Save it as plain CSV or xlsx.`);
  if (start === ZIP) {
    const { workbookSheet } = await import("./workbook.js");
    return workbookSheet(bytes, file, options);
  }
  if (options.sheet !== undefined)
    throw new InputError(`${file} is text, and has no sheets. Leave out --sheet.`);
  const remedy = "Save it as UTF-8, or give --encoding, such as windows-1251, shift_jis or gbk.";
  const { text, assumed } = await decode(bytes, file, remedy, options.encoding);
  if (assumed) notes.push(`The text is not UTF-8, and was read as ${assumed}; --encoding gives another.`);
  return delimitedSheet(text, file, options);
}

/** Sorting a file can leave its header among the data. */
function skipTitles(table: Table, head: Row[], header: Row): void {
  const titles = head.filter(({ line }) => line < header.line);
  const isValue = (cell: Cell): boolean => hasValues({ line: 0, cells: [cell] });
  const width = header.cells.filter(isFilled).length;
  const data = titles.find(
    ({ cells }) => cells.filter(isFilled).length >= width && cells.filter(isValue).length >= 2,
  );
  if (data) {
    throw new InputError(
      `${table.place(data.line)} looks like data, but is above the header on line ${header.line}. ` +
        "Move the header to the top, or delete the row.",
    );
  }
  const lines = titles.map(({ line }) => line);
  noteRows(table, lines, "Skipped", "above the header");
}

function fill(table: Table, sheet: Sheet, header: Row): void {
  const { columns, lines } = table;
  const [repeats, short, long]: number[][] = [[], [], []];
  const tooLong = (line: number): InputError =>
    new InputError(
      `${table.place(line)} has more cells than the header's ${columns.length}. ` +
        'Put quotes round any cell that holds the delimiter, as in "1,200".',
    );
  sheet.eachRowBelow(header.line, (row) => {
    const { line, cells } = row;
    if (sameCells(row, header)) return void repeats.push(line);
    if (cells.findLastIndex(isFilled) >= columns.length) throw tooLong(line);
    if (cells.length > columns.length && hasValues(row)) long.push(line);
    if (cells.length < columns.length && hasValues(row)) short.push(line);
    const size = lines.push(line) * columns.length;
    checkLimit(
      size,
      LIMITS.tableCells,
      "cells or more",
      table.name,
      "Remove the rows or columns you do not need.",
    );
    for (const [index, column] of columns.entries()) column.cells.push(cells[index] ?? "");
  });
  // An empty cell too many is a habit if most rows have it, and otherwise a sign that cells have shifted.
  if (long.length > 0 && long.length <= lines.length / 2) throw tooLong(long[0]);
  noteRows(table, repeats, "Skipped", "with the header again");
  noteRows(table, short, "Took the last cells as empty in", "shorter than the header");
}

function noteRows({ notes }: Table, lines: number[], verb: string, kind: string): void {
  if (lines.length === 0) return;
  notes.push(
    `${verb} ${counted(lines.length, "row")} ${kind} (${lines.length > 1 ? "first on " : ""}line ${lines[0]}).`,
  );
}

/** Removes the rows that `isSkipped` picks, and says so. */
export function skipRows(table: Table, kind: string, isSkipped: (row: number) => boolean): void {
  const skipped = table.lines.map((_, row) => isSkipped(row));
  if (!skipped.includes(true)) return;
  const lines = table.lines.filter((_, row) => skipped[row]);
  noteRows(table, lines, "Skipped", kind);
  table.lines = table.lines.filter((_, row) => !skipped[row]);
  for (const column of table.columns) column.cells = column.cells.filter((_, row) => !skipped[row]);
}

/** Begins a message about a cell, such as `beds.csv:4: "n/a" in column "beds"`. */
export function cellAt(table: Table, column: Column, row: number): string {
  return `${table.place(table.lines[row])}: ${quoted(column.cells[row])} in column ${quoted(column.name)}`;
}
