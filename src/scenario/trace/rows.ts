import { InputError } from "../../support/errors.js";
import { folded, quoted } from "../../support/text.js";
import { type Cell, isBlank, isFilled, memoized } from "./cells.js";
import { isNumber } from "./numbers.js";
import { isNumbered, isRound, ROUND_FORMS } from "./rounds.js";
import { type Column, cellAt, isJobLog, skipRows, type Table } from "./table.js";
import { hintsAtTotal } from "./vocabulary.js";

/** Leaves the rows that have a round. Others must be totals or plain text, such as units and footnotes. */
export function keepRowsWithRounds(table: Table, round: Column): void {
  const hasRound = memoized(isRound);
  const hints = memoized((cell) => hintsAtTotal(String(cell)));
  const cellsOf = (row: number): Cell[] => table.columns.map(({ cells }) => cells[row]);
  skipRows(table, "of totals", (row) => {
    const cell = round.cells[row];
    return !hasRound(cell) && (isFilled(cell) ? hints(cell) : cellsOf(row).some(hints));
  });
  if (isJobLog(table) || table.format === "sacct")
    skipRows(
      table,
      "with a job whose time is unknown",
      (row) => isBlank(round.cells[row]) && cellsOf(row).some(isNumber),
    );
  skipRows(table, "of text", (row) => {
    if (hasRound(round.cells[row])) return false;
    const cells = cellsOf(row);
    if (isNumbered(round.cells[row]) && cells.filter(isFilled).length > 1) return false;
    const place = table.place(table.lines[row]);
    if (row > 0 && cells.some((cell) => folded(String(cell)) === folded(round.name)))
      throw new InputError(`${place} starts a second table, with other columns. Keep one table to a file.`);
    // A mistyped date may have a quantity of "n/a" beside it, but units and footnotes do not start with digits.
    if (!cells.some(isNumber) && !/^\d+[-/.:]\d/.test(String(round.cells[row]))) return true;
    throw new InputError(
      isFilled(round.cells[row])
        ? `${cellAt(table, round, row)} is not a round. ${ROUND_FORMS}; correct it, or choose a column with --round.`
        : `${place} has nothing in column ${quoted(round.name)}. Fill in its round, or delete the row if it is a total.`,
    );
  });
  if (table.lines.length === 0) {
    throw new InputError(
      `${table.name} has no rows with a round in column ${quoted(round.name)}. Export the data with the header.`,
    );
  }
}
