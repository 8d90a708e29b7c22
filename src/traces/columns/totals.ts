import { groupBy, sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { listed, quoted } from "../../support/text.js";
import { STATED_TOTAL } from "../../support/tolerances.js";
import { isFilled, memoize } from "../cells/cell.js";
import { hintsAtTotal } from "../cells/headings.js";
import { amountOf } from "../cells/units.js";
import { cellAt, skipRows, type TraceColumn, type TraceTable } from "../table/table.js";
import type { Layout } from "./layout.js";

function isSumOf(total: number, parts: number): boolean {
  return Math.abs(total - parts) <= STATED_TOTAL * Math.abs(parts);
}

function rowSum(columns: TraceColumn[], row: number): number {
  return sum(columns.map(({ cells }) => Number(cells[row]) || 0));
}

/** The column that is the sum of two or more others in every row. */
export function findSumOfOthers(columns: TraceColumn[]): TraceColumn | undefined {
  if (columns.length < 3) return undefined;
  const found = (["point", "comma"] as const).map((mark) => {
    const values = columns.map(({ cells }) => cells.map((cell) => amountOf(cell, mark) || 0));
    const sums = values[0].map((_, row) => sum(values.map((column) => column[row])));
    const isSum = (column: number[]): boolean =>
      column.every((value, row) => isSumOf(value, sums[row] - value));
    const others = values.filter((column) => column.some((value) => value !== 0));
    return others.length < 3 ? undefined : columns[values.findLastIndex(isSum)];
  });
  return found.find(Boolean);
}

function doubtfulTotal(subject: string, parts: string): InputError {
  return new InputError(
    `${subject} is named like a total, but is not the sum of the other ${parts}. ` +
      "Give --totals skip to leave it out, or --totals keep if it is a name.",
  );
}

/** Leaves out the quantity columns that are totals of the others, unless --quantity names them. */
export function withoutTotalColumns(table: TraceTable, columns: TraceColumn[]): TraceColumn[] {
  const { quantity, totals } = table.options;
  if (quantity !== undefined || totals === "keep") return columns;
  const plain = columns.filter(({ name }) => !hintsAtTotal(name));
  if (plain.length === 0) return columns;
  const sums = table.lines.map((_, row) => rowSum(plain, row));
  const isShare = ({ cells }: TraceColumn, share: number): boolean =>
    cells.every((cell, row) => isSumOf(Number(cell) || 0, share * sums[row]));
  const doubtful = columns.find((column) => !plain.includes(column) && !isShare(column, 1));
  if (doubtful && totals !== "skip")
    throw doubtfulTotal(`${table.name}: column ${quoted(doubtful.name)}`, "columns");
  const unmarked = plain.length > 2 && plain.find((column) => isShare(column, 1 / 2));
  if (unmarked) {
    table.notes.push(
      `Column ${quoted(unmarked.name)} is the sum of the others in every row. ` +
        "If it is a total, list the others in --quantity.",
    );
  }
  return plain;
}

/** Skips the rows whose agent or resource is named like a total. It refuses them if they do not add up as one. */
export function skipTotalRows(table: TraceTable, { agent, resource, quantities }: Layout): void {
  const { totals } = table.options;
  if (totals === "keep") return;
  const labels = [agent, resource].filter((column) => column !== undefined);
  const hints = memoize((cell) => hintsAtTotal(String(cell)));
  const isNamedTotal = (row: number): boolean => labels.some(({ cells }) => hints(cells[row]));
  const named: number[] = [];
  let plain = 0;
  for (const row of table.lines.keys()) {
    if (isNamedTotal(row)) named.push(row);
    else plain += rowSum(quantities, row);
  }
  const groups = groupBy(named, (row) =>
    labels.map(({ cells }) => (hints(cells[row]) || !isFilled(cells[row]) ? cells[row] : "*")).join("\n"),
  );
  for (const rows of groups.values()) {
    const [first] = rows;
    const isSubtotal = labels.some(({ cells }) => !isFilled(cells[first]));
    if (totals === "skip" || isSubtotal || isSumOf(sum(rows.map((row) => rowSum(quantities, row))), plain))
      continue;
    const [label] = labels.filter(({ cells }) => hints(cells[first]));
    throw doubtfulTotal(cellAt(table, label, first), "rows");
  }
  const skipped = new Set(named);
  const names = labels.flatMap(({ cells }) => [...new Set(cells)].filter(hints).map(quoted));
  skipRows(table, `of totals, named ${listed(names, 5)}`, (row) => skipped.has(row));
}
