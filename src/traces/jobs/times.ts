/** When jobs came, and how long they lasted. */
import { quoted } from "../../support/text.js";
import { type CellValue, isUnknown, memoize } from "../cells/cell.js";
import { HOUR, MINUTE, SECOND, stampOf } from "../cells/dates.js";
import { timeUnitIn } from "../cells/headings.js";
import { lengthOf, TIME_UNITS } from "../cells/lengths.js";
import { isNumber, numberOf } from "../cells/numbers.js";
import { decimalMark } from "../table/decimal.js";
import { cellAt, skipBadRows, type TraceColumn, type TraceTable } from "../table/table.js";
import { timesOf } from "../time/calendar.js";
import { isRound, readTimes } from "../time/rounds.js";

/** The form that Slurm and most databases write. It needs no guessing, so a million are read in little memory. */
const PLAIN_TIME = /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d)$/;

/** In Unix seconds. */
const YEAR_1985 = 5e8;

interface Instants {
  /** Milliseconds, indexed `[column][row]`. A cell that holds no time is NaN. */
  times: Float64Array[];
  /** Whether they count from the start of the log. Otherwise they count from 1970, in UTC unless a zone is given. */
  isRelative: boolean;
}

export function instantsOf(table: TraceTable, columns: TraceColumn[]): Instants {
  const midnight = memoize((date) => stampOf(date)?.days["year-first"] ?? Number.NaN);
  let isPlain = true;
  const plainTime = (cell: CellValue): number => {
    const match = isPlain && typeof cell === "string" ? PLAIN_TIME.exec(cell) : null;
    if (match)
      return (
        midnight(match[1]) + Number(match[2]) * HOUR + Number(match[3]) * MINUTE + Number(match[4]) * SECOND
      );
    isPlain &&= !isRound(cell);
    return Number.NaN;
  };
  const times = columns.map(({ cells }) =>
    new Float64Array(cells.length).map((_, row) => plainTime(cells[row])),
  );
  return isPlain ? { times, isRelative: false } : otherInstants(table, columns);
}

function otherInstants(table: TraceTable, columns: TraceColumn[]): Instants {
  // Among Unix times, 0 stands for "never".
  const areUnix = columns.every(({ cells }) =>
    cells.every((cell) => !(Number(cell) > 0 && Number(cell) < YEAR_1985)),
  );
  const hasUnix = areUnix && columns.some(({ cells }) => cells.some((cell) => Number(cell) >= YEAR_1985));
  const known = columns.map(({ cells }) =>
    cells.map((cell) => isRound(cell) && !(hasUnix && Number(cell) <= 0)),
  );
  // The reader of times takes no gaps, so a time from the log stands in for each.
  const standIn = columns.flatMap(({ cells }, k) => cells[known[k].indexOf(true)] ?? [])[0];
  const filled = columns.map((column, k) => ({
    ...column,
    cells: column.cells.map((cell, row) => (known[k][row] ? cell : standIn)),
  }));
  const { stamps, isRelative, about, indexOf } = readTimes(table, filled);
  const instants = timesOf(table, stamps, about);
  const { origin } = table;
  const shift = isRelative && origin !== undefined ? origin : 0;
  const times = filled.map(({ cells }, k) =>
    new Float64Array(cells.length).map((_, row) =>
      known[k][row] ? shift + instants[indexOf(cells[row])] : Number.NaN,
    ),
  );
  return { times, isRelative: isRelative && origin === undefined };
}

/**
 * Each cell's length in milliseconds, or NaN. A bare number is in the unit of its heading, or else in that of the
 * column `round`.
 */
export function lengthsIn(table: TraceTable, column: TraceColumn, round: TraceColumn): number[] {
  const { clock } = table.options;
  const shared =
    clock === "spreadsheet"
      ? "days"
      : (clock ?? (isNumber(round.cells[0]) ? timeUnitIn(round.name) : undefined));
  const slurms = RAW_UNITS.get(column.name.toLowerCase());
  const known = slurms ?? timeUnitIn(column.name) ?? shared;
  const mark = decimalMark(table, [column]);
  const read = memoize((cell: CellValue): number => {
    if (isNumber(cell)) return numberOf(cell, mark) * TIME_UNITS[known ?? "seconds"];
    // Slurm leaves out the hours of a short time.
    return lengthOf(table.format === "sacct" ? String(cell).replace(/^\d\d:[\d.]+$/, "00:$&") : cell);
  });
  if (table.format !== "swf" && !slurms && column.cells.some(isNumber)) {
    const hint = known ? "" : ` (assumed; name the unit in the header, as in ${column.name}_minutes)`;
    table.notes.push(`The lengths in ${quoted(column.name)} were read as ${known ?? "seconds"}${hint}.`);
  }
  return column.cells.map(read);
}

const RAW_UNITS = new Map<string, "seconds" | "minutes">([
  ["elapsedraw", "seconds"],
  ["timelimitraw", "minutes"],
]);

/**
 * Refuses a length that cannot be read or is negative, or skips its row. True if any was skipped. `column` has the
 * lengths, or the ends if they count from the column `start`.
 */
export function skipBadLengths(
  table: TraceTable,
  lengths: ArrayLike<number>,
  column: TraceColumn,
  start?: TraceColumn,
): boolean {
  return skipBadRows(table, (row) => {
    if ((lengths[row] >= 0 && lengths[row] < Infinity) || isUnknown(column.cells[row])) return undefined;
    const cell = cellAt(table, column, row);
    if (!(lengths[row] < 0))
      return start
        ? `${cell} is not a time. Write it as 2024-01-31T14:00:00`
        : `${cell} is not a length of time. Write seconds, HH:MM:SS, D-HH:MM:SS or 1h30m; a column of dates goes to --end`;
    const fault = start
      ? `is earlier than ${quoted(start.cells[row])} in column ${quoted(start.name)}`
      : "is negative";
    return `${cell} ${fault}, so the job ends before it starts. Correct it`;
  });
}
