import { type Demand, readDemand } from "./demand/demand.js";
import { openSheet } from "./formats/open.js";
import { findPivot } from "./formats/pivot.js";
import { isSacctHeader, prepareSacct } from "./formats/sacct.js";
import { prepareSwf } from "./formats/swf.js";
import { withSuggestion } from "./suggestion.js";
import { ColumnError } from "./table/errors.js";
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

async function readTable(bytes: Buffer, file: string, options: TraceOptions): Promise<TraceTable> {
  const notes: string[] = [];
  const sheet = await openSheet(bytes, file, options, notes);
  const pivot = sheet.header ? undefined : findPivot(sheet.head, options);
  const table = buildTable({ ...sheet, header: sheet.header ?? pivot?.header }, options, notes);
  pivot?.unpivot(table);
  if (table.format === "swf") prepareSwf(table);
  else if (isSacctHeader(table.columns.map(({ name }) => name))) prepareSacct(table);
  table.options = withDefaults(options, table.defaults);
  return table;
}

function withDefaults(given: TraceOptions, defaults: TraceTable["defaults"]): TraceOptions {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  const duration = given.end === undefined ? defaults.duration : undefined;
  const options: TraceOptions = { ...defaults, duration, ...Object.fromEntries(stated), file: given.file };
  return options.end === undefined && options.duration === undefined
    ? options
    : { ...options, group: options.group ?? "day" };
}
