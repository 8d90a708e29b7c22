/** The output of `sacct --json`, as the table that `sacct -X -P` would give. Its schema differs between versions. */
import { InputError, messageOf } from "../../support/errors.js";
import { isRecord } from "../../support/json.js";
import { type CellValue, cleanText } from "../cells/cell.js";
import { isoText } from "../cells/dates.js";
import type { Sheet, SheetRow } from "../table/sheet.js";

/** Slurm's stand-ins for "no value" and "infinite" are the largest 32-bit numbers. */
const NO_VALUE = 0xfffffffe;

/** No scenario starts with one of these keys. */
export function isSacctJson(start: string): boolean {
  return /^\s*\{\s*"(meta|jobs|errors|warnings)"\s*:/.test(start);
}

function valueAt(job: unknown, path: string): unknown {
  return path.split(".").reduce((value, key) => (isRecord(value) ? value[key] : undefined), job);
}

/** From version 23.02, a number may be wrapped as `{ set, infinite, number }`. */
function numberAt(job: unknown, path: string): number | undefined {
  const value = valueAt(job, path);
  const number = isRecord(value) ? (value.set && !value.infinite ? value.number : undefined) : value;
  return typeof number === "number" && number < NO_VALUE ? number : undefined;
}

/** From version 23.02, a state is a list. */
function textAt(job: unknown, path: string): string {
  return cleanText(String([valueAt(job, path) ?? ""].flat()[0] ?? ""));
}

function timeAt(job: unknown, name: string): string {
  const seconds = numberAt(job, `time.${name}`);
  return seconds ? isoText(1000 * seconds).replace(/^[\d-]+$/, "$&T00:00:00") : "Unknown";
}

function tresAt(job: unknown, path: string): string {
  const items = [valueAt(job, path) ?? []].flat().flatMap((item) => {
    const [type, name, count] = [textAt(item, "type"), textAt(item, "name"), numberAt(item, "count")];
    return count === undefined ? [] : `${type}${name && `/${name}`}=${count}${type === "mem" ? "M" : ""}`;
  });
  return items.join(",");
}

/** The tasks of an array that still wait are given as a range, or as a mask with a bit for each. */
function idOf(job: unknown): string {
  const [array, task, waiting] = [
    numberAt(job, "array.job_id"),
    numberAt(job, "array.task_id"),
    textAt(job, "array.task"),
  ];
  if (!array) return String(numberAt(job, "job_id") ?? "");
  if (!/^0x[\da-f]+$/i.test(waiting)) return `${array}_${waiting ? `[${waiting}]` : task}`;
  const bits = [...BigInt(waiting).toString(2)].reverse();
  return `${array}_[${bits.flatMap((bit, index) => (bit === "1" ? index : []))}]`;
}

const FIELDS: Record<string, (job: unknown) => CellValue> = {
  JobID: idOf,
  User: (job) => textAt(job, "user") || textAt(job, "association.user"),
  Account: (job) => textAt(job, "account"),
  Partition: (job) => textAt(job, "partition"),
  Submit: (job) => timeAt(job, "submission"),
  Eligible: (job) => timeAt(job, "eligible"),
  Start: (job) => timeAt(job, "start"),
  End: (job) => timeAt(job, "end"),
  ElapsedRaw: (job) => numberAt(job, "time.elapsed") ?? "",
  TimelimitRaw: (job) => numberAt(job, "time.limit") ?? "UNLIMITED",
  AllocTRES: (job) => tresAt(job, "tres.allocated"),
  ReqTRES: (job) => tresAt(job, "tres.requested"),
  State: (job) => textAt(job, "state.current"),
};

export function openSacctJson(text: string, file: string): Sheet {
  const jobs = valueAt(parse(text, file), "jobs");
  if (!Array.isArray(jobs) || jobs.some((job) => !isRecord(valueAt(job, "time"))))
    throw new InputError(
      `${file} is JSON, but not a list of jobs with their times, as from sacct --json. Export it with sacct -P.`,
    );
  const header: SheetRow = { line: 0, cells: Object.keys(FIELDS) };
  const readers = Object.values(FIELDS);
  return {
    name: file,
    place: (line) => `${file}, job ${line} of the list`,
    header,
    head: [header],
    eachRowBelow: (_, visit) => {
      for (const [index, job] of jobs.entries())
        visit({ line: index + 1, cells: readers.map((read) => read(job)) });
    },
  };
}

function parse(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not whole JSON (${messageOf(error)}). Export it again.`);
  }
}
