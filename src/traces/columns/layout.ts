/** Gives each column its role, from the flags and the `read` scores, or refuses the table. */
import { InputError } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { foldName, listed, quoted } from "../../support/text.js";
import { isFilled } from "../cells/cell.js";
import { isHardware, isOrdinary, namesCode, type Role, timeRoleOf } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import { ColumnError } from "../table/errors.js";
import { distinctCount, holdsNames, kindOf } from "../table/kinds.js";
import { byName } from "../table/names.js";
import { columnsListed, columnsNamed, isJobLog, type TraceColumn, type TraceTable } from "../table/table.js";
import { joinParts, refuseMissingParts, withAllParts, withLongerParts } from "../time/split-time.js";
import { bestColumns, hasDigits } from "./scores.js";

type Label = "agent" | "resource";

/** The quantity columns are the agents if there is no `agent`, or else the resources if there is no `resource`. */
export interface Layout {
  round: TraceColumn;
  agent?: TraceColumn;
  resource?: TraceColumn;
  quantities: TraceColumn[];
  /** A job log has one of these two. */
  end?: TraceColumn;
  duration?: TraceColumn;
}

export function findRoundColumn(table: TraceTable): TraceColumn {
  const { round, agent, resource, end, duration } = table.options;
  if (round !== undefined) {
    const parts = [...new Set(statedColumns(table, round, "round"))];
    refuseMissingParts(table, parts);
    return joinParts(table, parts);
  }
  const taken = [agent, resource, end, duration].flatMap((name) =>
    name === undefined ? [] : columnsNamed(table, name),
  );
  const candidates = table.columns.filter((column) => !taken.includes(column));
  const best = bestColumns("round", "read", { table, candidates });
  if (best.length === 0)
    throw new ColumnError(
      "has no column with an ordinary name for rounds, such as date: choose one with --round",
    );
  const ordinary = best.filter(
    (column) => foldName(column.name) === "round" || (isOrdinary(column.name, "round") && hasDigits(column)),
  );
  refuseTie(ordinary, "round");
  // A bare year or month takes in the shorter parts of the time too. Any other column is the shortest part.
  const isCoarse = ordinary.length === 0 && timeRoleOf(best[0].name) === undefined;
  return joinParts(table, (isCoarse ? withAllParts : withLongerParts)(table, best[0]));
}

export function findLayout(table: TraceTable, round: TraceColumn): Layout {
  const { options } = table;
  if (options.end !== undefined && options.duration !== undefined)
    throw new InputError(
      `${table.name} was given both --end and --duration, which say the same thing. Leave one out.`,
    );
  const stated = (role: Label | "end" | "duration"): TraceColumn | undefined => {
    const name = options[role];
    if (
      name === undefined ||
      (name === "none" && role !== "end" && role !== "duration" && columnsNamed(table, name).length === 0)
    )
      return undefined;
    return statedColumn(table, name, role);
  };
  const layout = {
    round,
    agent: stated("agent"),
    resource: stated("resource"),
    quantities: statedColumns(table, options.quantity, "quantity"),
    end: stated("end"),
    duration: stated("duration"),
  };
  const taken = new Set<TraceColumn>();
  const twice = usedColumns(layout).find((column) => taken.size === taken.add(column).size);
  if (twice)
    throw new ColumnError(`has column ${quoted(twice.name)} chosen twice, and it can have only one use`);

  for (const role of ["agent", "resource"] as const)
    if (options[role] === undefined) layout[role] = findLabel(table, layout, role);
  if (options.quantity === undefined) layout.quantities = findQuantities(table, layout);
  if (layout.agent && layout.resource && layout.quantities.length > 1)
    throw new ColumnError("has columns for both agents and resources, so it needs just one --quantity");
  return layout;
}

function usedColumns({ round, agent, resource, quantities, end, duration }: Layout): TraceColumn[] {
  return [round, agent, resource, end, duration, ...quantities].filter((column) => column !== undefined);
}

function freeColumns({ columns }: TraceTable, layout: Layout): TraceColumn[] {
  const used = new Set(usedColumns(layout));
  return columns.filter((column) => !used.has(column));
}

/** Finds the column of agents or of resources. One called "site" or "type" may also be a remark or a quantity. */
function findLabel(table: TraceTable, layout: Layout, role: Label): TraceColumn | undefined {
  const free = freeColumns(table, layout);
  const column = onlyColumn(table, free, role);
  if (!column || foldName(column.name) === role) return column;
  const areStated = layout.quantities.length > 0;
  const amounts = areStated
    ? layout.quantities
    : bestColumns("amounts", "read", { table, candidates: free.filter((other) => other !== column) });
  if (amounts.some(({ name }) => isOrdinary(name, "quantity"))) return column;
  if (role === "resource" && layout.agent) return amounts.length > 1 ? undefined : column;
  const isRemark = role === "agent" && amounts.length > 1 && distinctCount(column) === 1;
  if (areStated) return isRemark ? undefined : column;
  const isAmount = column.cells.every(isNumber) && distinctCount(layout.round) === table.lines.length;
  if (!isRemark && !isAmount) return column;
  const remedy = `give it to --${role}, or give --${role} none`;
  throw new ColumnError(`may or may not have its ${role}s in column ${quoted(column.name)}: ${remedy}`);
}

function statedColumn(table: TraceTable, name: string, role: Role | "end" | "duration"): TraceColumn {
  const matches = columnsNamed(table, name);
  if (matches.length === 0) throw new ColumnError(`has no column ${quoted(name)} for --${role}`);
  if (matches.length > 1) throw repeatedColumn(table, name);
  return matches[0];
}

function repeatedColumn(table: TraceTable, name: string): InputError {
  return new InputError(`${table.name} has two columns named ${quoted(name)}. Rename or remove one.`);
}

function onlyColumn(table: TraceTable, candidates: TraceColumn[], role: Role): TraceColumn | undefined {
  const best = bestColumns(role, "read", { table, candidates });
  refuseTie(best, role);
  return best[0];
}

function refuseTie(columns: TraceColumn[], role: Role): void {
  if (columns.length <= 1) return;
  const names = columns.map(({ name }) => quoted(name)).join(" or ");
  throw new ColumnError(`could have its ${role} in column ${names}: choose with --${role}`);
}

function statedColumns(table: TraceTable, list: string | string[] | undefined, role: Role): TraceColumn[] {
  return columnsListed(table, list).map((each) =>
    typeof each === "string" ? statedColumn(table, each, role) : each,
  );
}

function findQuantities(table: TraceTable, layout: Layout): TraceColumn[] {
  const search = { table, candidates: freeColumns(table, layout), areAgents: !layout.agent };
  const amounts = bestColumns("amounts", "read", search).filter(
    ({ name }) => !isJobLog(table) || !(namesCode(name) || timeRoleOf(name)),
  );
  checkLimit(amounts.length, LIMITS.agents, "columns of numbers", table.name, "Choose some with --quantity.");
  if (amounts.length === 0)
    throw new ColumnError("has no column of numbers for the quantities: choose with --quantity");
  const ordinary = onlyColumn(table, amounts, "quantity");
  const unused = unusedColumns(table, { ...layout, quantities: amounts });
  const { round, agent, resource } = layout;
  if (!agent && table.options.agent === undefined) {
    // With agents as columns, a round has one row, or one for each resource.
    const repeats = table.lines.length >= 2 * distinctCount(round) * (resource ? distinctCount(resource) : 1);
    if (ordinary || amounts.length === 1 || repeats || unused.some(holdsNames))
      throw new ColumnError(
        "has no column with an ordinary name for agents: choose one with --agent, or give --agent none if the agents are columns",
      );
  }
  if (ordinary && agent) return [ordinary];
  // A data frame's index comes first and has no heading. Other numbers with no heading suggest a header of two rows.
  const nameless = unused.some(
    (column) => !column.named && column !== table.columns[0] && column.cells.some(isNumber),
  );
  // Logs of jobs are full of other numbers, such as waits and exit codes.
  const isOther = ({ name }: TraceColumn): boolean =>
    agent !== undefined && isJobLog(table) && amounts.length > 1 && !isHardware(name);
  if (
    nameless ||
    amounts.some(isOther) ||
    amounts.some((column) => namesCode(column.name) || /^(code|time)$/.test(kindOf(column)))
  )
    throw new ColumnError("has columns of numbers that may or may not be demands: choose with --quantity");
  const seen = new Set<string>();
  for (const { name } of amounts) {
    if (seen.has(name)) throw repeatedColumn(table, name);
    seen.add(name);
  }
  return amounts.toSorted((a, b) => byName(a.name, b.name));
}

export function unusedColumns(table: TraceTable, layout: Layout): TraceColumn[] {
  return freeColumns(table, layout).filter(({ cells }) => cells.some(isFilled));
}

export function describeLayout(table: TraceTable, layout: Layout): string {
  const { round, agent, resource, quantities } = layout;
  const names = (columns: TraceColumn[]): string =>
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
