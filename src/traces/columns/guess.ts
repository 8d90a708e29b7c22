/** The likeliest use of each column, for a suggested command. */
import { LIMITS } from "../../support/limits.js";
import { type Cell, isBlank, isEmpty } from "../cells/cell.js";
import { isDate, stampOf } from "../cells/dates.js";
import { hintsAtTotal, isDoubtful, isHardware, isOrdinary, isTotal, timeRoleOf } from "../cells/headings.js";
import { numberOf } from "../cells/numbers.js";
import { combinations, distinctCount, holdsNames, isMostly, kindOf } from "../table/kinds.js";
import type { TraceOptions } from "../table/options.js";
import { type Column, columnsListed, type Table } from "../table/table.js";
import { compactDates, unixUnitOf } from "../time/clock.js";
import { isNumbered } from "../time/rounds.js";
import { keepRowsWithRounds } from "../time/rows.js";
import { joinParts, withAllParts, withLongerParts } from "../time/split-time.js";
import { sumOfOthers } from "./totals.js";

export type Guess = Pick<
  TraceOptions,
  "round" | "agent" | "resource" | "quantity" | "end" | "duration" | "group"
>;

/** What the table seems to lack, where no command would be right. */
export type Lack = "header" | "time" | "agents" | "quantities";

type Test = (column: Column) => boolean;

/** The first column that passes the earliest test that any passes. */
function pick(columns: Column[], ...tests: Test[]): Column | undefined {
  for (const test of tests) {
    const column = columns.find(test);
    if (column) return column;
  }
}

/** Columns that the options name rightly are kept, and the rest follow the file's form or are guessed. */
export function guessColumns(table: Table): Guess | Lack {
  const options = { ...table.options };
  for (const role of ["round", "agent", "resource", "quantity", "duration"] as const) {
    const isWrong =
      options[role] !== "none" &&
      columnsListed(table, options[role]).some((each) => typeof each === "string");
    if (isWrong && table.defaults[role] !== undefined)
      Object.assign(options, { [role]: table.defaults[role] });
  }
  const stated = (names?: string | string[]): Column[] =>
    columnsListed(table, names).filter((each) => typeof each !== "string");
  const [given, lengths] = [stated(options.quantity), stated(options.end ?? options.duration)];
  const parts = timeIn(
    table,
    stated(options.round),
    new Set([...given, ...lengths, ...stated(options.agent), ...stated(options.resource)]),
  );
  if (parts.length === 0) return "time";
  if (parts.some(({ name }) => isDate(name))) return "header";
  const round = joinParts(table, parts);
  table.options = { ...options, untimed: "skip" };
  keepRowsWithRounds(table, round);

  let free = table.columns.filter(
    (column) => column !== round && !given.includes(column) && !lengths.includes(column),
  );
  const take = (name: string | undefined, guess: () => Column | undefined): Column | undefined => {
    const column =
      stated(name).find((each) => free.includes(each)) ?? (name === "none" ? undefined : guess());
    free = free.filter((other) => other !== column);
    return column;
  };
  const [statedResource] = stated(options.resource);
  const agent = take(options.agent, () =>
    agentIn(
      free.filter((column) => column !== statedResource),
      round,
    ),
  );
  const isWhole = given.length > 0 && given.length === columnsListed(table, options.quantity).length;
  let quantities = [...new Set(given)].filter((column) => column !== round);
  if (!isWhole)
    quantities = quantitiesIn(
      [...quantities, ...free].filter((column) => column !== statedResource),
      agent,
    );
  free = free.filter((column) => !quantities.includes(column));
  const resource = take(options.resource, () =>
    agent && quantities.length > 1 ? undefined : resourceIn(free, round, agent),
  );
  if (quantities.length === 0) return "quantities";
  const labels = resource ? [round, resource] : [round];
  if (
    !agent &&
    options.agent !== "none" &&
    (quantities.length === 1 || 2 * combinations(...labels) <= round.cells.length)
  )
    return "agents";

  // A cost or a count of visits is not a rate, however long its row lasts.
  const hardware = quantities.filter(({ name }) => isHardware(name));
  const isDuration: Test = (column) => timeRoleOf(column.name) === "duration" && kindOf(column) === "length";
  const isEnd: Test = (column) => timeRoleOf(column.name) === "end" && kindOf(column) === "time";
  const isAsked = options.end !== undefined || options.duration !== undefined;
  const mayBeJobs = isAsked || (agent && hardware.length > 0 && timeRoleOf(round.name) !== "end");
  const length = lengths[0] ?? (mayBeJobs ? pick(free, isDuration, isEnd) : undefined);
  const endsAt = length && (lengths[0] ? options.end !== undefined : isEnd(length));
  if (length && !isWhole && hardware.length > 0) quantities = hardware;
  const orNone = (role: "agent" | "resource", column?: Column): string | undefined =>
    column?.name ??
    (options[role] === "none" || free.some(({ name }) => isOrdinary(name, role)) ? "none" : undefined);
  // Time in the queue is not demand, so an end is measured from the start.
  const start =
    endsAt && options.round === undefined
      ? free.find((column) => timeRoleOf(column.name) === "start" && kindOf(column) === "time")
      : undefined;
  // Beside running totals, which are not demands, nothing tells which of the other counts are.
  const isUnclear =
    !isWhole && agent !== undefined && quantities.some((column) => isRunningTotal(column, agent));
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

/** The column of rounds, or the columns that it is split over. */
function timeIn(table: Table, stated: Column[], taken: Set<Column>): Column[] {
  if (stated.length > 0) return [...new Set([...stated.flatMap((column) => withLongerParts(table, column))])];
  const free = table.columns.filter((column) => !taken.has(column));
  const times = free.filter((column) => kindOf(column) === "time");
  const varying = times.filter((column) => distinctCount(column) > 1);
  const hasRole =
    (role: string): Test =>
    ({ name }) =>
      timeRoleOf(name) === role;
  const isOrdinaryRound: Test = ({ name }) => isOrdinary(name, "round");
  const holdsDates: Test = (column) => isMostly(column, isDate);
  const column =
    pick(
      varying.length > 0 ? varying : times,
      hasRole("submit"),
      (each) => isOrdinaryRound(each) && holdsDates(each),
      hasRole("start"),
      holdsDates,
      isOrdinaryRound,
      () => true,
    ) ?? free.find((each) => countsTime(each, free));
  return column ? withAllParts(table, column) : [];
}

/** Whether a column with no telling name holds Unix times, dates such as 20240131, or rounds counted in order. */
function countsTime(column: Column, columns: Column[]): boolean {
  const { name, cells } = column;
  if (
    !/^(amount|name)$/.test(kindOf(column)) ||
    isHardware(name) ||
    isOrdinary(name, "agent") ||
    isOrdinary(name, "quantity")
  )
    return false;
  const numberIn = (cell: Cell): number =>
    numberOf(isNumbered(cell) ? String(cell).replace(/^(t|r|w|wk|d)[ _-]?/i, "") : cell, "point");
  const values = cells.filter((cell) => !isBlank(cell)).map(numberIn);
  if (new Set(values).size < 2 || !values.every(Number.isInteger)) return false;
  if (compactDates(values)) return true;
  const steps = values.slice(1).map((value, index) => value - values[index]);
  if (unixUnitOf(values))
    return steps.every((step) => step >= 0) && (column === columns[0] || values.length >= 10);
  // One number to a row, beside names, is a rank or a row's number.
  const isCount = values[0] <= 1 && steps.every((step) => step === 0 || step === 1);
  return (
    isCount &&
    column === columns[0] &&
    (steps.includes(0) || !columns.some((other) => other !== column && holdsNames(other)))
  );
}

function agentIn(columns: Column[], round: Column): Column | undefined {
  const rows = round.cells.length;
  const roundsRepeat = distinctCount(round) < rows;
  const filled = columns.filter(
    (column) =>
      !column.cells.includes("") && distinctCount(column) > 1 && distinctCount(column) <= LIMITS.agents,
  );
  const amounts = columns.filter((column) => kindOf(column) === "amount");
  const recurs: Test = (column) => distinctCount(column) < rows;
  const isNamed: Test = ({ name }) => isOrdinary(name, "agent");
  const names = filled
    .filter((column) => holdsNames(column) && !isOrdinary(column.name, "resource"))
    .sort((a, b) => distinctCount(b) - distinctCount(a));
  // A number is an agent's if it tells the rows of a round apart, and comes back in most rounds.
  const isKey: Test = (column) =>
    roundsRepeat &&
    /^(code|amount)$/.test(kindOf(column)) &&
    !isHardware(column.name) &&
    !isOrdinary(column.name, "quantity") &&
    isMostly(column, (cell) => /^\d+$/.test(String(cell))) &&
    distinctCount(column) * distinctCount(round) < 2 * rows &&
    combinations(round, column) === rows;
  return (
    pick(
      filled,
      (column) => isNamed(column) && kindOf(column) === "name",
      (column) => isNamed(column) && recurs(column) && (roundsRepeat || kindOf(column) === "code"),
    ) ??
    names.find(recurs) ??
    pick(filled, (column) => kindOf(column) === "code" && isKey(column), isKey) ??
    names[0] ??
    columns.find(
      (column) =>
        isNamed(column) &&
        kindOf(column) === "name" &&
        (amounts.length === 1 || amounts.some(({ name }) => isHardware(name))),
    )
  );
}

function quantitiesIn(columns: Column[], agent?: Column): Column[] {
  const narrowed = (from: Column[], test: Test): Column[] => (from.some(test) ? from.filter(test) : from);
  // An agent that asked for nothing has an empty column.
  const isIdle: Test = ({ cells, name }) =>
    !agent && !/note|comment|remark/i.test(name) && cells.every((cell) => isBlank(cell) || isEmpty(cell));
  let amounts = columns.filter((column) => column.named && (kindOf(column) === "amount" || isIdle(column)));
  amounts = narrowed(amounts, ({ name }) => !isTotal(name));
  if (agent) {
    amounts = narrowed(amounts, ({ name }) => !isOrdinary(name, "agent") && !isOrdinary(name, "resource"));
    amounts = narrowed(amounts, ({ name }) => isOrdinary(name, "quantity"));
    // What is fixed for each agent, through many rows, is its code or its address.
    const isFixed: Test = (column) =>
      agent.cells.length >= 2 * distinctCount(agent) &&
      distinctCount(column) > 1 &&
      combinations(agent, column) === distinctCount(agent);
    amounts = narrowed(amounts, (column) => isHardware(column.name) || !isFixed(column));
  }
  const total = sumOfOthers(amounts);
  return narrowed(
    amounts.filter((column) => column !== total),
    ({ name }) => isHardware(name) || !hintsAtTotal(name),
  );
}

/** Through ten steps or more for each agent, it mostly rises, and falls only for a rare correction. */
function isRunningTotal({ cells }: Column, agent: Column): boolean {
  const latest = new Map<Cell, number>();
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

/** A column of few names that tells apart the rows of one agent in one round. */
function resourceIn(columns: Column[], round: Column, agent?: Column): Column | undefined {
  const keys = agent ? [round, agent] : [round];
  const [rows, cells] = [round.cells.length, combinations(...keys)];
  const few = columns.filter(
    (column) => !column.cells.includes("") && distinctCount(column) <= LIMITS.resources,
  );
  const separates: Test = (column) => rows - combinations(...keys, column) < (rows - cells) / 2;
  return pick(
    few,
    (column) => isOrdinary(column.name, "resource") && (kindOf(column) === "name" || separates(column)),
    (column) =>
      holdsNames(column) &&
      !isOrdinary(column.name, "agent") &&
      !isDoubtful(column.name) &&
      distinctCount(column) < rows &&
      separates(column),
  );
}

/** Nearly every row has an instant of its own, so ungrouped rounds would have one agent each. */
function isEventLog(round: Column): boolean {
  const days = new Set(round.cells.slice(0, 100_000).map((cell) => stampOf(cell)?.days["day-first"]));
  return days.size > 1 && distinctCount(round) > Math.max(round.cells.length / 2, 5 * days.size);
}
