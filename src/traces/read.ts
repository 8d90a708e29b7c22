import { readBytes } from "../support/files.js";
import { LIMITS } from "../support/limits.js";
import { type Demand, readDemand } from "./demand/demand.js";
import { openSheet } from "./formats/open.js";
import { findPivot } from "./formats/pivot.js";
import { isSacctHeader, prepareSacct } from "./formats/sacct.js";
import { prepareSwf } from "./formats/swf.js";
import type { JobLogOptions } from "./jobs/columns.js";
import { type JobLog, readJobLog } from "./jobs/log.js";
import { withSuggestion } from "./suggestion.js";
import { ColumnError } from "./table/errors.js";
import { statedHeader } from "./table/header.js";
import type { TraceOptions } from "./table/options.js";
import { buildTable, type TraceTable } from "./table/table.js";

/** Reads the demand in a file. It also returns the table, which has the notes on how it was read. */
export async function readTrace(
  bytes: Buffer,
  file: string,
  options: TraceOptions,
): Promise<Demand & { table: TraceTable }> {
  const read = (chosen: TraceOptions): Promise<TraceTable> => readTable(bytes, file, chosen);
  try {
    const table = await read(options);
    return { ...readDemand(table), table };
  } catch (error) {
    throw error instanceof ColumnError
      ? await withSuggestion(error.message, { ...options, file }, read)
      : error;
  }
}

/** Reads a file as whole jobs, for a queue. */
export async function readJobFile(options: TraceOptions, jobOptions: JobLogOptions): Promise<JobLog> {
  const { file } = options;
  const notes: string[] = [];
  // No variable holds the bytes, so that they can be freed while the table is built.
  const sheet = await readBytes(file, file, LIMITS.jobLogBytes, "Export fewer months or fewer fields.").then(
    (bytes) => openSheet(bytes, file, options, notes, LIMITS.jobLogBytes),
  );
  const header = statedHeader(sheet, options) ?? sheet.header;
  const table = buildTable({ ...sheet, header }, options, notes);
  table.options = { ...options, resource: jobOptions.resource };
  prepareLog(table);
  table.options.clock ??= table.defaults.clock;
  return readJobLog(table, jobOptions);
}

async function readTable(bytes: Buffer, file: string, options: TraceOptions): Promise<TraceTable> {
  const notes: string[] = [];
  const sheet = await openSheet(bytes, file, options, notes, LIMITS.traceBytes);
  const header = statedHeader(sheet, options) ?? sheet.header;
  const pivot = header ? undefined : findPivot(sheet.head, options);
  const table = buildTable({ ...sheet, header: header ?? pivot?.header }, options, notes);
  pivot?.unpivot(table);
  prepareLog(table);
  table.options = withDefaults(table.options, table.defaults);
  return table;
}

function prepareLog(table: TraceTable): void {
  if (table.format === "swf") prepareSwf(table);
  else if (isSacctHeader(table.columns.map(({ name }) => name))) prepareSacct(table);
}

function withDefaults(given: TraceOptions, defaults: TraceTable["defaults"]): TraceOptions {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  const duration = given.end === undefined ? defaults.duration : undefined;
  const options: TraceOptions = { ...defaults, duration, ...Object.fromEntries(stated), file: given.file };
  return options.end === undefined && options.duration === undefined
    ? options
    : { ...options, group: options.group ?? "day" };
}
