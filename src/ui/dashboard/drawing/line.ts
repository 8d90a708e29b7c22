import { sum } from "../../../support/arrays.js";
import { clip, stringWidth, wrap } from "../../layout.js";

/** What a piece of text means. A tone only repeats what the text says, so that all reads without colour. */
export type Tone =
  | "strong"
  | "muted"
  | "control"
  | "selected"
  | "truth"
  | "lie"
  | "largeGain"
  | "smallGain"
  | "smallLoss"
  | "largeLoss";

export interface Span {
  text: string;
  tone?: Tone;
}

export type Line = Span[];

export function span(text: string, tone?: Tone): Span {
  return { text, tone };
}

export function spaces(count: number): Span {
  return span(" ".repeat(Math.max(count, 0)));
}

export function widthOf(line: Line): number {
  return sum(line.map(({ text }) => stringWidth(text)));
}

/** Safe text of at most `width` columns, with neighbours of one tone joined. */
export function clipLine(line: Line, width: number): Line {
  const joined: Line = [];
  for (const { text, tone } of line) {
    const last = joined.at(-1);
    if (last && last.tone === tone) last.text += text;
    else joined.push({ text, tone });
  }
  let room = width;
  return joined.flatMap(({ text, tone }) => {
    if (room <= 0) return [];
    const kept = clip(text, room);
    room -= stringWidth(kept);
    return span(kept, tone);
  });
}

/** Exactly `width` columns. */
export function padLine(line: Line, width: number): Line {
  const kept = clipLine(line, width);
  return [...kept, spaces(width - widthOf(kept))];
}

/** The parts that fit whole, from the first on. Half of a number would be a wrong number. */
export function wholeParts(parts: Line[], width: number): Line {
  let used = 0;
  return parts.flatMap((part) => {
    used += widthOf(part);
    return used <= width ? part : [];
  });
}

/** Wrapped text. If it needs more than `most` lines, the last ends in an ellipsis after a whole word. */
export function paragraph(text: string, width: number, tone?: Tone, most = Infinity): Line[] {
  const lines = wrap(text, width);
  if (lines.length > most && most > 0) lines[most - 1] = `${wrap(lines[most - 1], width - 2)[0]} …`;
  return lines.slice(0, most).map((line) => [span(line, tone)]);
}
