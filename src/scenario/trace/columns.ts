import { InputError } from "../../market/errors.js";
import { folded, listed, quoted } from "../wording.js";
import { type Cell, isFault, isFilled } from "./cells.js";
import { isDate } from "./dates.js";
import { isNumber } from "./numbers.js";
import { isEmpty } from "./quantities.js";
import type { Column, Table } from "./table.js";
import { isBookkeeping, isDoubtful, isOrdinary, isTotal, type Role } from "./vocabulary.js";

const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?$/i;

export function distinctCount({ cells }: Column): number {
  return new Set(cells).size;
}

function isMostly(column: Column, test: (cell: Cell) => boolean): boolean {
  const cells = [...new Set(column.cells)].filter(isFilled);
  return cells.length > 0 && cells.filter(test).length >= cells.length / 2;
}

function holdsDates(column: Column): boolean {
  return column.cells.some(isDate) && isMostly(column, isDate);
}

/** Text in every row, and not the same text: it could be agents or resources. */
export function holdsNames(column: Column): boolean {
  const { name, cells } = column;
  if (isBookkeeping(name) || isOrdinary(name, "round") || !cells.every(isFilled)) return false;
  return (
    distinctCount(column) > 1 &&
    !isMostly(column, (cell) => isNumber(cell) || isDate(cell) || WEEKDAY.test(String(cell)))
  );
}

/** One number is enough, and so is `5 GB` or `#REF!`: a column with bad cells must be refused, not passed over. */
function holdsNumbers({ cells }: Column): boolean {
  const isMeasure = (cell: Cell): boolean =>
    /^[$€£]?\d[\d.,]*( ?%| \p{L}+|[kKMGT]i?B?)?$/u.test(String(cell));
  return cells.some((cell) => isNumber(cell) || isMeasure(cell) || isFault(cell)) || cells.every(isEmpty);
}

/** The columns that could be quantities. A total counts only if there is nothing else. */
export function amountsAmong(columns: Column[]): Column[] {
  const amounts = columns.filter(
    (column) =>
      column.named &&
      !isBookkeeping(column.name) &&
      !isOrdinary(column.name, "round") &&
      holdsNumbers(column),
  );
  const parts = amounts.filter(({ name }) => !isTotal(name));
  return parts.length > 0 ? parts : amounts;
}

export function columnsNamed({ columns }: Table, name: string): Column[] {
  const exact = columns.filter((column) => column.name === name);
  return exact.length > 0 ? exact : columns.filter((column) => folded(column.name) === folded(name));
}

export function statedColumn(table: Table, name: string, role: Role): Column {
  const matches = columnsNamed(table, name);
  if (matches.length === 0) throw askFor(table, `has no column ${quoted(name)} for --${role}`);
  if (matches.length > 1) throw repeatedColumn(table, name);
  return matches[0];
}

export function repeatedColumn(table: Table, name: string): InputError {
  return new InputError(`${table.name} has two columns named ${quoted(name)}. Rename or remove one.`);
}

/** The one column with an ordinary name for the role. The role's own name beats its synonyms. */
export function ordinaryColumn(table: Table, columns: Column[], role: Role): Column | undefined {
  const ordinary = columns.filter(({ name }) => isOrdinary(name, role));
  const literal = ordinary.filter(({ name }) => folded(name) === role);
  const matches = literal.length > 0 ? literal : ordinary;
  if (matches.length <= 1) return matches[0];
  const names = matches.map(({ name }) => quoted(name)).join(" or ");
  throw askFor(table, `could have its ${role} in column ${names}: choose with --${role}`);
}

/** An error that lists the columns and suggests a command. */
export function askFor(table: Table, fault: string): InputError {
  const names = listed(
    table.columns.filter(({ named, cells }) => named || cells.some(isFilled)).map(({ name }) => name),
  );
  return new InputError(
    `${table.name} ${fault}. Its columns are: ${names}. Try, correcting any wrong guess:\n  ${command(table)}`,
  );
}

function command(table: Table): string {
  const { options } = table;
  let free = table.columns.filter(({ cells }) => cells.some(isFilled));
  const stated = (name?: string): Column | undefined =>
    name === undefined ? undefined : columnsNamed(table, name)[0];
  const guess = (
    role: Exclude<Role, "quantity">,
    ...tests: ((column: Column) => boolean)[]
  ): Column | undefined => {
    const ordinary = ({ name }: Column): boolean => isOrdinary(name, role);
    const column = stated(options[role]) ?? [ordinary, ...tests].map((test) => free.find(test)).find(Boolean);
    free = free.filter((other) => other !== column);
    return column;
  };
  const round = guess("round", holdsDates, holdsNumbers);
  const agent = guess("agent", holdsNames);
  const named = [options.quantity ?? []]
    .flat()
    .flatMap((list) => list.split(","))
    .flatMap((name) => stated(name) ?? []);
  const amounts =
    named.length > 0
      ? named
      : amountsAmong(free).filter((column) => !isDoubtful(column.name) && isMostly(column, isNumber));
  const resource = guess("resource", (column) => amounts.length === 1 && holdsNames(column));
  const quantities = amounts.filter((column) => column !== resource).slice(0, agent && resource ? 1 : 4);
  const flags = { round: [round], agent: [agent], resource: [resource], quantity: quantities };
  const words = Object.entries(flags).flatMap(([role, columns]) =>
    columns[0] ? [`--${role}`, columns.map((column) => column?.name).join(",")] : [],
  );
  return ["sama-arena", "run", table.file, ...words].map(shellWord).join(" ");
}

function shellWord(word: string): string {
  return /^[\w.,/:=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
