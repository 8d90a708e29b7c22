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
import { checkCells, checkColumns, checkLimit, LIMITS } from "../limits.js";
import { type Cell, cleaned, isFilled, type Row, type Sheet } from "./cells.js";
import { isoText } from "./dates.js";

const SMALLER = "Save only the rows and columns you need.";

/** The name that pandas gives to an index that has none. */
const INDEX = /^__index_level_\d+__$/;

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
export async function parquetSheet(bytes: Buffer, file: string): Promise<Sheet> {
  try {
    const buffer = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(buffer);
    const flat = parquetSchema(metadata).children.filter(
      ({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED",
    );
    const fields = flat
      .map(({ element }) => element)
      .sort((a, b) => Number(INDEX.test(b.name)) - Number(INDEX.test(a.name)));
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
    const lengths = lengthUnits(metadata);
    const readers = fields.map((field) => readerOf(field, lengths.get(field.name)));
    const header: Row = { line: 0, cells: fields.map(({ name }) => (INDEX.test(name) ? "" : cleaned(name))) };
    return {
      name: file,
      place: (line) => `${file}, row ${line}`,
      header,
      head: [header],
      commaSeparated: false,
      eachRowBelow: (_, visit) => {
        for (const [index, row] of values.entries()) {
          const cells = readers.map((read, at) => read(row[at]));
          if (cells.some(isFilled)) visit({ line: index + 1, cells });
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

/** The pages state their own sizes, which need not agree with the file's summary. */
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

/** Parquet has no type for a length of time, so pandas writes whole numbers and records their unit apart. */
function lengthUnits({ key_value_metadata: entries = [] }: FileMetaData): Map<string, string | undefined> {
  const described = entries.find(({ key }) => key === "pandas")?.value ?? "{}";
  const columns: { field_name: string; numpy_type: string }[] = JSON.parse(described).columns ?? [];
  return new Map(
    columns.map(({ field_name, numpy_type }) => [field_name, /^timedelta64\[(\w+)\]$/.exec(numpy_type)?.[1]]),
  );
}

function readerOf({ logical_type: type }: SchemaElement, lengthUnit?: string): (value: unknown) => Cell {
  return (value) => {
    if (value === null || value === undefined) return "";
    if (value instanceof Date) return isoText(value.getTime());
    if (typeof value !== "number" && typeof value !== "bigint") return cleaned(String(value));
    const number = Number(value);
    if (lengthUnit) return `${(number / PER_MILLISECOND[lengthUnit] / 1000).toFixed(6)} s`;
    if (type?.type === "TIME")
      return new Date(number / PER_MILLISECOND[type.unit]).toISOString().slice(11, -1);
    // As text, a NaN is refused or counted like any other, and a long identifier keeps its digits.
    return Number.isFinite(number) && (typeof value === "number" || Number.isSafeInteger(number))
      ? number
      : String(value);
  };
}
