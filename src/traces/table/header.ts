import { folded } from "../../support/text.js";
import { isFilled, type Row } from "../cells/cell.js";
import { isDate } from "../cells/dates.js";
import { isOrdinary } from "../cells/headings.js";
import { isNumber } from "../cells/numbers.js";
import type { TraceOptions } from "./options.js";

const DECISIVE = 1e6;

export interface Header extends Row {
  /** How much it looks like a header; comparable between sheets and between delimiters. */
  score: number;
  /** Whether it has the column of rounds, by a stated or ordinary name. */
  hasRounds: boolean;
}

export function hasValues({ cells }: Row): boolean {
  return cells.some((cell) => isNumber(cell) || isDate(cell));
}

/**
 * The row that has the stated columns, or failing that an ordinary name for rounds. Among equals it is the
 * fullest one, with text in it and values below it.
 */
export function findHeader(
  head: Row[],
  { round, agent, resource, quantity }: TraceOptions,
): Header | undefined {
  const stated = [round, agent, resource, quantity].flat().flatMap((name) => (name ? [folded(name)] : []));
  const rounds = [round ?? []].flat().flatMap((list) => [list, ...list.split(",")].map(folded));
  const valued = head.map(hasValues);
  let best: Header | undefined;
  for (const [index, row] of head.entries()) {
    const names = row.cells.filter(isFilled).map((cell) => folded(String(cell)));
    if (names.length < 2) continue;
    const hasRounds = round
      ? rounds.some((name) => names.includes(name))
      : names.some((name) => isOrdinary(name, "round"));
    const present = new Set(names);
    // Agents may be named by numbers, which rows of data hold too.
    const known = stated.filter((name) => present.has(name) && !isNumber(name)).length + Number(hasRounds);
    const score =
      known * DECISIVE + names.length - (valued[index] ? 1.25 : 0) + (valued[index + 1] ? 0.5 : 0);
    if (!best || (score > best.score && !sameCells(row, best))) best = { ...row, score, hasRounds };
  }
  return best;
}

export function sameCells(a: Row, b: Row): boolean {
  return b.cells.every((cell, index) => {
    const [one, other] = [String(cell), String(a.cells[index] ?? "")];
    return one.length === other.length && one.toLowerCase() === other.toLowerCase();
  });
}
