import { InputError } from "../../support/errors.js";
import { counted, foldName, quoted } from "../../support/text.js";
import { type CellValue, isFilled, isUnknown, memoize } from "../cells/cell.js";
import { hintsAtTotal } from "../cells/headings.js";
import { isAmount } from "../cells/units.js";
import { OptionError } from "../table/errors.js";
import {
  cellAt,
  isJobLog,
  skipBadRows,
  skipRows,
  type TraceColumn,
  type TraceTable,
} from "../table/table.js";
import { isNumbered, isRound, ROUND_FORMS } from "./rounds.js";

/** Keeps the rows that have a round. The others have to be totals or plain text, such as units and footnotes. */
export function keepRowsWithRounds(table: TraceTable, round: TraceColumn): void {
  const hasRound = memoize(isRound);
  const hints = memoize((cell) => hintsAtTotal(String(cell)));
  const cellsOf = (row: number): CellValue[] => table.columns.map(({ cells }) => cells[row]);
  // Most files have a round in every row. Testing each different cell once shows that cheaply.
  if (table.lines.length > 0 && [...new Set(round.cells)].every(hasRound)) return;
  skipRows(table, "of totals", (row) => {
    const cell = round.cells[row];
    return !hasRound(cell) && (isFilled(cell) ? hints(cell) : cellsOf(row).some(hints));
  });
  const isUntimed = (row: number): boolean =>
    !hasRound(round.cells[row]) && isUnknown(round.cells[row]) && cellsOf(row).some(isAmount);
  if (isJobLog(table) || table.format === "sacct")
    skipRows(table, "with a job whose time is unknown", isUntimed);
  else if (table.options.untimed === "skip") skipRows(table, "with no time", isUntimed);
  const untimed = [...table.lines.keys()].filter(isUntimed);
  if (untimed.length > 0) {
    const [row] = untimed;
    const message =
      `${table.place(table.lines[row])} has ${isFilled(round.cells[row]) ? quoted(round.cells[row]) : "nothing"} in column ${quoted(round.name)}, ` +
      `and is the ${untimed.length > 1 ? "first of " : ""}${counted(untimed.length, "row")} with no time. Fill in its round, or give --untimed skip.`;
    // If many rows lack a time, it is probably written once for each group of rows, so skipping them is not suggested.
    const isGrouped = row > 0 && untimed.length > 1 && untimed.length >= table.lines.length / 3;
    throw isGrouped ? new InputError(message) : new OptionError(message, { untimed: "skip" });
  }
  const bad = new Set<number>();
  skipRows(table, "of text", (row) => {
    if (hasRound(round.cells[row])) return false;
    const cells = cellsOf(row);
    if (isNumbered(round.cells[row]) && cells.filter(isFilled).length > 1) return false;
    const place = table.place(table.lines[row]);
    if (row > 0 && cells.some((cell) => foldName(String(cell)) === foldName(round.name)))
      throw new InputError(`${place} starts a second table, with other columns. Keep one table to a file.`);
    // A mistyped date may have a quantity of "n/a" beside it, but units and footnotes do not start with digits.
    if (!cells.some(isAmount) && !/^\d+[-/.:]\d/.test(String(round.cells[row]))) return true;
    bad.add(table.lines[row]);
    return false;
  });
  skipBadRows(table, (row) =>
    bad.has(table.lines[row]) && !hasRound(round.cells[row])
      ? `${cellAt(table, round, row)} is not a round. ${ROUND_FORMS}; correct it, or choose a column with --round`
      : undefined,
  );
  if (table.lines.length === 0) {
    throw new InputError(
      `${table.name} has no rows with a round in column ${quoted(round.name)}. Export the data with the header.`,
    );
  }
}
