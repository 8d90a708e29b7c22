/** The output of Slurm's `sacct`. */
import { InputError } from "../../support/errors.js";
import { type CellValue, cleanText, isFilled, isUnknown, memoize } from "../cells/cell.js";
import { isHardware, isOrdinary } from "../cells/headings.js";
import { kindOf } from "../table/kinds.js";
import { HEAD_ROWS, type Sheet, type SheetRow } from "../table/sheet.js";
import {
  cellAt,
  columnsListed,
  firstColumn,
  skipRows,
  type TraceColumn,
  type TraceTable,
} from "../table/table.js";
import { CPU_FIELDS, resourceColumn, slurmBytes, slurmCount } from "./tres.js";

/** Fields that few other tables have. */
const OWN_FIELD =
  /^(JobID(Raw)?|JobName|Elapsed(Raw)?|(Alloc|Req|N)(CPUS|Nodes|TRES)|ReqMem|MaxRSS|CPUTime(RAW)?|TotalCPU|Timelimit|ExitCode)$/i;
const COMMON_FIELD = /^(User|UID|Group|Account|Partition|QOS|Cluster|State|Submit|Eligible|Start|End)$/i;
const RULE = /^-+( -+)+ *$/;

export function isSacctHeader(cells: CellValue[]): boolean {
  const count = (field: RegExp): number => cells.filter((cell) => field.test(String(cell))).length;
  return count(OWN_FIELD) > 0 && count(OWN_FIELD) + count(COMMON_FIELD) >= 3;
}

/** Without -P, sacct pads its fields, and a line of dashes below the header shows their widths. */
export function openPadded(text: string, file: string): Sheet | undefined {
  const spaced = (part: string): string => part.replaceAll("\u00a0", " ");
  const top = spaced(text.slice(0, 100_000)).split("\n", HEAD_ROWS);
  const ruled = top.findIndex((line, index) => index > 0 && RULE.test(line));
  if (ruled < 0 || !isSacctHeader(top[ruled - 1].trim().split(/ +/))) return undefined;
  const spans = [...top[ruled].matchAll(/-+/g)].map(({ 0: dashes, index }) => [index, index + dashes.length]);
  const place = (line: number): string => `${file}:${line}`;
  const fits = (written: string): boolean =>
    spans.every(([, end]) => (written[end] ?? " ") === " ") && written.trimEnd().length <= top[ruled].length;
  const rowOf = (written: string, line: number): SheetRow => {
    // The widths are in bytes, unless an editor has lined the columns up again.
    const bytes = Buffer.from(written).toString("latin1");
    const cut = (whole: string): string[] => spans.map(([start, end]) => whole.slice(start, end));
    if (bytes !== written && fits(bytes))
      return { line, cells: cut(bytes).map((cell) => cleanText(Buffer.from(cell, "latin1").toString())) };
    if (fits(written)) return { line, cells: cut(written).map(cleanText) };
    throw new InputError(
      `${place(line)} does not line up with the dashes below the header. Delete the line, or run sacct with -P.`,
    );
  };
  const header = rowOf(top[ruled - 1], ruled);
  return {
    name: file,
    place,
    header,
    head: [header],
    eachRowBelow: (start, visit) => {
      for (const [index, written] of spaced(text).split("\n").entries())
        if (index >= start && written.trim() !== "" && !RULE.test(written)) visit(rowOf(written, index + 1));
    },
  };
}

/** The command whose output has all that any command can use. */
export const SACCT_COMMAND =
  "sacct -a -X -D -P -S 2024-01-01 -o JobID,User,Account,Partition,Submit,Eligible,Start,Elapsed,Timelimit,AllocTRES,ReqTRES,State";

/** Leaves one row for each job, and sets the default columns. A table with rounds of its own is not made a job log. */
export function prepareSacct(table: TraceTable): void {
  const first = (...names: string[]): TraceColumn | undefined => firstColumn(table, ...names);
  table.format = "sacct";
  const job = first("JobID", "JobIDRaw");
  skipSteps(table, job, first("User"));
  spellOutAmounts(table);
  const { options } = table;
  const agent = options.agent === undefined ? first("User", "Account", "UID", "Group") : first(options.agent);
  if (agent) refuseCutNames(table, agent);
  const [submit, eligible] = [first("Submit"), first("Eligible")];
  // A job that was held until it was cancelled never became eligible.
  if (submit && eligible)
    eligible.cells = eligible.cells.map((cell, row) => (isUnknown(cell) ? submit.cells[row] : cell));
  const hasRounds =
    options.round !== undefined || table.columns.some(({ name }) => isOrdinary(name, "round"));
  // With rounds of its own and no job numbers, it is an ordinary table.
  if (hasRounds && !job) return;
  table.defaults = { agent: agent?.name, quantity: chooseQuantity(table) };
  if (hasRounds) return;
  const round = first(...(options.end === undefined ? [] : ["Start"]), "Eligible", "Submit", "Start");
  if (!round && table.columns.some((column) => kindOf(column) === "time")) return;
  if (!round) {
    throw new InputError(
      `${table.name} is the output of sacct, but does not say when jobs were submitted. Export it with: ${SACCT_COMMAND}`,
    );
  }
  const duration = first("Elapsed", "ElapsedRaw")?.name;
  table.defaults = { ...table.defaults, round: round.name, duration, group: "day" };
}

/** Rewrites Slurm's short forms: `1K` nodes, and memory such as `64G`, or `4000Mn` for each node and `500Mc` for each CPU. */
function spellOutAmounts(table: TraceTable): void {
  for (const column of table.columns)
    if (/^(Alloc|Req|N)(CPUS|Nodes)$/i.test(column.name)) column.cells = column.cells.map(slurmCount);
  for (const column of table.columns.filter(({ name }) => /Mem|RSS|VMSize/.test(name))) {
    const countsOf = memoize((each) => resourceColumn(table, each === "n" ? "node" : "cpu")?.cells ?? []);
    const spelled = memoize((cell) => slurmBytes(cell));
    column.cells = column.cells.map((cell, row) => {
      const [, size, each] = /^([\d.]+[KMGT]?)([nc])$/.exec(String(cell)) ?? [];
      const count = size === undefined ? Number.NaN : Number(countsOf(each)[row]);
      return Number.isNaN(count) ? spelled(cell) : slurmBytes(size, count);
    });
  }
}

/** The default column of quantities. --resource and --quantity may also name what is listed in AllocTRES. */
function chooseQuantity(table: TraceTable): string | undefined {
  const { resource = "none", quantity } = table.options;
  for (const name of columnsListed(table, quantity)) {
    const cells = typeof name === "string" && resourceColumn(table, name)?.cells;
    if (cells && !firstColumn(table, name)) table.columns.push({ name, named: true, cells });
  }
  const counted =
    resource === "none" || firstColumn(table, resource) ? undefined : resourceColumn(table, resource);
  if (counted) table.options = { ...table.options, resource: "none" };
  else if (
    quantity === undefined &&
    firstColumn(table, "AllocTRES", "ReqTRES")?.cells.some((list) => /gres\/gpu/.test(String(list)))
  )
    table.notes.push(
      "Some jobs used GPUs, which are not counted. Give --resource gpu to share those in place of CPUs.",
    );
  // Without a field for CPUs, any other field of hardware is the demand, and the lists are the last resort.
  const hasHardware = table.columns.some(({ name }) => isHardware(name));
  return (counted ?? (hasHardware ? firstColumn(table, ...CPU_FIELDS) : resourceColumn(table, "cpu")))?.name;
}

/** `101.batch`, `101.0` and `101.0+1` are steps of job 101. If the ID is cut short or absent, a step is known by its empty user. */
function skipSteps(table: TraceTable, job?: TraceColumn, user?: TraceColumn): void {
  const ids = job?.cells.map(String);
  const known = new Set(ids?.some((id) => id.includes(".")) ? ids : []);
  const cut = ids?.findIndex((id) => /^[^.]+\+$/.test(id)) ?? -1;
  if (job && !user && cut >= 0)
    throw new InputError(
      `${cellAt(table, job, cut)} is cut short, so it could be a job or a step. Run sacct with -P.`,
    );
  if (!job && !user)
    table.notes.push(
      "Without JobID or User, steps cannot be told from jobs. Run sacct with -X to leave them out.",
    );
  skipRows(table, "with a step of a job", (row) => {
    const hasNoUser = user !== undefined && !isFilled(user.cells[row]);
    if (!ids || ids[row].endsWith("+")) return hasNoUser || ids?.[row].includes(".") === true;
    const [, parent, step] = /^(\d[^.]*)\.(\w+(?:\+\d+)?)$/.exec(ids[row]) ?? [];
    return step !== undefined && (hasNoUser || known.has(parent) || /\D/.test(step));
  });
}

export function refuseCutNames(table: TraceTable, agent: TraceColumn): void {
  const row = agent.cells.findIndex((cell) => /\w\+$/.test(String(cell)));
  if (row < 0 || table.options.lookalikes !== undefined || table.delimiter !== undefined) return;
  throw new InputError(
    `${cellAt(table, agent, row)} was cut short by sacct, and may stand for several names. ` +
      "Run sacct with -P, or give --lookalikes merge to take it as one agent.",
  );
}
