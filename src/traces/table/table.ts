import { groupBy, largest } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkCells, LIMITS } from "../../support/limits.js";
import { counted, foldName, quoted } from "../../support/text.js";
import { type CellValue, isFilled } from "../cells/cell.js";
import { findHeader, isValue, sameCells } from "./header.js";
import type { TraceOptions } from "./options.js";
import type { Sheet, SheetRow } from "./sheet.js";

export interface TraceColumn {
  name: string;
  /** False if the heading is empty. The name is then the position, as in "column 3". */
  named: boolean;
  cells: CellValue[];
  /** The names of the rounds, if the cells hold only their ranks. */
  labels?: string[];
}

/** The rows below the header, stored by column, with notes on how they were read. */
export interface TraceTable extends Omit<Sheet, "head" | "header" | "eachRowBelow"> {
  options: TraceOptions;
  /** The options that the file's format implies, such as the columns of a Slurm log. */
  defaults: Partial<TraceOptions>;
  columns: TraceColumn[];
  lines: number[];
  notes: string[];
  /** For each resource that is counted in bytes, by its name, the bytes in one unit. */
  byteUnits: Map<string, number>;
}

export function buildTable(sheet: Sheet, options: TraceOptions, notes: string[]): TraceTable {
  const { head, header: fixed, eachRowBelow: _, ...source } = sheet;
  const { name } = sheet;
  if (head.length === 0) throw new InputError(`${name} is empty. Export the trace again.`);
  const header = fixed ? { ...fixed, hasRounds: false } : findHeader(head, options);
  if (!header) {
    throw new InputError(
      `${name} has no header of two or more columns. Add one, or give --columns or --delimiter. ` +
        "A scenario's name has to end in .yaml or .json.",
    );
  }
  const columns = header.cells.map(
    (cell, index): TraceColumn => ({
      name: isFilled(cell) ? String(cell) : `column ${index + 1}`,
      named: isFilled(cell),
      cells: [],
    }),
  );
  const table: TraceTable = {
    ...source,
    options,
    defaults: {},
    columns,
    lines: [],
    notes,
    byteUnits: new Map(),
  };
  if (header.hasRounds) skipTitles(table, head, header);
  fill(table, sheet, header);
  return table;
}

/** Skips the rows above the header. They must not be data, as they would be if sorting had moved the header down. */
function skipTitles(table: TraceTable, head: SheetRow[], header: SheetRow): void {
  const titles = head.filter(({ line }) => line < header.line);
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

function fill(table: TraceTable, sheet: Sheet, header: SheetRow): void {
  const { columns, lines } = table;
  const [repeats, short, long, bad]: number[][] = [[], [], [], []];
  const tooLong = (line: number): string =>
    `${table.place(line)} has more cells than the header's ${columns.length}. ` +
    (table.delimiter === "|"
      ? "Take the | out of any cell that holds one"
      : 'Put quotes round any cell that holds the delimiter, as in "1,200"');
  // A column that grew row by row would leave several copies of itself behind.
  const room = Math.min(sheet.mostRows ?? 0, Math.floor(LIMITS.tableCells / columns.length));
  for (const column of columns) column.cells = new Array(room);
  sheet.eachRowBelow(header.line, (row) => {
    const { line, cells } = row;
    if (sameCells(row, header)) return void repeats.push(line);
    const fault = row.fault ?? (cells.findLastIndex(isFilled) >= columns.length && tooLong(line));
    if (fault) {
      refuseUnlessSkipped(table, fault);
      return void bad.push(line);
    }
    if (cells.length > columns.length && cells.some(isValue)) long.push(line);
    if (cells.length < columns.length && cells.some(isValue)) short.push(line);
    checkCells(lines.push(line) * columns.length, table.name);
    for (let index = 0; index < columns.length; index++)
      columns[index].cells[lines.length - 1] = cells[index] ?? "";
  });
  for (const { cells } of columns) cells.length = lines.length;
  noteRows(table, bad, "Skipped", UNREADABLE);
  // If most rows end with an extra empty cell, that is how the file was exported. If few do, their cells have shifted.
  const shifted = new Set(long.length <= lines.length / 2 ? long : []);
  if (shifted.size > 0)
    skipBadRows(table, (row) => (shifted.has(lines[row]) ? tooLong(lines[row]) : undefined));
  noteRows(table, repeats, "Skipped", "with the header again");
  noteRows(table, short, "Took the last cells as empty in", "shorter than the header");
}

function noteRows({ notes }: TraceTable, lines: number[], verb: string, kind: string): void {
  if (lines.length === 0) return;
  notes.push(
    `${verb} ${counted(countRows(lines), "row")} ${kind} (${countRows(lines) > 1 ? "first on " : ""}line ${lines[0]}).`,
  );
}

/** Removes the rows that `isSkipped` picks, and says so. True if there were any. */
export function skipRows(table: TraceTable, kind: string, isSkipped: (row: number) => boolean): boolean {
  const skipped = new Uint8Array(table.lines.length).map((_, row) => Number(isSkipped(row)));
  if (!skipped.includes(1)) return false;
  const lines = table.lines.filter((_, row) => skipped[row]);
  noteRows(table, lines, "Skipped", kind);
  table.lines = table.lines.filter((_, row) => !skipped[row]);
  for (const column of table.columns) column.cells = column.cells.filter((_, row) => !skipped[row]);
  return true;
}

const UNREADABLE = "that could not be read";

/**
 * Refuses the first row that has a fault. With `--bad-rows skip` it removes them all instead, and is true if there were
 * any. A fault is a message that ends in its remedy, with no full stop.
 */
export function skipBadRows(table: TraceTable, faultOf: (row: number) => string | undefined): boolean {
  return skipRows(table, UNREADABLE, (row) => {
    const fault = faultOf(row);
    if (fault) refuseUnlessSkipped(table, fault);
    return Boolean(fault);
  });
}

function refuseUnlessSkipped({ options }: TraceTable, fault: string): void {
  if (options.badRows !== "skip")
    throw new InputError(`${fault}. Or give --bad-rows skip to leave out such rows.`);
}

/** Begins a message about a cell, such as `beds.csv:4: "n/a" in column "beds"`. */
export function cellAt(table: TraceTable, column: TraceColumn, row: number): string {
  return `${table.place(table.lines[row])}: ${quoted(column.cells[row])} in column ${quoted(column.name)}`;
}

export function columnsNamed({ columns }: TraceTable, name: string): TraceColumn[] {
  const exact = columns.filter((column) => column.name === name);
  return exact.length > 0 ? exact : columns.filter((column) => foldName(column.name) === foldName(name));
}

/** The column with the first of these names that the table has. */
export function firstColumn(table: TraceTable, ...names: string[]): TraceColumn | undefined {
  return names.flatMap((name) => columnsNamed(table, name))[0];
}

/** Whether each row lasts for a length of time. */
export function isJobLog({ options }: TraceTable): boolean {
  return options.end !== undefined || options.duration !== undefined;
}

/**
 * Looks up a list of names, such as "cpu,gpu". A name that matches no column, or several, is returned as text. Commas
 * separate the names, but a heading may have a comma in it.
 */
export function columnsListed(table: TraceTable, list: string | string[] = []): (TraceColumn | string)[] {
  const byName = groupBy(table.columns, ({ name }) => foldName(name));
  const longest = largest(table.columns.map(({ name }) => name.split(",").length));
  return [list].flat().flatMap((text) => {
    const pieces = text.split(",");
    const found: (TraceColumn | string)[] = [];
    for (let at = 0; at < pieces.length; ) {
      const nameOf = (count: number): string => pieces.slice(at, at + count).join(",");
      let count = Math.min(longest, pieces.length - at);
      while (count > 1 && !byName.has(foldName(nameOf(count)))) count--;
      const matches = columnsNamed(
        { ...table, columns: byName.get(foldName(nameOf(count))) ?? [] },
        nameOf(count),
      );
      found.push(matches.length === 1 ? matches[0] : nameOf(count));
      at += count;
    }
    return found;
  });
}

/** Counts the rows of the file. A line is listed several times in succession if its row held several rounds. */
export function countRows(lines: number[]): number {
  return lines.reduce((count, line, index) => count + Number(line !== lines[index - 1]), 0);
}
