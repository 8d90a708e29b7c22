/** Turns the `suggest` scores into the flags of the command that a refusal suggests. */
import type { CellValue } from "../cells/cell.js";
import { isDate, stampOf } from "../cells/dates.js";
import { hintsAtTotal, isHardware, isOrdinary, timeRoleOf } from "../cells/headings.js";
import { numberOf } from "../cells/numbers.js";
import { distinctCount, kindOf } from "../table/kinds.js";
import type { TraceOptions } from "../table/options.js";
import { columnsListed, type TraceColumn, type TraceTable } from "../table/table.js";
import { keepRowsWithRounds } from "../time/rows.js";
import { joinParts, withAllParts, withLongerParts } from "../time/split-time.js";
import { bestColumns } from "./scores.js";
import { findSumOfOthers } from "./totals.js";

export type Guess = Pick<
  TraceOptions,
  "round" | "agent" | "resource" | "quantity" | "end" | "duration" | "group"
>;

/** What the table seems to lack, when no command could read it. */
export type Lack = "header" | "time" | "agents" | "quantities";

/** Keeps the columns that the options name correctly. The others are the format's defaults, or are guessed. */
export function guessColumns(table: TraceTable): Guess | Lack {
  const options = withoutWrongNames(table);
  const stated = (names?: string | string[]): TraceColumn[] =>
    columnsListed(table, names).filter((each) => typeof each !== "string");
  const [given, lengths] = [stated(options.quantity), stated(options.end ?? options.duration)];
  const taken = [...given, ...lengths, ...stated(options.agent), ...stated(options.resource)];
  const parts = guessTime(table, stated(options.round), taken);
  if (parts.length === 0) return "time";
  if (parts.some(({ name }) => isDate(name))) return "header";
  const round = joinParts(table, parts);
  table.options = { ...options, untimed: "skip" };
  keepRowsWithRounds(table, round);

  let free = table.columns.filter(
    (column) => column !== round && !given.includes(column) && !lengths.includes(column),
  );
  const take = (
    role: "agent" | "resource",
    candidates: TraceColumn[],
    keys: TraceColumn[],
  ): TraceColumn | undefined => {
    const column =
      stated(options[role]).find((each) => free.includes(each)) ??
      (options[role] === "none" ? undefined : bestColumns(role, "suggest", { table, candidates, keys })[0]);
    free = free.filter((other) => other !== column);
    return column;
  };
  const [statedResource] = stated(options.resource);
  const isUnclaimed = (column: TraceColumn): boolean => column !== statedResource;
  const agent = take("agent", free.filter(isUnclaimed), [round]);
  const areAllGiven = given.length > 0 && given.length === columnsListed(table, options.quantity).length;
  let quantities = [...new Set(given)].filter((column) => column !== round);
  if (!areAllGiven) quantities = guessQuantities(table, [...quantities, ...free].filter(isUnclaimed), agent);
  free = free.filter((column) => !quantities.includes(column));
  const resource = take(
    "resource",
    agent && quantities.length > 1 ? [] : free,
    agent ? [round, agent] : [round],
  );
  if (quantities.length === 0) return "quantities";
  const labels = resource ? [round, resource] : [round];
  if (
    !agent &&
    options.agent !== "none" &&
    (quantities.length === 1 || 2 * distinctCount(...labels) <= round.cells.length)
  )
    return "agents";

  // Only hardware is held for a length of time. A cost or a count of visits is not, even if its row has a duration.
  const hardware = quantities.filter(({ name }) => isHardware(name));
  const isAsked = options.end !== undefined || options.duration !== undefined;
  const mayBeJobs = isAsked || (agent && hardware.length > 0 && timeRoleOf(round.name) !== "end");
  const length =
    lengths[0] ?? (mayBeJobs ? bestColumns("length", "suggest", { table, candidates: free })[0] : undefined);
  const endsAt = length && (lengths[0] ? options.end !== undefined : timeRoleOf(length.name) === "end");
  if (length && !areAllGiven && hardware.length > 0) quantities = hardware;
  const orNone = (role: "agent" | "resource", column?: TraceColumn): string | undefined =>
    column?.name ??
    (options[role] === "none" || free.some(({ name }) => isOrdinary(name, role)) ? "none" : undefined);
  // Time in the queue is not demand, so an end is measured from the start.
  const start =
    endsAt && options.round === undefined
      ? free.find((column) => timeRoleOf(column.name) === "start" && kindOf(column) === "time")
      : undefined;
  // A running total is not a demand. In a table that has one, nothing shows which of the other counts are demands.
  const isUnclear =
    !areAllGiven && agent !== undefined && quantities.some((column) => isRunningTotal(column, agent));
  return {
    round: (start ?? round).name,
    agent: orNone("agent", agent),
    resource: orNone("resource", resource),
    quantity: isUnclear ? undefined : quantities.map(({ name }) => name).join(","),
    end: endsAt ? length.name : undefined,
    duration: endsAt ? undefined : length?.name,
    ...(agent && !length && !options.group && isEventLog(round) ? { group: "day" } : {}),
  };
}

/** The options, with the format's default in place of any name that matches no column. */
function withoutWrongNames(table: TraceTable): TraceOptions {
  const options = { ...table.options };
  for (const role of ["round", "agent", "resource", "quantity", "duration"] as const) {
    const isWrong =
      options[role] !== "none" &&
      columnsListed(table, options[role]).some((each) => typeof each === "string");
    if (isWrong && table.defaults[role] !== undefined)
      Object.assign(options, { [role]: table.defaults[role] });
  }
  return options;
}

/** The column of rounds, or the columns that the time is split over. */
function guessTime(table: TraceTable, stated: TraceColumn[], taken: TraceColumn[]): TraceColumn[] {
  if (stated.length > 0) return [...new Set(stated.flatMap((column) => withLongerParts(table, column)))];
  const free = table.columns.filter((column) => !taken.includes(column));
  const candidates = prefer(free, (column) => kindOf(column) === "time" && distinctCount(column) > 1);
  const [column] = bestColumns("round", "suggest", { table, candidates });
  return column ? withAllParts(table, column) : [];
}

/** The columns that pass the test, or all of them if none does. */
function prefer(columns: TraceColumn[], test: (column: TraceColumn) => boolean): TraceColumn[] {
  return columns.some(test) ? columns.filter(test) : columns;
}

function guessQuantities(table: TraceTable, candidates: TraceColumn[], agent?: TraceColumn): TraceColumn[] {
  let amounts = bestColumns("amounts", "suggest", { table, candidates, areAgents: !agent });
  if (agent) {
    amounts = prefer(amounts, ({ name }) => !isOrdinary(name, "agent") && !isOrdinary(name, "resource"));
    amounts = prefer(amounts, ({ name }) => isOrdinary(name, "quantity"));
    amounts = prefer(amounts, (column) => isHardware(column.name) || !isFixedFor(agent, column));
  }
  const total = findSumOfOthers(amounts);
  return prefer(
    amounts.filter((column) => column !== total),
    ({ name }) => isHardware(name) || !hintsAtTotal(name),
  );
}

/** A number that stays the same for each agent through many rows is its code or its address, not its demand. */
function isFixedFor(agent: TraceColumn, column: TraceColumn): boolean {
  const agents = distinctCount(agent);
  return (
    agent.cells.length >= 2 * agents && distinctCount(column) > 1 && distinctCount(agent, column) === agents
  );
}

/** Whether each agent's number rises in most rows, ten times or more on average, and falls only for a rare correction. */
function isRunningTotal({ cells }: TraceColumn, agent: TraceColumn): boolean {
  const latest = new Map<CellValue, number>();
  let [rises, falls] = [0, 0];
  for (const [row, name] of agent.cells.entries()) {
    const value = numberOf(cells[row], "point");
    const step = value - (latest.get(name) ?? value);
    if (step > 0) rises++;
    if (step < 0) falls++;
    latest.set(name, value);
  }
  return rises >= Math.max(10 * latest.size, cells.length / 2) && falls < rises / 50;
}

/** Whether most rows have a time of their own. Without --group, each round would then have one agent. */
function isEventLog(round: TraceColumn): boolean {
  const days = new Set(round.cells.slice(0, 100_000).map((cell) => stampOf(cell)?.days["day-first"]));
  return days.size > 1 && distinctCount(round) > Math.max(round.cells.length / 2, 5 * days.size);
}
