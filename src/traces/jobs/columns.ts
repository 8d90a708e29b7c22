/** Finds the columns of whole jobs: by a flag, by the file's format, or else by a heading that can mean nothing else. */
import { InputError } from "../../support/errors.js";
import { listed, quoted } from "../../support/text.js";
import { isOrdinary, timeRoleOf, wordsOf } from "../cells/headings.js";
import { measureOf } from "../cells/units.js";
import { refuseCutNames, SACCT_COMMAND } from "../formats/sacct.js";
import { resourceColumn, tresName } from "../formats/tres.js";
import { isValue } from "../table/header.js";
import { firstColumn, type TraceColumn, type TraceTable } from "../table/table.js";
import { joinParts } from "../time/split-time.js";

/** What a table of jobs may need, besides the options of any trace. */
export interface JobLogOptions {
  /** What a job's size is counted in. */
  resource?: string;
  account?: string;
  limit?: string;
}

export interface JobColumns {
  id?: TraceColumn;
  user: TraceColumn;
  account?: TraceColumn;
  eligible: TraceColumn;
  /** A log may give real starts as times, or as waits. */
  start?: TraceColumn;
  wait?: TraceColumn;
  /** How long each job ran, or when it ended. */
  length: TraceColumn;
  lengthIsEnd: boolean;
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
const LIMIT = /^(time ?)?limit\b|^(requested|req|estimated) (wall ?|run ?)?time\b/;

export function findJobColumns(table: TraceTable, { resource = "cpu", ...named }: JobLogOptions): JobColumns {
  const { options, format } = table;
  const refuse = (fault: string, remedy: string): never => {
    if (table.columns.some(({ name }) => isValue(name)))
      throw new InputError(
        `${table.name} seems to have no header. Name its columns, in order, with --columns A,B,C.`,
      );
    const columns = listed(table.columns.map(({ name }) => name));
    const command = format === "sacct" ? ` Or export the log with: ${SACCT_COMMAND}` : "";
    throw new InputError(`${table.name} ${fault}. ${remedy}. Its columns are: ${columns}.${command}`);
  };
  const stated = (flag: string, name: string): TraceColumn =>
    firstColumn(table, name) ?? refuse(`has no column ${quoted(name)} for --${flag}`, "Correct the name");
  const find = (
    flag: string,
    name: string | undefined,
    test: (heading: string) => boolean,
  ): TraceColumn | undefined => {
    if (name !== undefined) return name === "none" ? undefined : stated(flag, name);
    const found = table.columns.filter((column) => test(column.name));
    if (found.length <= 1) return found[0];
    return refuse(
      `has several columns that could be the one for --${flag}: ${listed(found.map(({ name }) => name))}`,
      "Choose one",
    );
  };
  const marks =
    (role: ReturnType<typeof timeRoleOf>) =>
    (heading: string): boolean =>
      timeRoleOf(heading) === role;
  const spelled =
    (form: RegExp) =>
    (heading: string): boolean =>
      form.test(wordsOf(heading).join(" "));
  const byFormat = (sacct: string[], swf: string): string | undefined =>
    format && (firstColumn(table, ...(format === "swf" ? [swf] : sacct))?.name ?? "none");

  const start = format === "swf" ? undefined : table.columns.find(({ name }) => marks("start")(name));
  const rounds = [options.round ?? []]
    .flat()
    .flatMap((list) => (firstColumn(table, list) ? list : list.split(",")));
  const eligible =
    (rounds.length > 0
      ? joinParts(
          table,
          rounds.map((name) => stated("round", name)),
        )
      : undefined) ??
    firstColumn(table, "Eligible") ??
    find("round", undefined, marks("submit")) ??
    refuse("does not say when jobs were submitted", "Name the column with --round");
  const duration =
    options.end === undefined
      ? find(
          "duration",
          options.duration ?? byFormat(["Elapsed", "ElapsedRaw"], "runtime"),
          marks("duration"),
        )
      : undefined;
  const end =
    duration || (!start && options.end === undefined) ? undefined : find("end", options.end, marks("end"));
  const user =
    find(
      "agent",
      options.agent ?? byFormat(["User", "UID", "Account"], "user"),
      spelled(/^(user|owner)( ?(name|id))?$/),
    ) ??
    find("agent", undefined, (heading) => isOrdinary(heading, "agent")) ??
    refuse("has no column of users or accounts", "Name one with --agent");
  const account = find(
    "account",
    named.account ?? byFormat(["Account"], "group"),
    spelled(/^account( ?(name|id))?$/),
  );
  if (account && format === "sacct") refuseCutNames(table, account);
  const size =
    (options.quantity === undefined
      ? sizeColumn(table, resource)
      : stated("quantity", String(options.quantity))) ??
    refuse(
      `does not say how much of ${quoted(resource)} each job used`,
      "Give --resource, or name the column with --quantity",
    );
  const counts =
    options.quantity === undefined ? (UNITS.get(tresName(resource)) ?? tresName(resource)) : "unit";
  return {
    id:
      table.columns.find(({ name }) => spelled(/^(job ?id|job|id)$/)(name)) ?? firstColumn(table, "JobIDRaw"),
    user,
    account: account === user ? undefined : account,
    eligible,
    start: start === eligible ? undefined : start,
    wait: format === "swf" ? firstColumn(table, "wait") : undefined,
    length:
      duration ?? end ?? refuse("does not say how long jobs ran", "Name the column with --duration or --end"),
    lengthIsEnd: !duration,
    limit: find(
      "limit",
      named.limit ?? byFormat(["Timelimit", "TimelimitRaw"], "requested_time"),
      spelled(LIMIT),
    ),
    size,
    unit:
      table.byteUnits.has(size.name) || size.cells.slice(0, 100).some((cell) => measureOf(cell))
        ? "MiB"
        : counts,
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
