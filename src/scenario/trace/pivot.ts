/** Tables whose headings are data: rounds across the top, or pandas' two rows of agents and resources. */
import { InputError } from "../../support/errors.js";
import { folded } from "../../support/text.js";
import { checkCells } from "../limits.js";
import type { TraceOptions } from "../trace-options.js";
import { type Cell, isBlank, isEmpty, isFault, isFilled, type Row } from "./cells.js";
import { isDate, isMonthName } from "./dates.js";
import { findHeader } from "./header.js";
import { kindOf } from "./kinds.js";
import { isNumber } from "./numbers.js";
import { isNumbered, isRound } from "./rounds.js";
import { type Column, columnsNamed, skipRows, type Table } from "./table.js";
import { isAmount } from "./units.js";
import { isHardware, isOrdinary, partNamed } from "./vocabulary.js";

export interface Pivot {
  header: Row;
  /** Turns the table into one with a row for each cell. */
  unpivot: (table: Table) => void;
}

export function findPivot(head: Row[], options: TraceOptions): Pivot | undefined {
  return (
    twoRowHeader(head, options) ?? (options.round === undefined ? roundsAcross(head, options) : undefined)
  );
}

function isQuantity(cell: Cell = ""): boolean {
  return isAmount(cell) || isEmpty(cell) || isBlank(cell) || isFault(cell);
}

function isPeriod(cell: Cell): boolean {
  const word = isNumbered(cell) ? String(cell).replace(/[ _#-]?\d+$/, "") : "";
  return (
    isDate(cell) ||
    isMonthName(cell) ||
    /^(19|20)\d\d$/.test(String(cell)) ||
    /^(q|w|wk)$/i.test(word) ||
    isOrdinary(word, "round")
  );
}

function repeats(cells: Cell[]): boolean {
  return new Set(cells).size < cells.length;
}

function pairsRepeat(upper: Cell[], lower: Cell[]): boolean {
  return repeats(lower.map((cell, at) => `${upper[at]}\n${cell}`));
}

/** A heading that is merged over several columns is written in the first. The corner heads only itself. */
function filledRight(cells: Cell[], width: number): Cell[] {
  const filled: Cell[] = [""];
  for (let at = 1; at < width; at++) filled.push(isFilled(cells[at] ?? "") ? cells[at] : filled[at - 1]);
  return filled;
}

function roundsAcross(head: Row[], options: TraceOptions): Pivot | undefined {
  const usual = findHeader(head, options);
  for (const [index, header] of head.entries()) {
    const { cells, line } = header;
    if (usual && line > usual.line) return undefined;
    const periods = [...cells.keys()].filter((at) => isPeriod(cells[at]));
    const below = head
      .slice(index + 1)
      .find((row) => periods.some((at) => isFilled(row.cells[at] ?? "")))?.cells;
    if (periods.length < 2 || !below || !periods.every((at) => isQuantity(below[at]))) continue;
    const labels = [...cells.keys()].filter((at) => !isPeriod(cells[at]));
    const hasRounds = labels.some(
      (at) =>
        isDate(below[at] ?? "") || (isOrdinary(String(cells[at]), "round") && /\d/.test(String(below[at]))),
    );
    if (
      hasRounds ||
      labels.some((at) => isNumber(cells[at])) ||
      !periods.some((at) => isAmount(below[at] ?? ""))
    )
      continue;
    const unpivot = (table: Table): void => {
      const wide = periods.map((at) => table.columns[at]);
      skipRows(table, "with no quantities", (row) => wide.every((column) => !isFilled(column.cells[row])));
      const names = labels.map((at) => table.columns[at]).filter((column) => kindOf(column) === "name");
      // The corner may name the headings to its right, and not the column below it.
      for (const column of names)
        if (isOrdinary(column.name, "round") || partNamed(column.name)) column.name = "agent";
      const round = periods.map((at) => cells[at]);
      const above = filledRight(head[index - 1]?.cells ?? [], cells.length);
      const resource = periods.map((at) => above[at]);
      if (repeats(round) && (!resource.every(isFilled) || pairsRepeat(resource, round)))
        throw new InputError(
          `${table.place(line)} has a time twice. Give each column its own, with the year.`,
        );
      // The row above tells apart the columns that share a time: it has their years, or else their resources.
      const areYears = repeats(round) && resource.every(isPeriod);
      stack(
        table,
        wide,
        areYears ? { year: resource, round } : repeats(round) ? { resource, round } : { round },
      );
      const agent = names.length === 1 && !isOrdinary(names[0].name, "resource") ? names[0].name : undefined;
      table.defaults = { round: areYears ? "year,round" : "round", agent, quantity: "quantity" };
      table.notes.push(`The headings on line ${line} were read as the rounds.`);
    };
    return { header, unpivot };
  }
}

/** pandas writes each level's name in the first column, and the name of the index on a third row, if it has one. */
function twoRowHeader(head: Row[], options: TraceOptions): Pivot | undefined {
  const start = head.findIndex(({ cells }) => isRound(cells[0] ?? ""));
  const isNamed = start >= 3 && head[start - 1].cells.findLastIndex(isFilled) === 0;
  const top = start - (isNamed ? 3 : 2);
  if (top < 0) return undefined;
  const width = head[top + 1].cells.findLastIndex(isFilled) + 1;
  const lower = head[top + 1].cells.slice(1, width);
  const upper = filledRight(head[top].cells, width).slice(1);
  const corners = [top, top + 1].map((index) => String(head[index].cells[0]));
  const isLevelled = repeats(lower) || (isNamed && repeats(upper) && !isOrdinary(corners[1], "round"));
  if (!isLevelled || ![...upper, ...lower].every(isFilled) || pairsRepeat(upper, lower)) return undefined;
  // Below names, a row that repeats is one of units.
  if (!repeats(upper) || !head[start].cells.slice(1, width).every(isQuantity)) return undefined;

  const index = isNamed
    ? String(head[start - 1].cells[0])
    : corners.find((name) => isOrdinary(name, "round"));
  const names = corners.map((name, level) => (name === "" || name === index ? `header ${level + 1}` : name));
  const isResource = (level: number): boolean =>
    isOrdinary(names[level], "resource") ||
    isOrdinary(names[1 - level], "agent") ||
    [upper, lower][level].some((cell) => isHardware(String(cell)));
  const isStated = (name: string | undefined, level: number): boolean =>
    folded(name ?? "") === folded(names[level]);
  const agentsAbove =
    isStated(options.agent, 0) ||
    isStated(options.resource, 1) ||
    (!isStated(options.agent, 1) && !isStated(options.resource, 0) && isResource(1) && !isResource(0));
  const unpivot = (table: Table): void => {
    stack(table, table.columns.slice(1), { [names[0]]: upper, [names[1]]: lower });
    const [agent, resource] = agentsAbove ? names : names.toReversed();
    table.defaults = { round: table.columns[0].name, agent, resource, quantity: "quantity" };
    table.notes.push(`The header has two rows. To swap agents and resources, give --agent "${resource}".`);
  };
  return { header: { line: head[start - 1].line, cells: [index ?? "round", ...lower] }, unpivot };
}

/** Stacks the wide columns into one of quantities, beside a column for each row of their headings. */
function stack(table: Table, wide: Column[], headings: Record<string, Cell[]>): void {
  const stacked = new Set(wide);
  const kept = table.columns.filter((column) => !stacked.has(column));
  checkCells(table.lines.length * wide.length * kept.length, table.name);
  const each = <Value>(value: (row: number, at: number) => Value): Value[] =>
    Array.from({ length: table.lines.length * wide.length }, (_, index) =>
      value(Math.floor(index / wide.length), index % wide.length),
    );
  const added = [
    ...Object.entries(headings).map(([name, cells]) => ({
      name,
      named: true,
      cells: each((_, at) => cells[at]),
    })),
    { name: "quantity", named: true, cells: each((row, at) => wide[at].cells[row]) },
  ];
  for (const { name } of added)
    for (const twin of columnsNamed({ ...table, columns: kept }, name)) twin.name += " column";
  table.columns = [
    ...kept.map((column) => ({ ...column, cells: each((row) => column.cells[row]) })),
    ...added,
  ];
  table.lines = each((row) => table.lines[row]);
}
