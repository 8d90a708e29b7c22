/** The columns of a table of whole jobs. */
import { listed, quoted } from "../../support/text.js";
import { isOrdinary, timeRoleOf, wordsOf } from "../cells/headings.js";
import { measureOf } from "../cells/units.js";
import { refuseCutNames } from "../formats/sacct.js";
import { resourceColumn, tresName } from "../formats/tres.js";
import { firstColumn, type TraceColumn, type TraceTable } from "../table/table.js";
import { joinParts } from "../time/split-time.js";
import { type ColumnClues, ColumnFinder } from "./column-finder.js";

/** What a table of jobs may need, besides the options of any trace. */
export interface JobLogOptions {
  /** What a job's size is counted in. */
  resource?: string;
  account?: string;
  limit?: string;
}

interface JobTimes {
  eligible: TraceColumn;
  /** A log may give real starts as times, or as waits. */
  start?: TraceColumn;
  wait?: TraceColumn;
  /** How long each job ran, or when it ended. */
  length: TraceColumn;
  lengthIsEnd: boolean;
}

export interface JobColumns extends JobTimes {
  id?: TraceColumn;
  user: TraceColumn;
  account?: TraceColumn;
  limit?: TraceColumn;
  size: TraceColumn;
  unit: string;
}

const UNITS = new Map([
  ["cpu", "CPU"],
  ["gpu", "GPU"],
  ["billing", "billing unit"],
]);
const SIZE_WORDS = new Map([
  ["cpu", /^(v?cpu|core|proc|processor|size)s?$/],
  ["gpu", /^gpus?$/],
  ["node", /^nodes?$/],
  ["mem", /^mem(ory)?$/],
]);
const SIZE_PREFIX = /^(alloc|allocated|req|request|requested|num|number|count|n|of)$/;

function marks(role: ReturnType<typeof timeRoleOf>): ColumnClues["fits"] {
  return (heading) => timeRoleOf(heading) === role;
}

function spelled(form: RegExp): ColumnClues["fits"] {
  return (heading) => form.test(wordsOf(heading).join(" "));
}

const CLUES = {
  submit: { flag: "round", sacct: ["Submit"], swf: "submit", fits: marks("submit") },
  duration: { flag: "duration", sacct: ["Elapsed", "ElapsedRaw"], swf: "runtime", fits: marks("duration") },
  end: { flag: "end", fits: marks("end") },
  user: { flag: "agent", sacct: ["User", "UID"], swf: "user", fits: spelled(/^(user|owner)( ?(name|id))?$/) },
  otherAgent: { flag: "agent", sacct: ["Account"], fits: (heading) => isOrdinary(heading, "agent") },
  account: { flag: "account", sacct: ["Account"], swf: "group", fits: spelled(/^account( ?(name|id))?$/) },
  limit: {
    flag: "limit",
    sacct: ["Timelimit", "TimelimitRaw"],
    swf: "requested_time",
    fits: spelled(/^(time ?)?limit\b|^(requested|req|estimated) (wall ?|run ?)?time\b/),
  },
} satisfies Record<string, ColumnClues>;

export function findJobColumns(table: TraceTable, { resource = "cpu", ...named }: JobLogOptions): JobColumns {
  const { options, format } = table;
  const finder = new ColumnFinder(table);
  const times = findTimes(table, finder);
  const user =
    finder.find(CLUES.user, options.agent) ??
    finder.find(CLUES.otherAgent) ??
    finder.refuse("has no column of users or accounts", "Name one with --agent");
  const account = finder.find(CLUES.account, named.account);
  if (account && format === "sacct") refuseCutNames(table, account);
  const stated =
    options.quantity === undefined ? undefined : finder.named("quantity", String(options.quantity));
  const size =
    stated ??
    sizeColumn(table, resource) ??
    finder.refuse(
      `does not say how much of ${quoted(resource)} each job used`,
      "Give --resource, or name the column with --quantity",
    );
  const isMemory = table.byteUnits.has(size.name) || size.cells.slice(0, 100).some((cell) => measureOf(cell));
  return {
    ...times,
    id:
      table.columns.find(({ name }) => spelled(/^(job ?id|job|id)$/)(name)) ?? firstColumn(table, "JobIDRaw"),
    user,
    account: account === user ? undefined : account,
    limit: finder.find(CLUES.limit, named.limit),
    size,
    unit: isMemory ? "MiB" : stated ? "unit" : (UNITS.get(tresName(resource)) ?? tresName(resource)),
  };
}

function findTimes(table: TraceTable, finder: ColumnFinder): JobTimes {
  const { round = [], duration: statedDuration, end: statedEnd } = table.options;
  const start = table.columns.find(({ name }) => marks("start")(name));
  const parts = [round].flat().flatMap((list) => (firstColumn(table, list) ? list : list.split(",")));
  const stated = parts.map((name) => finder.named("round", name));
  const eligible =
    (stated.length > 0 ? joinParts(table, stated) : firstColumn(table, "Eligible")) ??
    finder.find(CLUES.submit) ??
    finder.refuse("does not say when jobs were submitted", "Name the column with --round");
  const duration = statedEnd === undefined ? finder.find(CLUES.duration, statedDuration) : undefined;
  // Without a start, an end would count the old wait as work, so only a flag can ask for that.
  const length =
    duration ??
    (start || statedEnd !== undefined ? finder.find(CLUES.end, statedEnd) : undefined) ??
    finder.refuse("does not say how long jobs ran", "Name the column with --duration or --end");
  return {
    eligible,
    start: start === eligible ? undefined : start,
    wait: table.format === "swf" ? firstColumn(table, "wait") : undefined,
    length,
    lengthIsEnd: !duration,
  };
}

function sizeColumn(table: TraceTable, resource: string): TraceColumn | undefined {
  const name = tresName(resource);
  if (table.format === "swf")
    return firstColumn(table, { cpu: "processors", mem: "memory" }[name] ?? resource);
  const counts = ({ name: heading }: TraceColumn): boolean => {
    const words = wordsOf(heading).filter((word) => !SIZE_PREFIX.test(word));
    return words.length === 1 && SIZE_WORDS.get(name)?.test(words[0]) === true;
  };
  const found = table.columns.filter(counts);
  return resourceColumn(table, resource) ?? (found.length === 1 ? found[0] : undefined);
}

export function describeJobColumns(columns: JobColumns, isBilled: boolean): string {
  const { user, account, eligible, start, wait, length, lengthIsEnd, limit, size } = columns;
  const roles: [string, TraceColumn | undefined][] = [
    ["users", user],
    ["accounts", account],
    ["arrivals", eligible],
    [start ? "real starts" : "real waits", start ?? wait],
    [lengthIsEnd ? "ends" : "run times", length],
    ["limits", limit],
    ["sizes", size],
  ];
  const parts = roles.flatMap(([role, column]) => (column ? `${role} in ${listed([column.name])}` : []));
  return `Columns: ${parts.join("; ")}.${isBilled ? " Usage is charged by each job's billing." : ""}`;
}
