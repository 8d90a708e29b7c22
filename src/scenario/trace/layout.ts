import { folded, listed, quoted } from "../wording.js";
import { isFilled } from "./cells.js";
import {
  amountsAmong,
  askFor,
  columnsNamed,
  distinctCount,
  holdsNames,
  ordinaryColumn,
  repeatedColumn,
  statedColumn,
} from "./columns.js";
import { byName } from "./names.js";
import { isNumber } from "./numbers.js";
import type { Column, Table } from "./table.js";
import { isDoubtful, isOrdinary } from "./vocabulary.js";

/** The quantity columns are the agents if there is no `agent`, or else the resources if there is no `resource`. */
export interface Layout {
  round: Column;
  agent?: Column;
  resource?: Column;
  quantities: Column[];
}

export function roundColumn(table: Table): Column {
  const { round, agent, resource } = table.options;
  if (round !== undefined) return statedColumn(table, round, "round");
  const taken = [agent, resource].flatMap((name) => (name === undefined ? [] : columnsNamed(table, name)));
  // A column of weekdays may be called "day".
  const free = table.columns.filter(
    (column) =>
      !taken.includes(column) &&
      (table.lines.length === 0 || column.cells.some((cell) => /\p{Nd}/u.test(String(cell)))),
  );
  const ordinary = ordinaryColumn(table, free, "round");
  if (ordinary) return ordinary;
  throw askFor(
    table,
    "has no column with an ordinary name for rounds, such as date: choose one with --round",
  );
}

export function layoutOf(table: Table, round: Column): Layout {
  const { options } = table;
  const stated = (role: "agent" | "resource"): Column | undefined =>
    options[role] === undefined ? undefined : statedColumn(table, options[role], role);
  let [agent, resource] = [stated("agent"), stated("resource")];
  const named = statedQuantities(table);
  const taken = [round, agent, resource, ...named].filter((column) => column !== undefined);
  const twice = taken.find((column, index) => taken.indexOf(column) < index);
  if (twice)
    throw askFor(table, `has column ${quoted(twice.name)} chosen twice, and it can have only one use`);

  const free = (): Column[] =>
    table.columns.filter((column) => ![agent, resource].includes(column) && !taken.includes(column));
  const amounts = (): Column[] => (named.length > 0 ? named : amountsAmong(free()));
  const label = (role: "agent" | "resource"): Column | undefined => {
    const column = ordinaryColumn(table, free(), role);
    const others = amounts().filter((other) => other !== column);
    if (!column || others.length === 1 || others.some(({ name }) => isOrdinary(name, "quantity")))
      return column;
    // Beside several columns of quantities, it may be a remark, or one more of them.
    if (role === "resource" && agent) return undefined;
    if (folded(column.name) === role) return column;
    const isRemark = role === "agent" && distinctCount(column) === 1;
    if (named.length > 0) return isRemark ? undefined : column;
    if (isRemark || (column.cells.every(isNumber) && distinctCount(round) === table.lines.length))
      throw askFor(
        table,
        `may or may not have its ${role}s in column ${quoted(column.name)}: give --${role}, or list the agents' columns in --quantity`,
      );
    return column;
  };
  agent ??= label("agent");
  resource ??= label("resource");
  const layout = { round, agent, resource, quantities: named };
  if (named.length === 0) layout.quantities = foundQuantities(table, layout, amounts());
  if (agent && resource && layout.quantities.length > 1)
    throw askFor(table, "has columns for both agents and resources, so it needs just one --quantity");
  return layout;
}

/** A list may come comma-separated, and a name may have a comma in it. */
function statedQuantities(table: Table): Column[] {
  return [table.options.quantity ?? []]
    .flat()
    .flatMap((name) => (columnsNamed(table, name).length > 0 ? [name] : name.split(",")))
    .map((name) => statedColumn(table, name, "quantity"));
}

function foundQuantities(table: Table, layout: Layout, amounts: Column[]): Column[] {
  if (amounts.length === 0)
    throw askFor(table, "has no column of numbers for the quantities: choose with --quantity");
  const ordinary = ordinaryColumn(table, amounts, "quantity");
  const unused = unusedColumns(table, { ...layout, quantities: amounts });
  const { round, agent, resource } = layout;
  if (!agent) {
    // With agents as columns, a round has one row, or one for each resource.
    const repeats = table.lines.length >= 2 * distinctCount(round) * (resource ? distinctCount(resource) : 1);
    if (ordinary || amounts.length === 1 || repeats || unused.some(holdsNames))
      throw askFor(
        table,
        "has no column with an ordinary name for agents: give --agent, or list the agents' columns in --quantity",
      );
  }
  if (ordinary) return [ordinary];
  // A data frame's index comes first and has no name. Elsewhere, numbers without one suggest a header of two rows.
  const nameless = unused.some(
    (column) => !column.named && column !== table.columns[0] && column.cells.some(isNumber),
  );
  if (nameless || amounts.some(({ name }) => isDoubtful(name)))
    throw askFor(table, "has columns of numbers that may or may not be demands: choose with --quantity");
  const seen = new Set<string>();
  for (const { name } of amounts) {
    if (seen.has(name)) throw repeatedColumn(table, name);
    seen.add(name);
  }
  return amounts.toSorted((a, b) => byName(a.name, b.name));
}

export function unusedColumns({ columns }: Table, { round, agent, resource, quantities }: Layout): Column[] {
  const used = new Set([round, agent, resource, ...quantities]);
  return columns.filter((column) => !used.has(column) && column.cells.some(isFilled));
}

export function describeLayout(table: Table, layout: Layout): string {
  const { round, agent, resource, quantities } = layout;
  const names = (columns: Column[]): string =>
    listed(
      columns.map(({ name }) => name),
      5,
    );
  const role = !agent ? "one agent each in" : resource ? "quantities in" : "one resource each in";
  const unused = unusedColumns(table, layout);
  const parts = [
    `rounds in ${names([round])}`,
    agent && `agents in ${names([agent])}`,
    resource && `resources in ${names([resource])}`,
    `${role} ${names(quantities)}`,
    unused.length > 0 && `not used: ${names(unused)}`,
  ];
  return `Columns: ${parts.filter(Boolean).join("; ")}.`;
}
