import { unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { InputError, messageOf } from "../../support/errors.js";
import { folded, listed, quoted } from "../../support/text.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { TraceOptions } from "../trace-options.js";
import { type Cell, cleaned, HEAD_ROWS, isFilled, type Sheet, UNCALCULATED } from "./cells.js";
import { isoText } from "./dates.js";
import { findHeader } from "./header.js";

const CELL_OR_ROW = /<(?:[^\s<>:]+:)?(c|row)(\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)>/g;
const SMALLER = "Copy the trace to a workbook of its own, or save it as CSV.";

/** The stated sheet of an xlsx file, or the only one that holds a trace. */
export async function workbookSheet(bytes: Buffer, file: string, options: TraceOptions): Promise<Sheet> {
  const workbook = await sheetsOf(bytes, file);
  const sheets = workbook.map(({ sheet, data }) => sheetOf(`${file}, sheet ${quoted(sheet)}`, data));
  const filled = sheets.filter(({ head }) => head.length > 0);
  const { sheet: stated } = options;
  const candidates =
    stated === undefined
      ? filled.filter(({ head }) => filled.length === 1 || findHeader(head, options)?.hasRounds)
      : sheets.filter((_, index) => folded(workbook[index].sheet) === folded(stated));
  if (candidates.length === 1) return candidates[0];
  if (filled.length === 0) throw new InputError(`${file} is empty. Export the trace again.`);
  const fault = stated === undefined ? "has several sheets" : `has no sheet named ${quoted(stated)}`;
  throw new InputError(
    `${file} ${fault}. Give --sheet one of: ${listed(workbook.map(({ sheet }) => sheet))}.`,
  );
}

async function sheetsOf(bytes: Buffer, file: string): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    return await readWorkbook(repacked(bytes, file));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file} is not a readable xlsx workbook (${messageOf(error)}). Save it as xlsx or CSV.`,
    );
  }
}

/**
 * Unpacks within the limits, and packs again without compression, so that the reader meets only what was
 * measured. fflate never writes past an entry's declared size.
 */
function repacked(bytes: Buffer, file: string): Buffer {
  const isPart = (name: string): boolean => /^xl\/(?!calcChain|pivot|external).*\.(xml|rels)$/.test(name);
  let unpacked = 0;
  unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => {
      if (isPart(name)) unpacked += Math.max(size, originalSize);
      return false;
    },
  });
  checkLimit(unpacked, LIMITS.traceBytes, "bytes once unpacked", file, SMALLER);
  const parts = unzipSync(bytes, { filter: ({ name }) => isPart(name) });
  let cells = 0;
  for (const [name, part] of Object.entries(parts)) {
    const xml = new TextDecoder().decode(part);
    cells += gridSize(xml);
    checkLimit(cells, LIMITS.tableCells, "cells, counting the empty ones between", file, SMALLER);
    parts[name] = Buffer.from(withFaultsAsText(xml));
  }
  return Buffer.from(zipSync(parts, { level: 0 }).buffer);
}

/** The reader fills in every cell above and to the left of the last ones, so one far cell can cost gigabytes. */
function gridSize(xml: string): number {
  let [lastRow, rows, columns] = [0, 0, 0];
  for (const [, tag, attributes] of xml.matchAll(CELL_OR_ROW)) {
    const address = /\sr\s*=\s*["']([^"']*)/.exec(attributes)?.[1] ?? "0";
    const [, letters, digits] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
    if (!digits) throw new Error(`it has a cell at ${quoted(address)}`);
    lastRow = Math.max(lastRow, Number(digits));
    // A cell that has only a style is not filled up to.
    if (tag === "row" || attributes.endsWith("/")) continue;
    const column = [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0);
    [rows, columns] = [lastRow, Math.max(columns, column)];
  }
  return Math.max(rows * columns, lastRow);
}

/**
 * The reader takes #DIV/0! and formulas that were never calculated for empty cells, which would be zero demand,
 * and reads ISO dates in the local time zone. As text, they are judged like the cells of a CSV file.
 */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["'][ed]["']/g, '$1"str"')
    .replace(
      /<((?:\w+:)?)c(\s[^<>]*)><\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)(<\1v\s*\/>|<\1v><\/\1v>)?<\/\1c>/g,
      (cell, prefix: string, attributes: string, value?: string) => {
        if (value && /\bt=["']str["']/.test(attributes)) return cell;
        const untyped = attributes.replace(/\st=["']\w+["']/, "");
        return `<${prefix}c${untyped} t="str"><${prefix}v>${UNCALCULATED}</${prefix}v></${prefix}c>`;
      },
    )
    .replace(/(<(?:\w+:)?workbookPr\s[^<>]*date1904=)"true"/, '$1"1"');
}

function sheetOf(name: string, data: unknown[][]): Sheet {
  const rows = data.flatMap((values, index) => {
    const cells = values.map(cellOf);
    return cells.some(isFilled) ? [{ line: index + 1, cells }] : [];
  });
  return {
    name,
    place: (line) => `${name}, row ${line}`,
    head: rows.slice(0, HEAD_ROWS),
    commaSeparated: false,
    eachRowBelow: (start, visit) => {
      for (const row of rows) if (row.line > start) visit(row);
    },
  };
}

/** Times are stored as fractions of a day, so 13:00 can come back as 12:59:59.999. */
function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value instanceof Date
    ? isoText(Math.round(value.getTime() / 10) * 10)
    : cleaned(String(value ?? ""));
}
