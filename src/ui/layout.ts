import measure from "string-width";
import { plain } from "../support/text.js";

export const PROSE_WIDTH = 80;

const graphemes = new Intl.Segmenter();

/** What the arena itself draws with, each one column wide. */
const NARROW = /^[ -~·×–…∞←-↕─-╿▁-█▸▲▼◆●⠀-⣿]*$/;

export function stringWidth(text: string): number {
  return NARROW.test(text) ? text.length : measure(text);
}

/** Safe text of at most `width` columns. */
export function clip(text: string, width: number): string {
  // No visible column takes this many code units, short of a pile of combining marks.
  const safe = plain(text.slice(0, 16 * Math.max(width, 0)));
  if (stringWidth(safe) <= width) return safe;
  let kept = "";
  for (const { segment } of graphemes.segment(safe)) {
    if (stringWidth(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** Safe text of exactly `width` columns. */
function pad(text: string, width: number): string {
  const clipped = clip(text, width);
  return clipped + " ".repeat(Math.max(width - stringWidth(clipped), 0));
}

/** Rows as lines of aligned columns. No cell is wider than `widest`. */
export function tabulate(rows: string[][], widest = 32): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, stringWidth(clip(row[column] ?? "", widest))), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => pad(cell, widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

/** Safe text, broken between words. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of plain(text).split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && stringWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(clip(word, width));
  }
  return lines;
}
