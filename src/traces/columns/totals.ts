import { sum } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { listed, quoted } from "../../support/text.js";
import { STATED_TOTAL } from "../../support/tolerances.js";
import { isFilled, memoized } from "../cells/cell.js";
import { hintsAtTotal } from "../cells/headings.js";
import { amountOf } from "../cells/units.js";
import { type Column, cellAt, skipRows, type Table } from "../table/table.js";
import type { Layout } from "./layout.js";

function agree(total: number, parts: number): boolean {
  return Math.abs(total - parts) <= STATED_TOTAL * Math.abs(parts);
}

function rowSum(columns: Column[], row: number): number {
  return sum(columns.map(({ cells }) => Number(cells[row]) || 0));
}

/** The column that is the sum of two or more others in every row. */
export function sumOfOthers(columns: Column[]): Column | undefined {
  if (columns.length < 3) return undefined;
  const found = (["point", "comma"] as const).map((mark) => {
    const values = columns.map(({ cells }) => cells.map((cell) => amountOf(cell, mark) || 0));
    const sums = values[0].map((_, row) => sum(values.map((column) => column[row])));
    const isSum = (column: number[]): boolean =>
      column.every((value, row) => agree(value, sums[row] - value));
    const others = values.filter((column) => column.some((value) => value !== 0));
    return others.length < 3 ? undefined : columns[values.findLastIndex(isSum)];
  });
  return found.find(Boolean);
}

function unproven(subject: string, parts: string): InputError {
  return new InputError(
    `${subject} is named like a total, but is not the sum of the other ${parts}. ` +
      "Give --totals skip to leave it out, or --totals keep if it is a name.",
  );
}

/** The quantity columns that are not totals of the others. Columns that the user named all stay. */
export function withoutTotalColumns(table: Table, columns: Column[]): Column[] {
  const { quantity, totals } = table.options;
  if (quantity !== undefined || totals === "keep") return columns;
  const plain = columns.filter(({ name }) => !hintsAtTotal(name));
  if (plain.length === 0) return columns;
  const sums = table.lines.map((_, row) => rowSum(plain, row));
  const isShare = ({ cells }: Column, share: number): boolean =>
    cells.every((cell, row) => agree(Number(cell) || 0, share * sums[row]));
  const doubtful = columns.find((column) => !plain.includes(column) && !isShare(column, 1));
  if (doubtful && totals !== "skip")
    throw unproven(`${table.name}: column ${quoted(doubtful.name)}`, "columns");
  const unmarked = plain.length > 2 && plain.find((column) => isShare(column, 1 / 2));
  if (unmarked) {
    table.notes.push(
      `Column ${quoted(unmarked.name)} is the sum of the others in every row. ` +
        "If it is a total, list the others in --quantity.",
    );
  }
  return plain;
}

/** Skips the rows whose agent or resource is a total of the rest. A name alone does not prove that. */
export function skipTotalRows(table: Table, { agent, resource, quantities }: Layout): void {
  const { totals } = table.options;
  if (totals === "keep") return;
  const labels = [agent, resource].filter((column) => column !== undefined);
  const hints = memoized((cell) => hintsAtTotal(String(cell)));
  const groups = new Map<string, number[]>();
  let plain = 0;
  for (const row of table.lines.keys()) {
    if (!labels.some(({ cells }) => hints(cells[row]))) plain += rowSum(quantities, row);
    else {
      const key = labels
        .map(({ cells }) => (hints(cells[row]) || !isFilled(cells[row]) ? cells[row] : "*"))
        .join("\n");
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
  }
  for (const rows of groups.values()) {
    const [first] = rows;
    const isSubtotal = labels.some(({ cells }) => !isFilled(cells[first]));
    if (totals === "skip" || isSubtotal || agree(sum(rows.map((row) => rowSum(quantities, row))), plain))
      continue;
    const [label] = labels.filter(({ cells }) => hints(cells[first]));
    throw unproven(cellAt(table, label, first), "rows");
  }
  const skipped = new Set([...groups.values()].flat());
  const names = labels.flatMap(({ cells }) => [...new Set(cells)].filter(hints).map(quoted));
  skipRows(table, `of totals, named ${listed(names, 5)}`, (row) => skipped.has(row));
}
