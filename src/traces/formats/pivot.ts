/** Tables whose headings are data: rounds across the top, or pandas' two rows of agents and resources. */
import { InputError } from "../../support/errors.js";
import { checkCells } from "../../support/limits.js";
import { foldName } from "../../support/text.js";
import { type CellValue, isEmptyOrDash, isFault, isFilled, isUnknown } from "../cells/cell.js";
import { isDate, isMonthName } from "../cells/dates.js";
import { isHardware, isOrdinary, partNamed } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import { isAmount } from "../cells/units.js";
import { findHeader } from "../table/header.js";
import { kindOf } from "../table/kinds.js";
import type { TraceOptions } from "../table/options.js";
import type { SheetRow } from "../table/sheet.js";
import { columnsNamed, skipRows, type TraceColumn, type TraceTable } from "../table/table.js";
import { isNumbered, isRound } from "../time/rounds.js";

interface Pivot {
  header: SheetRow;
  /** Turns the table into one with a row for each cell. */
  unpivot: (table: TraceTable) => void;
}

export function findPivot(head: SheetRow[], options: TraceOptions): Pivot | undefined {
  return (
    findTwoRowHeader(head, options) ??
    (options.round === undefined ? findRoundsAcross(head, options) : undefined)
  );
}

function isQuantity(cell: CellValue = ""): boolean {
  return isAmount(cell) || isEmptyOrDash(cell) || isUnknown(cell) || isFault(cell);
}

/** Whether the cell is a quantity, or a faulty one that has to be refused. A unit such as `m3` is neither. */
function isFigure(cell: CellValue): boolean {
  return isFilled(cell) && (isQuantity(cell) || /(^|\s)[-(<>~]?\d/.test(String(cell)));
}

function isPeriod(cell: CellValue): boolean {
  const word = isNumbered(cell) ? String(cell).replace(/[ _#-]?\d+$/, "") : "";
  return (
    isDate(cell) ||
    isMonthName(cell) ||
    /^(19|20)\d\d$/.test(String(cell)) ||
    /^(q|w|wk)$/i.test(word) ||
    isOrdinary(word, "round")
  );
}

function repeats(cells: CellValue[]): boolean {
  return new Set(cells).size < cells.length;
}

function pairsRepeat(upper: CellValue[], lower: CellValue[]): boolean {
  return repeats(lower.map((cell, at) => `${upper[at]}\n${cell}`));
}

/** Copies each merged heading into the empty cells to its right. The first cell, the corner, is left out. */
function fillRight(cells: CellValue[], width: number): CellValue[] {
  const filled: CellValue[] = [""];
  for (let at = 1; at < width; at++) filled.push(isFilled(cells[at] ?? "") ? cells[at] : filled[at - 1]);
  return filled;
}

function findRoundsAcross(head: SheetRow[], options: TraceOptions): Pivot | undefined {
  const usual = findHeader(head, options);
  for (const [index, header] of head.entries()) {
    const { cells, line } = header;
    if (usual && line > usual.line) return undefined;
    const periods = [...cells.keys()].filter((at) => isPeriod(cells[at]));
    const hasFigures = (row: SheetRow): boolean => periods.some((at) => isFigure(row.cells[at] ?? ""));
    const next = head.findIndex((row, at) => at > index && hasFigures(row));
    if (periods.length < 2 || next < 0) continue;
    // Only a row of units may come between the header and the data. A row of differing texts is the real header.
    if (head.slice(index + 1, next).some((row) => new Set(periods.map((at) => row.cells[at] ?? "")).size > 1))
      continue;
    const below = head[next].cells;
    // A figure with no heading above it shows that the header has a second row, with merged cells.
    if (below.some((cell, at) => at > periods[0] && !isFilled(cells[at] ?? "") && isAmount(cell))) continue;
    const labels = [...cells.keys()].filter((at) => !isPeriod(cells[at]));
    const hasRounds = labels.some(
      (at) =>
        isDate(below[at] ?? "") || (isOrdinary(String(cells[at]), "round") && /\d/.test(String(below[at]))),
    );
    if (
      hasRounds ||
      labels.some((at) => isNumber(cells[at])) ||
      periods.some((at) => isDate(below[at] ?? ""))
    )
      continue;
    const unpivot = (table: TraceTable): void => {
      const wide = periods.map((at) => table.columns[at]);
      skipRows(
        table,
        "with no quantities",
        (row) =>
          !wide.some(({ cells }) => isFigure(cells[row])) ||
          table.columns.every(({ cells }) => isEmptyOrDash(cells[row])),
      );
      const names = labels.map((at) => table.columns[at]).filter((column) => kindOf(column) === "name");
      // In "Month, Jan, Feb", the first heading names the headings to its right, and the column below it has the agents.
      for (const column of names)
        if (isOrdinary(column.name, "round") || partNamed(column.name)) column.name = "agent";
      const round = periods.map((at) => cells[at]);
      const above = fillRight(head[index - 1]?.cells ?? [], cells.length);
      const resource = periods.map((at) => above[at]);
      if (repeats(round) && (!resource.every(isFilled) || pairsRepeat(resource, round)))
        throw new InputError(
          `${table.place(line)} has a time twice. Give each column its own, with the year.`,
        );
      // The row above tells apart the columns that share a time: it has their years, or else their resources.
      const areYears = resource.every(isPeriod) && new Set(resource).size > 1 && !round.some(isDate);
      stack(
        table,
        wide,
        areYears ? { year: resource, round } : repeats(round) ? { resource, round } : { round },
      );
      const agent = names.length === 1 && !isOrdinary(names[0].name, "resource") ? names[0].name : undefined;
      table.defaults = { round: areYears ? "year,round" : "round", agent };
      table.notes.push(`The headings on line ${line} were read as the rounds.`);
    };
    return { header, unpivot };
  }
}

/** pandas writes each level's name in the first column, and the name of the index on a third row, if it has one. */
function findTwoRowHeader(head: SheetRow[], options: TraceOptions): Pivot | undefined {
  const start = head.findIndex(({ cells }) => isRound(cells[0] ?? ""));
  const isNamed = start >= 3 && head[start - 1].cells.findLastIndex(isFilled) === 0;
  const top = start - (isNamed ? 3 : 2);
  if (top < 0) return undefined;
  const width = head[top + 1].cells.findLastIndex(isFilled) + 1;
  const headings = head[top + 1].cells.slice(1, width);
  const wide = [...headings.keys()]
    .map((at) => at + 1)
    .filter((at) => isQuantity(head[start].cells[at]) || isFigure(head[start].cells[at]));
  const [upper, lower] = [fillRight(head[top].cells, width), head[top + 1].cells].map((cells) =>
    wide.map((at) => cells[at]),
  );
  const corners = [top, top + 1].map((index) => String(head[index].cells[0]));
  const isLevelled = repeats(lower) || (isNamed && repeats(upper) && !isOrdinary(corners[1], "round"));
  if (!isLevelled || ![...upper, ...lower].every(isFilled) || pairsRepeat(upper, lower)) return undefined;
  // "date, north, south" above "day, kg, kg" is a header and its units. A level's name is never one of its headings.
  if (!repeats(upper) || lower.includes(corners[1])) return undefined;

  const index = isNamed
    ? String(head[start - 1].cells[0])
    : corners.find((name) => isOrdinary(name, "round"));
  const names = corners.map((name, level) => (name === "" || name === index ? `header ${level + 1}` : name));
  const isResource = (level: number): boolean =>
    isOrdinary(names[level], "resource") ||
    isOrdinary(names[1 - level], "agent") ||
    [upper, lower][level].some((cell) => isHardware(String(cell)));
  const isStated = (name: string | undefined, level: number): boolean =>
    foldName(name ?? "") === foldName(names[level]);
  const agentsAbove =
    isStated(options.agent, 0) ||
    isStated(options.resource, 1) ||
    (!isStated(options.agent, 1) && !isStated(options.resource, 0) && isResource(1) && !isResource(0));
  const unpivot = (table: TraceTable): void => {
    stack(
      table,
      wide.map((at) => table.columns[at]),
      { [names[0]]: upper, [names[1]]: lower },
    );
    const [agent, resource] = agentsAbove ? names : names.toReversed();
    table.defaults = { round: table.columns[0].name, agent, resource, quantity: "quantity" };
    table.notes.push(`The header has two rows. To swap agents and resources, give --agent "${resource}".`);
  };
  return { header: { line: head[start - 1].line, cells: [index ?? "round", ...headings] }, unpivot };
}

/** Stacks the wide columns into one of quantities, beside a column for each row of their headings. */
function stack(table: TraceTable, wide: TraceColumn[], headings: Record<string, CellValue[]>): void {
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
