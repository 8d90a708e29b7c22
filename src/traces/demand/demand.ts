import type { Names } from "../../market/types.js";
import { DOUBLE, type Matrix, sum, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkSize, LIMITS } from "../../support/limits.js";
import { counted, grouped, quoted } from "../../support/text.js";
import { isFilled } from "../cells/cell.js";
import { isMonthName } from "../cells/dates.js";
import {
  describeLayout,
  findLayout,
  findRoundColumn,
  type Layout,
  unusedColumns,
} from "../columns/layout.js";
import { skipTotalRows, withoutTotalColumns } from "../columns/totals.js";
import { SACCT_COMMAND } from "../formats/sacct.js";
import { noteUnfinished, selectJobs } from "../jobs/select.js";
import { ColumnError } from "../table/errors.js";
import { distinctCount } from "../table/kinds.js";
import { readMembers } from "../table/names.js";
import { cellAt, isJobLog, type TraceTable } from "../table/table.js";
import { type Rounds, readRounds } from "../time/rounds.js";
import { keepRowsWithRounds } from "../time/rows.js";
import { noteLengths, readJobs, skipUnknownJobs, spreadJobs } from "./jobs.js";
import { parseQuantities, readAmounts } from "./quantities.js";

const SMALLER = "Check the columns chosen, make the rounds longer with --group, or cut the file.";

/** Who asks for how much of what in each round, over the whole trace. */
export interface Demand {
  names: Names;
  /** Indexed `[round][agent][resource]`. */
  demands: Matrix[];
  roundName: Rounds["label"];
  /** Whether each row lasts for a length of time. Demands are then rates, and the supply renews by default. */
  isJobLog: boolean;
}

export function readDemand(table: TraceTable): Demand {
  const round = findRoundColumn(table);
  selectJobs(table, round);
  noteUnfinished(table);
  keepRowsWithRounds(table, round);
  const layout = findLayout(table, round);
  if (table.defaults.quantity !== undefined && !layout.agent && table.options.agent === undefined)
    throw new InputError(
      `${table.name} has no user or account, so nobody could lie. Export it with: ${SACCT_COMMAND}`,
    );
  if (isJobLog(table)) skipUnknownJobs(table, layout);
  else noteLengths(table, layout);
  parseQuantities(table, layout);
  layout.quantities = withoutTotalColumns(table, layout.quantities);
  skipTotalRows(table, layout);
  table.notes.unshift(describeLayout(table, layout));

  const jobs = isJobLog(table) ? readJobs(table, layout) : undefined;
  const rounds = jobs ?? readRounds(table, round);
  const agents = layout.agent && readMembers(table, layout.agent, "agent");
  const resources = layout.resource && readMembers(table, layout.resource, "resource");
  const headings = layout.quantities.map(({ name }) => name);
  const names = {
    agents: agents?.names ?? headings,
    resources: resources?.names ?? (agents ? headings : ["resource"]),
  };
  const shape = { rounds: rounds.count, agents: names.agents.length, resources: names.resources.length };
  checkSize(shape, () => table.name, SMALLER);

  // In the flat grid, a row's first quantity goes at its start, and the others follow at this stride.
  const starts = rounds.indices.map(
    (t, row) =>
      (t * shape.agents + (agents?.indices[row] ?? 0)) * shape.resources + (resources?.indices[row] ?? 0),
  );
  const stride = agents ? 1 : shape.resources;
  const grid = new Float64Array(shape.rounds * shape.agents * shape.resources);
  const columns = readAmounts(table, layout.quantities);
  if (!jobs) addRows(table, layout, columns, starts, stride, grid);
  else {
    const perRound = shape.agents * shape.resources;
    for (const [column, values] of columns.entries()) {
      spreadJobs(jobs, values, (row, later, amount) => {
        grid[starts[row] + later * perRound + column * stride] += amount;
      });
    }
  }
  // Mapping a template gives rows of doubles with no spare capacity.
  const template = times(shape.resources, () => DOUBLE);
  const demands = times(shape.rounds, (t) =>
    names.agents.map((_, i) => template.map((_, m) => grid[(t * shape.agents + i) * shape.resources + m])),
  );
  table.notes = [...new Set(table.notes)];
  return { names, demands, roundName: rounds.label, isJobLog: jobs !== undefined };
}

/** Puts each row's quantities in its own round. */
function addRows(
  table: TraceTable,
  layout: Layout,
  columns: Float64Array[],
  starts: number[],
  stride: number,
  grid: Float64Array,
): void {
  const groups = groupRows(starts, grid.length);
  for (const [column, values] of columns.entries()) {
    for (const [row, start] of starts.entries()) grid[start + column * stride] = values[row];
    // Adding from the smallest up makes the sum the same, to the last digit, in any order of the rows.
    for (const rows of groups)
      grid[starts[rows[0]] + column * stride] = sum(rows.map((row) => values[row]).sort((a, b) => a - b));
  }

  const repeated = sum(groups.map((rows) => rows.length - 1));
  const expected = grid.length / columns.length;
  const absent = expected - (starts.length - repeated);
  if (absent > 0)
    table.notes.push(
      `Took ${counted(absent, "absent row")}, of ${grouped(expected)} possible, as zero demand.`,
    );
  if (repeated === 0) return;
  noteRepeats(table, layout, groups, repeated);
  if (isMonthName(layout.round.cells[0]) && table.options.resource !== "none") {
    throw new InputError(
      `${cellAt(table, layout.round, groups[0][1])} repeats an earlier row's month, which may be of another year. ` +
        "Add a column of years, or give --resource none to add such rows up.",
    );
  }
}

/** The sets of two or more rows that have the same key. Keys are below `bound`. */
function groupRows(keys: number[], bound: number): number[][] {
  const firstRows = new Int32Array(bound).fill(-1);
  const groups = new Map<number, number[]>();
  for (const [row, key] of keys.entries()) {
    if (firstRows[key] < 0) firstRows[key] = row;
    else if (!groups.get(key)?.push(row)) groups.set(key, [firstRows[key], row]);
  }
  return [...groups.values()];
}

/** Notes repeated rows. If there are many and an unused column tells them apart, that column may hold the resources. */
function noteRepeats(table: TraceTable, layout: Layout, groups: number[][], repeated: number): void {
  const { group, quantity, resource } = table.options;
  const count = counted(repeated, group ? "row" : "repeated row");
  const line = table.lines[groups[0][1]];
  table.notes.push(
    `Added ${count} to others with the same round, agent and resource (first on line ${line}).`,
  );
  if (
    layout.resource ||
    resource !== undefined ||
    layout.quantities.length > 1 ||
    repeated < table.lines.length / 4
  )
    return;
  const hidden = unusedColumns(table, layout).find(
    (column) =>
      column.cells.every(isFilled) &&
      distinctCount(column) <= Math.min(LIMITS.resources, table.lines.length / 2) &&
      groups.some((rows) => rows.some((row) => column.cells[row] !== column.cells[rows[0]])),
  );
  if (!hidden) return;
  const fault = `rows that differ in column ${quoted(hidden.name)}: if it holds resources, give it to --resource`;
  if (quantity === undefined)
    throw new ColumnError(`has repeated ${fault}, or else give --resource none to add them up`);
  table.notes.push(`This adds up ${fault}.`);
}
