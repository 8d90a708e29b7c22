import {
  type Compressors,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { sum } from "../../support/arrays.js";
import { InputError, messageOf } from "../../support/errors.js";
import { checkCells, checkColumns, checkLimit, LIMITS } from "../../support/limits.js";
import { type CellValue, cleanText, isFilled } from "../cells/cell.js";
import { isoText } from "../cells/dates.js";
import type { Sheet, SheetRow } from "../table/sheet.js";

const SMALLER = "Save only the rows and columns you need.";

/** The name that pandas gives to an index that has none. */
const UNNAMED = /^__index_level_\d+__$/;
const PAIR = /^\(['"]?(.*?)['"]?, ['"]?(.*?)['"]?\)$/;

/** What pandas records of a data frame. Parquet itself has no index, no levels of names, and no lengths of time. */
interface PandasMetadata {
  index_columns?: unknown[];
  column_indexes?: { name: unknown }[];
  columns?: { field_name: string; numpy_type: string }[];
}

const PER_MILLISECOND: Record<string, number> = {
  s: 1e-3,
  ms: 1,
  us: 1e3,
  ns: 1e6,
  MILLIS: 1,
  MICROS: 1e3,
  NANOS: 1e6,
};

/** The columns of a Parquet file that hold one value to a row. A null is an empty cell. */
export async function openParquet(bytes: Buffer, file: string): Promise<Sheet> {
  try {
    const buffer = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(buffer);
    const flat = parquetSchema(metadata).children.filter(
      ({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED",
    );
    const frame = frameOf(metadata);
    const isIndex = ({ name }: SchemaElement): number => Number(frame.index_columns?.includes(name) === true);
    const fields = flat.map(({ element }) => element).sort((a, b) => isIndex(b) - isIndex(a));
    refuseLarge(metadata, fields, file);
    let values: unknown[][] = [];
    await parquetRead({
      file: buffer,
      metadata,
      columns: fields.map(({ name }) => name),
      compressors: withinLimit(file),
      onComplete: (rows) => {
        values = rows;
      },
    });
    const types = new Map(frame.columns?.map(({ field_name, numpy_type }) => [field_name, numpy_type]));
    const readers = fields.map((field) =>
      readerOf(field, /^timedelta64\[(\w+)\]$/.exec(types.get(field.name) ?? "")?.[1]),
    );
    const rowOf = (row: unknown[], index: number): SheetRow => ({
      line: index + 1,
      cells: readers.map((read, at) => read(row[at])),
    });
    const header = headerOf(fields, frame);
    return {
      name: file,
      place: (line) => `${file}, row ${line}`,
      header: header.length === 1 ? header[0] : undefined,
      head: [...header, ...values.slice(0, 1).map(rowOf)],
      eachRowBelow: (_, visit) => {
        for (const [index, value] of values.entries()) {
          const row = rowOf(value, index);
          if (row.cells.some(isFilled)) visit(row);
        }
      },
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file} is not a readable Parquet file (${messageOf(error)}). Save it again, or as CSV.`,
    );
  }
}

function refuseLarge({ row_groups: groups }: FileMetaData, fields: SchemaElement[], file: string): void {
  checkColumns(fields.length, file);
  checkCells(sum(groups.map((group) => Number(group.num_rows))) * fields.length, file);
  const sizes = groups.flatMap(({ columns }) =>
    columns.map(({ meta_data: chunk }) => Number(chunk?.total_uncompressed_size ?? 0)),
  );
  checkLimit(sum(sizes), LIMITS.traceBytes, "bytes once unpacked", file, SMALLER);
}

/** Enforces the limit while unpacking, since the size that each page states need not agree with the file's metadata. */
function withinLimit(file: string): Compressors {
  let unpacked = 0;
  const counting = Object.entries(compressors).map(([codec, unpack]) => [
    codec,
    (input: Uint8Array, length: number): Uint8Array => {
      unpacked += length;
      checkLimit(unpacked, LIMITS.traceBytes, "bytes or more once unpacked", file, SMALLER);
      return unpack(input, length);
    },
  ]);
  return Object.fromEntries(counting);
}

function frameOf({ key_value_metadata: entries = [] }: FileMetaData): PandasMetadata {
  return JSON.parse(entries.find(({ key }) => key === "pandas")?.value ?? "{}");
}

/** Columns with two levels of names, stored as `('cpu', 'north')`, get the three rows that pandas would print. */
function headerOf(fields: SchemaElement[], frame: PandasMetadata): SheetRow[] {
  const [index, ...others] = fields.map(({ name }) => (UNNAMED.test(name) ? "" : cleanText(name)));
  const pairs = others.map((name) => PAIR.exec(name)?.slice(1)).filter((pair) => pair !== undefined);
  if (frame.column_indexes?.length !== 2 || pairs.length < others.length)
    return [{ line: 0, cells: [index, ...others] }];
  const levels = frame.column_indexes.map(({ name }, level) => [
    String(name ?? ""),
    ...pairs.map((pair) => pair[level]),
  ]);
  return [...levels, [index || "round"]].map((cells, row) => ({ line: row - 2, cells }));
}

function readerOf({ logical_type: type }: SchemaElement, lengthUnit?: string): (value: unknown) => CellValue {
  return (value) => {
    if (value === null || value === undefined) return "";
    if (value instanceof Date) return isoText(value.getTime());
    if (typeof value !== "number" && typeof value !== "bigint") return cleanText(String(value));
    const number = Number(value);
    if (lengthUnit) return `${(number / PER_MILLISECOND[lengthUnit] / 1000).toFixed(6)} s`;
    if (type?.type === "TIME")
      return new Date(number / PER_MILLISECOND[type.unit]).toISOString().slice(11, -1);
    // NaN becomes text, to be treated like any missing value. A long identifier becomes text to keep its digits.
    return Number.isFinite(number) && (typeof value === "number" || Number.isSafeInteger(number))
      ? number
      : String(value);
  };
}
