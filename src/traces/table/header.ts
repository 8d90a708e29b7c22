import { InputError } from "../../support/errors.js";
import { counted, foldName } from "../../support/text.js";
import { type CellValue, cleanText, isFilled } from "../cells/cell.js";
import { isDate } from "../cells/dates.js";
import { isOrdinary } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import type { TraceOptions } from "./options.js";
import type { Sheet, SheetRow } from "./sheet.js";

const DECISIVE = 1e6;

interface ScoredHeader extends SheetRow {
  /** How much the row looks like a header. Scores can be compared between sheets and between delimiters. */
  score: number;
  /** Whether it has the column of rounds, by a stated or ordinary name. */
  hasRounds: boolean;
}

/** Whether the cell is a number or a date, as data is and a heading seldom is. */
export function isValue(cell: CellValue): boolean {
  return isNumber(cell) || isDate(cell);
}

/**
 * Finds the row that has the most of the stated columns, or an ordinary name for rounds. Among equals it prefers the
 * one with the most cells, with no values in it, and with values below it.
 */
export function findHeader(
  head: SheetRow[],
  { round, agent, resource, quantity }: TraceOptions,
): ScoredHeader | undefined {
  const stated = [round, agent, resource, quantity].flat().flatMap((name) => (name ? [foldName(name)] : []));
  const rounds = [round ?? []].flat().flatMap((list) => [list, ...list.split(",")].map(foldName));
  const valued = head.map(({ cells }) => cells.some(isValue));
  let best: ScoredHeader | undefined;
  for (const [index, row] of head.entries()) {
    const names = row.cells.filter(isFilled).map((cell) => foldName(String(cell)));
    if (names.length < 2) continue;
    const hasRounds = round
      ? rounds.some((name) => names.includes(name))
      : names.some((name) => isOrdinary(name, "round"));
    const present = new Set(names);
    // Agents may be named by numbers, which rows of data hold too.
    const known = stated.filter((name) => present.has(name) && !isNumber(name)).length + Number(hasRounds);
    const score =
      known * DECISIVE + names.length - (valued[index] ? 1.25 : 0) + (valued[index + 1] ? 0.5 : 0);
    if (!best || (score > best.score && !sameCells(row, best))) best = { ...row, score, hasRounds };
  }
  return best;
}

export function sameCells(a: SheetRow, b: SheetRow): boolean {
  return b.cells.every((cell, index) => {
    const [one, other] = [String(cell), String(a.cells[index] ?? "")];
    return one.length === other.length && one.toLowerCase() === other.toLowerCase();
  });
}

/** The names that --columns gives. */
export function statedNames({ columns }: TraceOptions): string[] | undefined {
  return columns === undefined
    ? undefined
    : [columns].flat().flatMap((list) => list.split(/[,|]/).map(cleanText));
}

/** A header above the first row, from --columns. */
export function statedHeader(
  { name, place, head, header }: Sheet,
  options: TraceOptions,
): SheetRow | undefined {
  const cells = statedNames(options);
  if (!cells) return undefined;
  if (header) throw new InputError(`${name} names its own columns. Leave out --columns.`);
  const typical = head.toSorted((a, b) => a.cells.length - b.cells.length)[head.length >> 1];
  if (typical && typical.cells.length < cells.length)
    throw new InputError(
      `${place(typical.line)} has ${counted(typical.cells.length, "cell")}, and --columns gives ${cells.length} names. Give one for each, in order.`,
    );
  return { line: 0, cells };
}
