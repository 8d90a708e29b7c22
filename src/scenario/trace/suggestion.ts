import { InputError } from "../../support/errors.js";
import { commandOn, flagWords } from "../../support/shell.js";
import { listed } from "../../support/text.js";
import { isFilled } from "./cells.js";
import { amountsAmong, distinctCount, holdsDates, holdsNames, holdsNumbers, isMostly } from "./columns.js";
import { isNumber } from "./numbers.js";
import { type Column, columnsNamed, type Table } from "./table.js";
import { isDoubtful, isOrdinary, type Role } from "./vocabulary.js";

/** An error that lists the columns and suggests a command. */
export function columnError(table: Table, fault: string): InputError {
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
  // What is fixed for each agent is its code or its address.
  if (agent && distinctCount(agent) < table.lines.length)
    free = free.filter((column) => variesWithin(column, agent));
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
  const { file: _, ...given } = options;
  const quantity = quantities.map(({ name }) => name).join(",") || undefined;
  const flags = { ...given, round: round?.name, agent: agent?.name, resource: resource?.name, quantity };
  return commandOn("run", table.file, flagWords(flags));
}

function variesWithin({ cells }: Column, { cells: keys }: Column): boolean {
  const last = new Map(keys.map((key, row) => [key, cells[row]]));
  return keys.some((key, row) => last.get(key) !== cells[row]);
}
