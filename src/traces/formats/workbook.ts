import { unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { mapValues } from "../../support/arrays.js";
import { InputError, messageOf } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { foldName, listed, quoted } from "../../support/text.js";
import { type CellValue, cleanText, isFilled } from "../cells/cell.js";
import { isoText } from "../cells/dates.js";
import { isAmount } from "../cells/units.js";
import { findHeader, isValue } from "../table/header.js";
import type { TraceOptions } from "../table/options.js";
import { HEAD_ROWS, type Sheet } from "../table/sheet.js";
import { findPivot } from "./pivot.js";
import {
  attributeOf,
  isSet,
  positionOf,
  tagsIn,
  timeStylesIn,
  withAddresses,
  withFaultsAsText,
  withPlainDates,
  withTimesAsText,
} from "./workbook-xml.js";

const SMALLER = "Copy the trace to a workbook of its own, or save it as CSV.";

const BOOK = "xl/workbook.xml";

/** A worksheet's XML, and what the workbook says of it. */
interface Tab {
  isHidden: boolean;
  xml: string;
}

/** The stated sheet of an xlsx file, or the only one that holds a trace. Hidden sheets are the last resort. */
export async function openWorkbook(bytes: Buffer, file: string, options: TraceOptions): Promise<Sheet> {
  const sheets = await sheetsOf(bytes, file);
  const filled = sheets.filter(({ head }) => head.length > 0);
  const visible = filled.filter(({ isHidden }) => !isHidden);
  const hasTrace = ({ head }: Sheet): boolean =>
    findHeader(head, options)?.hasRounds === true || findPivot(head, options) !== undefined;
  const { sheet: stated } = options;
  const choices =
    stated === undefined
      ? [visible.filter(hasTrace), filled.filter(hasTrace), visible, filled]
      : [sheets.filter(({ title }) => foldName(title) === foldName(stated))];
  const candidates = choices.find((choice) => choice.length > 0) ?? [];
  if (candidates.length === 1) return candidates[0];
  if (filled.length === 0) throw new InputError(`${file} is empty. Export the trace again.`);
  const fault = stated === undefined ? "has several sheets" : `has no sheet named ${quoted(stated)}`;
  throw new InputError(`${file} ${fault}. Give --sheet one of: ${listed(sheets.map(({ title }) => title))}.`);
}

async function sheetsOf(
  bytes: Buffer,
  file: string,
): Promise<(Sheet & { title: string; isHidden: boolean })[]> {
  try {
    const parts = unpack(bytes, file);
    const tabs = keepWorksheets(parts);
    const firstYear = isSet(parts[BOOK], "workbookPr", "date1904") ? 1904 : 1900;
    const workbook = await readWorkbook(repack(parts, file));
    return workbook.map(({ sheet, data }, index) => ({
      ...sheetOf(`${file}, sheet ${quoted(sheet)}`, data, tabs[index].xml),
      firstYear,
      title: sheet,
      isHidden: tabs[index].isHidden,
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file} is not a readable xlsx workbook (${messageOf(error)}). Save it as xlsx or CSV.`,
    );
  }
}

/** Unpacks the XML parts if their declared sizes are within the limit. fflate never writes past a declared size. */
function unpack(bytes: Buffer, file: string): Record<string, string> {
  const isPart = (name: string): boolean =>
    /^xl\/(?!calcChain|pivot|external|chart|drawing).*\.(xml|rels)$/.test(name);
  let total = 0;
  unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => {
      if (isPart(name)) total += Math.max(size, originalSize);
      return false;
    },
  });
  checkLimit(total, LIMITS.traceBytes, "bytes once unpacked", file, SMALLER);
  const parts = unzipSync(bytes, { filter: ({ name }) => isPart(name) });
  if (!parts[BOOK])
    throw new InputError(
      `${file} is a zip archive, but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.`,
    );
  return mapValues(parts, (part) => new TextDecoder().decode(part));
}

/** Takes charts and other tabs that have no cells out of the workbook's list, and returns the rest. */
function keepWorksheets(parts: Record<string, string>): Tab[] {
  const relations = new Map(
    tagsIn(parts["xl/_rels/workbook.xml.rels"] ?? "", "Relationship").map((tag) => [
      attributeOf(tag, "Id"),
      tag,
    ]),
  );
  return tagsIn(parts[BOOK], "sheet").flatMap((tag) => {
    const relation = relations.get(attributeOf(tag, "id")) ?? "";
    if (!attributeOf(relation, "Type")?.endsWith("/worksheet")) {
      parts[BOOK] = parts[BOOK].replace(tag, () => tag.replace(/\sname\s*=/, " title="));
      return [];
    }
    const path = `xl/${attributeOf(relation, "Target")}`.replace("xl//", "");
    return { isHidden: /hidden/i.test(attributeOf(tag, "state") ?? ""), xml: parts[path] ?? "" };
  });
}

/** Mends the parts and packs them again for read-excel-file, which thus gets only parts whose size has been checked. */
function repack(parts: Record<string, string>, file: string): Buffer {
  const isStale = isSet(parts[BOOK], "calcPr", "fullCalcOnLoad");
  const styles = timeStylesIn(parts["xl/styles.xml"] ?? "");
  let cells = 0;
  const mended = mapValues(parts, (part, name) => {
    const { xml, size } = withAddresses(part);
    cells += size;
    checkLimit(cells, LIMITS.tableCells, "cells, counting the empty ones between", file, SMALLER);
    if (name === BOOK) return Buffer.from(xml.replace(/(\sdate1904=)["']true["']/, '$1"1"'));
    return Buffer.from(
      size > 0 ? withTimesAsText(withFaultsAsText(xml, isStale), styles) : withPlainDates(xml),
    );
  });
  return Buffer.from(zipSync(mended, { level: 0 }).buffer);
}

function sheetOf(name: string, data: unknown[][], xml: string): Sheet {
  const grid = data.map((values) => values.map(cellOf));
  const blank = grid.map((cells) => !cells.some(isFilled));
  fillMerged(grid, xml);
  const rows = grid.flatMap((cells, index) => (blank[index] ? [] : [{ line: index + 1, cells }]));
  return {
    name,
    place: (line) => `${name}, row ${line}`,
    head: rows.slice(0, HEAD_ROWS),
    eachRowBelow: (start, visit) => {
      for (const row of rows) if (row.line > start) visit(row);
    },
  };
}

/** Copies a name or a time that is merged down several rows into each row. A merged quantity counts only once. */
function fillMerged(grid: CellValue[][], xml: string): void {
  for (const tag of tagsIn(xml, "mergeCell")) {
    const [[column, top], [, bottom] = [0, 0]] = (attributeOf(tag, "ref") ?? "").split(":").map(positionOf);
    const cells = grid[top - 1] ?? [];
    const cell = cells[column - 1] ?? "";
    if (!cells.some(isValue) || (isAmount(cell) && cells.findIndex(isFilled) < column - 1)) continue;
    for (let row = top; row < Math.min(bottom, grid.length) && grid[row][column - 1] === ""; row++)
      grid[row][column - 1] = cell;
  }
}

/** Times are stored as fractions of a day, so 13:00 can come back as 12:59:59.999. */
function cellOf(value: unknown): CellValue {
  if (typeof value === "number") return value;
  return value instanceof Date
    ? isoText(Math.round(value.getTime() / 10) * 10)
    : cleanText(String(value ?? ""));
}
