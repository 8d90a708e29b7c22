/**
 * The clues to what each column is for, and what each clue scores. A role goes to the column with the highest score.
 *
 * A file is read without flags only on the `read` scores, which rest mostly on its headings. Every later release has to
 * honour a clue that is added there. The `suggest` scores rest mostly on the cells. They only word the command that a
 * refusal suggests, so they may change.
 */
import { largest } from "../../support/arrays.js";
import { LIMITS } from "../../support/limits.js";
import { foldName } from "../../support/text.js";
import { type CellValue, isEmptyOrDash, isFault, isMissing, isUnknown } from "../cells/cell.js";
import { isDate } from "../cells/dates.js";
import {
  isBookkeeping,
  isHardware,
  isOrdinary,
  isTotal,
  namesCode,
  type Role,
  timeRoleOf,
} from "../cells/headings.js";
import { isLength } from "../cells/lengths.js";
import { isNumber, numberOf } from "../cells/numbers.js";
import { isAmount } from "../cells/units.js";
import { distinctCount, holdsNames, isMostly, kindOf } from "../table/kinds.js";
import { isJobLog, type TraceColumn, type TraceTable } from "../table/table.js";
import { compactDates, unixUnitOf } from "../time/clock.js";
import { isNumbered } from "../time/rounds.js";
import { partOf } from "../time/split-time.js";

/** What is known when a role is filled. */
interface ColumnSearch {
  table: TraceTable;
  candidates: TraceColumn[];
  /** The columns that already have a role and tell rows apart: that of the rounds, then that of the agents. */
  keys?: TraceColumn[];
  /** Whether each column of amounts would be an agent. */
  areAgents?: boolean;
}

type ColumnTest = (column: TraceColumn, search: ColumnSearch) => boolean;

interface Clue {
  read?: number;
  suggest?: number;
  tests: ColumnTest[];
  /** Among columns with this clue, the one with the largest value comes first. Otherwise the leftmost does. */
  tieBreak?: (column: TraceColumn) => number;
}

const not =
  (test: ColumnTest): ColumnTest =>
  (column, search) =>
    !test(column, search);
const holds =
  (kind: ReturnType<typeof kindOf>): ColumnTest =>
  (column) =>
    kindOf(column) === kind;
const marks =
  (event: ReturnType<typeof timeRoleOf>): ColumnTest =>
  ({ name }) =>
    timeRoleOf(name) === event;
const named =
  (role: Role): ColumnTest =>
  ({ name }) =>
    isOrdinary(name, role);
const namedExactly =
  (role: Role): ColumnTest =>
  ({ name }) =>
    foldName(name) === role;
const inJobLog: ColumnTest = (_, { table }) => isJobLog(table);
const holdsDates: ColumnTest = (column) => isMostly(column, isDate);
const recurs: ColumnTest = (column) => distinctCount(column) < column.cells.length;
const isNoTotal: ColumnTest = ({ name }) => !isTotal(name);

const CLUES = {
  round: [
    { read: 5, tests: [inJobLog, marks("submit"), hasDigits] },
    { read: 4, tests: [inJobLog, marks("start"), hasDigits] },
    { read: 3, tests: [namedExactly("round")] },
    { read: 2, tests: [named("round"), hasDigits] },
    { read: 1, tests: [isYearOrMonth] },
    { suggest: 7, tests: [holds("time"), marks("submit")] },
    { suggest: 6, tests: [holds("time"), named("round"), holdsDates] },
    { suggest: 5, tests: [holds("time"), marks("start")] },
    { suggest: 4, tests: [holds("time"), holdsDates] },
    { suggest: 3, tests: [holds("time"), named("round")] },
    { suggest: 2, tests: [holds("time")] },
    { suggest: 1, tests: [not(named("agent")), not(named("quantity")), countsTime] },
  ],
  agent: [
    { read: 2, tests: [namedExactly("agent")] },
    { read: 1, tests: [named("agent")] },
    { suggest: 7, tests: [fitsAgents, named("agent"), holds("name")] },
    { suggest: 6, tests: [fitsAgents, named("agent"), recurs, holds("code")] },
    { suggest: 6, tests: [fitsAgents, named("agent"), recurs, roundsRecur] },
    { suggest: 5, tests: [fitsAgents, not(named("resource")), holdsNames, recurs], tieBreak: distinctCount },
    { suggest: 4, tests: [fitsAgents, holds("code"), roundsRecur, numbersAgents] },
    { suggest: 3, tests: [fitsAgents, holds("amount"), roundsRecur, numbersAgents] },
    { suggest: 2, tests: [fitsAgents, not(named("resource")), holdsNames], tieBreak: distinctCount },
    { suggest: 1, tests: [named("agent"), holds("name"), amountsAreResources] },
  ],
  resource: [
    { read: 2, tests: [namedExactly("resource")] },
    { read: 1, tests: [named("resource")] },
    { suggest: 2, tests: [fitsResources, named("resource"), holds("name")] },
    { suggest: 2, tests: [fitsResources, named("resource"), separatesRepeats] },
    { suggest: 1, tests: [fitsResources, holdsResourceNames, recurs, separatesRepeats] },
  ],
  /** The one column of quantities, among those of amounts. */
  quantity: [
    { read: 2, tests: [namedExactly("quantity")] },
    { read: 1, tests: [named("quantity")] },
  ],
  /** All the columns that could be quantities. A total counts only if there is nothing else. */
  amounts: [
    { read: 4, tests: [mayBeQuantity, isNoTotal, holdsNumbers] },
    { read: 3, tests: [mayBeQuantity, holdsNumbers] },
    { read: 2, tests: [mayBeQuantity, isNoTotal, holdsAmounts] },
    { read: 1, tests: [mayBeQuantity, holdsAmounts] },
    { suggest: 2, tests: [isNoTotal, holdsAmountsOrIdles] },
    { suggest: 1, tests: [holdsAmountsOrIdles] },
  ],
  /** How long a job lasts, or when it ends. */
  length: [
    { suggest: 2, tests: [marks("duration"), holds("length")] },
    { suggest: 1, tests: [marks("end"), holds("time")] },
  ],
} satisfies Record<string, Clue[]>;

/** The candidates that share the highest score for a role. Lower scores are not worked out. */
export function bestColumns(
  role: keyof typeof CLUES,
  use: "read" | "suggest",
  search: ColumnSearch,
): TraceColumn[] {
  const all: Clue[] = CLUES[role];
  for (let score = largest(all.map((clue) => clue[use] ?? 0)); score > 0; score--) {
    const clues = all.filter((clue) => clue[use] === score);
    const best = search.candidates.filter((column) =>
      clues.some(({ tests }) => tests.every((test) => test(column, search))),
    );
    const tieBreak = clues[0]?.tieBreak;
    if (best.length > 0) return tieBreak ? best.sort((a, b) => tieBreak(b) - tieBreak(a)) : best;
  }
  return [];
}

/** A column of weekdays may be called "day", but it has no digits. A table with no rows is refused later. */
export function hasDigits({ cells }: TraceColumn): boolean {
  return cells.length === 0 || cells.some((cell) => /\p{Nd}/u.test(String(cell)));
}

/** Beside a column of dates, a year or a month's name only describes the row. */
function isYearOrMonth(column: TraceColumn, { candidates }: ColumnSearch): boolean {
  return (
    /^(year|month)$/.test(foldName(column.name)) &&
    partOf(column) !== undefined &&
    !candidates.some((other) => isMostly(other, isDate))
  );
}

/** Whether a column with no telling name holds Unix times, dates such as 20240131, or rounds counted in order. */
function countsTime(column: TraceColumn, { candidates }: ColumnSearch): boolean {
  if (!/^(amount|name)$/.test(kindOf(column)) || isHardware(column.name)) return false;
  const numberIn = (cell: CellValue): number =>
    numberOf(isNumbered(cell) ? String(cell).replace(/^(t|r|w|wk|d)[ _-]?/i, "") : cell, "point");
  const values = column.cells.filter((cell) => !isUnknown(cell)).map(numberIn);
  if (new Set(values).size < 2 || !values.every(Number.isInteger)) return false;
  if (compactDates(values)) return true;
  const isFirst = column === candidates[0];
  const steps = values.slice(1).map((value, index) => value - values[index]);
  if (unixUnitOf(values))
    return (
      steps.every((step) => step >= 0) &&
      (isFirst || values.length >= 10 || /(date|time)$/i.test(column.name))
    );
  // A count that never repeats, beside a column of names, is a rank or a row number.
  const isRank = !steps.includes(0) && candidates.some((other) => other !== column && holdsNames(other));
  return isFirst && values[0] <= 1 && steps.every((step) => step === 0 || step === 1) && !isRank;
}

function fitsAgents(column: TraceColumn): boolean {
  return !column.cells.includes("") && distinctCount(column) > 1 && distinctCount(column) <= LIMITS.agents;
}

function fitsResources(column: TraceColumn): boolean {
  return !column.cells.includes("") && distinctCount(column) <= LIMITS.resources;
}

function roundsRecur({ cells }: TraceColumn, { keys = [] }: ColumnSearch): boolean {
  return distinctCount(...keys) < cells.length;
}

/** Whole numbers stand for agents if they tell the rows of a round apart, and come back in most rounds. */
function numbersAgents(column: TraceColumn, { keys = [] }: ColumnSearch): boolean {
  const rows = column.cells.length;
  return (
    !isHardware(column.name) &&
    !isOrdinary(column.name, "quantity") &&
    isMostly(column, (cell) => /^\d+$/.test(String(cell))) &&
    distinctCount(column) * distinctCount(...keys) < 2 * rows &&
    distinctCount(...keys, column) === rows
  );
}

/** One column of amounts, or columns named like hardware, cannot be the agents. */
function amountsAreResources(_: TraceColumn, { candidates }: ColumnSearch): boolean {
  const amounts = candidates.filter((column) => kindOf(column) === "amount");
  return amounts.length === 1 || amounts.some(({ name }) => isHardware(name));
}

function holdsResourceNames(column: TraceColumn): boolean {
  return holdsNames(column) && !isOrdinary(column.name, "agent") && !namesCode(column.name);
}

/** Whether the column tells apart more than half of the rows that repeat a round and an agent. */
function separatesRepeats(column: TraceColumn, { keys = [] }: ColumnSearch): boolean {
  const rows = column.cells.length;
  return rows - distinctCount(...keys, column) < (rows - distinctCount(...keys)) / 2;
}

function mayBeQuantity({ named, name }: TraceColumn): boolean {
  return named && !isBookkeeping(name) && !isOrdinary(name, "round");
}

function holdsAmounts(column: TraceColumn): boolean {
  return isMostly(column, isAmount);
}

/** One number is enough, and so is `5 kg` or `#REF!`, because a column with bad cells must be refused and not skipped. */
function holdsNumbers(column: TraceColumn, { table, areAgents }: ColumnSearch): boolean {
  if (timeRoleOf(column.name) === "duration" && isMostly(column, isLength)) return false;
  const hasSuffix = (cell: CellValue): boolean =>
    /^[$€£]?\d[\d.,]*( ?%| \p{L}+|[kKMGT]i?B?)?$/u.test(String(cell));
  return (
    column.cells.some((cell) => isNumber(cell) || hasSuffix(cell) || isFault(cell)) ||
    column.cells.every(
      (cell) => isEmptyOrDash(cell) || (table.options.missing === "zero" && isMissing(cell)),
    ) ||
    (areAgents === true && holdsAmounts(column))
  );
}

/** Where the agents are columns, one that asked for nothing has an empty column. */
function holdsAmountsOrIdles(column: TraceColumn, { areAgents }: ColumnSearch): boolean {
  const { named, name, cells } = column;
  if (!named || kindOf(column) === "amount") return named;
  return (
    areAgents === true &&
    !/note|comment|remark/i.test(name) &&
    cells.every((cell) => isUnknown(cell) || isEmptyOrDash(cell))
  );
}
