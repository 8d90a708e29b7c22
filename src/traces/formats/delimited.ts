import { CsvError, parse } from "csv-parse/sync";
import { argmax } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkCells, checkColumns, checkLimit, LIMITS } from "../../support/limits.js";
import { cleanText, isFilled } from "../cells/cell.js";
import { findHeader, isValue, statedNames } from "../table/header.js";
import type { TraceOptions } from "../table/options.js";
import { eachLine, HEAD_ROWS, type Sheet, type SheetRow } from "../table/sheet.js";
import { isSacctHeader } from "./sacct.js";
import { sacctRowMender } from "./sacct-rows.js";

/** If two fit equally well, the earlier is taken. The comma is last, since names and numbers also have commas. */
const DELIMITERS = ["\t", ";", "|", ","];
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*$/im;

interface Dialect {
  delimiter: string;
  hasQuotes: boolean;
}

/** The cells of CSV or TSV text. */
export function openDelimited(whole: string, file: string, options: TraceOptions): Sheet {
  const sep = SEP_LINE.exec(whole.slice(0, 40));
  const text = sep?.index === 0 ? whole.slice(sep[0].length) : whole;
  const stated = options.delimiter?.replace("tab", "\t") ?? (sep?.index === 0 ? sep[1] : undefined);
  const candidates = stated ? [stated] : DELIMITERS;
  for (const separator of candidates) checkCells(countCharacter(text, separator), file);
  const top = topOf(text, file);
  for (const line of top.split("\n"))
    for (const separator of candidates)
      checkColumns(countCharacter(line.replace(/"[^"]*"/g, ""), separator) + 1, file);
  // sacct never quotes a cell, so in its output a quotation mark is an ordinary character.
  const names = statedNames(options);
  const isSacct = [...top.split("\n"), names?.join("|") ?? ""].some(
    (line) => line.includes("|") && !line.includes('"') && isSacctHeader(line.split("|")),
  );
  const dialects = candidates.map((delimiter) => ({ delimiter, hasQuotes: !(isSacct && delimiter === "|") }));
  const heads = dialects.map((dialect) => headOf(top, dialect));
  const fit = (head: SheetRow[]): number =>
    names
      ? -Math.abs((head[0]?.cells.length ?? 0) - names.length)
      : (findHeader(head, options)?.score ?? -Infinity);
  const best = argmax(heads.map(fit));
  const { delimiter } = dialects[best];
  const place = (line: number): string => `${file}:${line}`;
  return {
    name: file,
    place,
    // --resource may name a partition too, which would make a job's row look like the header.
    header: dialects[best].hasQuotes ? undefined : heads[best].find(({ cells }) => isSacctHeader(cells)),
    head: heads[best],
    delimiter,
    eachRowBelow: (start, visit) => {
      const header = names ?? heads[best].findLast(({ line }) => line <= start)?.cells;
      const mend = header && !dialects[best].hasQuotes ? sacctRowMender(header) : undefined;
      const take = mend ? ({ line, cells }: SheetRow): void => visit({ line, cells: mend(cells) }) : visit;
      const fault = eachRow(
        text.slice(offsetAfter(text, start)),
        dialects[best],
        start,
        take,
        header?.length,
      );
      if (fault === undefined) return;
      throw new InputError(
        `${place(fault)} has a quotation mark that is not closed at the end of its cell. ` +
          'Close it, or write "" for a mark inside a quoted cell.',
      );
    },
  };
}

/** Counts a character, and stops once the count has passed the limit on cells. */
export function countCharacter(text: string, character: string): number {
  let count = 0;
  for (
    let at = text.indexOf(character);
    at >= 0 && count <= LIMITS.tableCells;
    at = text.indexOf(character, at + 1)
  )
    count++;
  return count;
}

/** The whole lines in which the header is looked for. */
function topOf(text: string, file: string): string {
  const top = text.slice(0, offsetAfter(text, 2 * HEAD_ROWS));
  if (top.length <= LIMITS.headerCharacters) return top;
  const end = top.lastIndexOf("\n", LIMITS.headerCharacters);
  if (end < 0)
    checkLimit(
      offsetAfter(top, 1),
      LIMITS.headerCharacters,
      "characters",
      `${file}:1`,
      "Check that it is a table.",
    );
  return top.slice(0, end);
}

function offsetAfter(text: string, lines: number): number {
  let offset = 0;
  for (let line = 0; line < lines && offset < text.length; line++)
    offset = text.indexOf("\n", offset) + 1 || text.length;
  return offset;
}

/** Reads the first rows. A title need not be valid CSV, so a row with bad quoting is skipped. */
function headOf(top: string, dialect: Dialect): SheetRow[] {
  const rows: SheetRow[] = [];
  let start: number | undefined = 0;
  while (start !== undefined)
    start = eachRow(top.slice(offsetAfter(top, start)), dialect, start, (row) => rows.push(row));
  return rows.slice(0, HEAD_ROWS);
}

/** Visits the rows that are not blank. Stops at one with bad quoting, and returns its line. */
function eachRow(
  text: string,
  { delimiter, hasQuotes }: Dialect,
  above: number,
  visit: (row: SheetRow) => void,
  width = Infinity,
): number | undefined {
  let line = above;
  const take = (record: string[]): void => {
    const cells = record.map(cleanText);
    if (cells.some(isFilled)) visit({ line, cells });
  };
  const isWholeRow = (written: string): boolean => {
    const cells = written.split(delimiter).map(cleanText);
    return cells.length >= width && cells.some(isValue);
  };
  // Relaxed quoting allows 5" disks, but a stray mark would swallow the rows up to the next one.
  const swallowsRows = (record: string[]): boolean =>
    record.some((cell) => cell.startsWith('"') && cell.includes("\n")) ||
    (record.some((cell) => cell.includes("\n")) &&
      record.join(delimiter).split("\n").filter(isWholeRow).length > 1);
  // Text with no quotation marks can simply be split, which is several times faster than parsing it.
  if (!hasQuotes || !text.includes('"')) {
    eachLine(text, (row) => {
      line++;
      take(row.split(delimiter));
    });
    return undefined;
  }
  try {
    parse(Buffer.from(text), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (record: string[], { lines }) => {
        if (above + lines > line + 1 && swallowsRows(record))
          throw new CsvError("CSV_INVALID_CLOSING_QUOTE", "");
        line = above + lines;
        take(record);
        return null;
      },
    });
  } catch (error) {
    if (error instanceof CsvError) return line + 1;
    throw error;
  }
}
