import { groupStarts, shownRows, styled, type Table } from "../document.js";
import { clip, stringWidth, tabulate } from "../layout.js";

/** The most columns that the name of a row may take. */
const WIDEST_NAME = 40;

/**
 * A table that is too wide has its intervals below their means. If that is not enough it goes on below, under the same
 * names. One with words is left as it is, and the terminal wraps it.
 */
export function tableLines(table: Table, width: number): string[] {
  const { head, wordsFrom = Infinity, terminalColumns = Infinity, nameColumns } = table;
  const [rows, rest] = shownRows(table, "terminal");
  const texts = [...head, ...rows].map((row) =>
    row.slice(0, terminalColumns).map((cell, k) => clip(styled(cell).text, k === 0 ? WIDEST_NAME : Infinity)),
  );
  const cells = head.length > 1 ? withGroupsJoined(texts) : texts;
  const [plain, stacked] = [cells, cells.flatMap(withIntervalsBelow)].map(aligned);
  const lines =
    [plain, stacked].find((form) => fits(form, width)) ??
    (wordsFrom < terminalColumns
      ? plain
      : splitToFit(cells, width, nameColumns).flatMap((part, k) => (k > 0 ? ["", ...part] : part)));
  return rest ? [...lines, rest] : lines;
}

/** Tables of as many columns as fit, which all begin with the columns that name the rows. */
export function splitToFit(rows: string[][], width: number, nameColumns = 1): string[][] {
  const draw = (from: number, to?: number): string[] =>
    aligned(rows.map((row) => [...row.slice(0, nameColumns), ...row.slice(from, to)]));
  const starts = [nameColumns];
  for (let column = nameColumns + 1; column < rows[0].length; column++)
    if (!fits(draw(starts[starts.length - 1], column + 1), width)) starts.push(column);
  return starts.map((from, k) => draw(from, starts[k + 1]));
}

function aligned(rows: string[][]): string[] {
  return tabulate(rows, Infinity);
}

function fits(lines: string[], width: number): boolean {
  return lines.every((line) => stringWidth(line) <= width);
}

/** Makes one column of those under one title, so that they stay together and the title may span them. */
function withGroupsJoined([titles, ...rows]: string[][]): string[][] {
  const starts = groupStarts(titles);
  const groups = starts.map((from, k) => [
    titles[from],
    ...aligned(rows.map((row) => row.slice(from, starts[k + 1]))),
  ]);
  return groups[0].map((_, line) => groups.map((group) => group[line]));
}

function withIntervalsBelow(row: string[]): string[][] {
  const parts = row.map((cell) => cell.split(/ (?=\[\S+, \S+\]$)/));
  return [0, 1].map((line) => parts.map((part) => part[line] ?? "")).filter((line) => line.some(Boolean));
}
