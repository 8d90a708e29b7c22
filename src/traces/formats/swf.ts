/** The Standard Workload Format of the Parallel Workloads Archive, version 2.2. */
import { checkCells, LIMITS } from "../../support/limits.js";
import { counted, quoted } from "../../support/text.js";
import { eachLine, type Sheet, type SheetRow } from "../table/sheet.js";
import { skipRows, type TraceTable } from "../table/table.js";

const FIELDS = (
  "job submit wait runtime processors cpu_time memory requested_processors requested_time requested_memory " +
  "status user group executable queue partition preceding_job think_time"
).split(" ");
const [JOB, PROCESSORS, REQUESTED, STATUS] = ["job", "processors", "requested_processors", "status"].map(
  (name) => FIELDS.indexOf(name),
);
const NUMBER = /^-?\d+(\.\d*)?(e[-+]?\d+)?$/i;

/** A job that was swapped out has a line for each stretch, with one of these statuses, and may have one for the whole. */
const PARTIAL = [2, 3, 4];

function fieldsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** Judges by the first line that is not a comment. In a file named .swf, that line only has to start with a number. */
export function isSwf(text: string, file: string): boolean {
  const first = /^[ \t]*[^;\s].{0,1000}/m.exec(text.slice(0, LIMITS.headerCharacters))?.[0] ?? "";
  const fields = fieldsOf(first);
  if (/\.swf(\.gz)?$/i.test(file)) return first === "" || NUMBER.test(fields[0]);
  // A longer row of numbers between tabs is more likely the header of a wide table.
  const fits = first.includes("\t") ? fields.length === FIELDS.length : fields.length >= FIELDS.length;
  return fits && fields.slice(0, FIELDS.length).every((field) => NUMBER.test(field));
}

export function openSwf(text: string, file: string): Sheet {
  const place = (line: number): string => `${file}:${line}`;
  const header: SheetRow = { line: 0, cells: FIELDS };
  const comments = /^(\s*;.*)*/.exec(text.slice(0, 100_000))?.[0] ?? "";
  const stated = (key: string): number | undefined =>
    Number(new RegExp(`;\\s*${key}:\\s*(\\d+)`, "i").exec(comments)?.[1]) || undefined;
  const start = stated("UnixStartTime");
  return {
    name: file,
    place,
    format: "swf",
    header,
    head: [header],
    origin: start && 1000 * start,
    capacity: stated("MaxProcs") ?? stated("MaxNodes"),
    eachRowBelow: (_, visit) => {
      let jobs = 0;
      eachLine(text, (written, line) => {
        if (/^\s*(;|$)/.test(written)) return;
        checkCells(++jobs * FIELDS.length, file);
        visit(rowOf(written, line, place));
      });
    },
  };
}

/** The format writes -1 for an unknown value, which becomes an empty cell. Some tools add fields of their own. */
function rowOf(written: string, line: number, place: Sheet["place"]): SheetRow {
  const fields = fieldsOf(written).slice(0, FIELDS.length);
  const odd = fields.find((field) => !NUMBER.test(field));
  if (odd !== undefined || fields.length < FIELDS.length) {
    const fault =
      `${place(line)} has ${odd === undefined ? counted(fields.length, "field") : quoted(odd)}, but a job in the ` +
      `Standard Workload Format is ${FIELDS.length} numbers. Write -1 for what is unknown`;
    return { line, cells: [], fault };
  }
  const cells = fields.map((field) => (Number(field) === -1 ? "" : Number(field)));
  if (cells[PROCESSORS] === "") cells[PROCESSORS] = cells[REQUESTED];
  return { line, cells };
}

/** The format gives memory in KiB for each processor. This makes it the whole job's. */
function totalMemory(table: TraceTable): void {
  for (const [name, field] of [
    ["memory", PROCESSORS],
    ["requested_memory", REQUESTED],
  ] as const) {
    const [{ cells }, counts] = [table.columns[FIELDS.indexOf(name)], table.columns[field].cells];
    for (const [row, each] of cells.entries()) {
      const count = counts[row] || table.columns[PROCESSORS].cells[row];
      if (each !== "") cells[row] = count === "" ? "" : Number(each) * Number(count);
    }
    table.byteUnits.set(name, 1024);
  }
}

/** Leaves one row for each job, and sets the default columns. */
export function prepareSwf(table: TraceTable): void {
  const [jobs, statuses] = [JOB, STATUS].map((field) => table.columns[field].cells);
  const isPartial = (row: number): boolean => PARTIAL.includes(Number(statuses[row]));
  const whole = new Set(
    jobs.some((_, row) => isPartial(row)) ? jobs.filter((_, row) => !isPartial(row)) : [],
  );
  skipRows(
    table,
    "with part of a job that is also given whole",
    (row) => isPartial(row) && whole.has(jobs[row]),
  );
  totalMemory(table);
  const agent = table.options.agent ?? "user";
  const owners = table.columns.find(({ name }) => name === agent.toLowerCase());
  if (owners?.cells.includes("")) {
    const count = owners.cells.filter((cell) => cell === "").length;
    table.notes.push(`Gave ${counted(count, "job")} with no known ${owners.name} to one agent, "unknown".`);
    owners.cells = owners.cells.map((cell) => (cell === "" ? "unknown" : cell));
  }
  table.defaults = {
    round: "submit",
    duration: "runtime",
    agent: "user",
    quantity: "processors",
    clock: "seconds",
  };
}
