import { clamp, times } from "../../../support/arrays.js";
import { bar } from "../../format.js";
import { type Line, spaces, span, type Tone } from "./line.js";

/** Consecutive rounds that share a bar: from `first`, up to but not including `end`. */
export interface Bin {
  first: number;
  end: number;
}

/** An episode's rounds across the screen. */
interface Timeline {
  bins: Bin[];
  /** The rounds in a bin. The last may have fewer. */
  perBin: number;
  /** The columns that a bin takes. */
  pitch: number;
}

export function timelineOf(rounds: number, width: number, widestPitch: number): Timeline {
  const perBin = Math.ceil(rounds / Math.max(width, 1));
  const bins = times(Math.ceil(rounds / perBin), (k) => ({
    first: k * perBin,
    end: Math.min((k + 1) * perBin, rounds),
  }));
  return { bins, perBin, pitch: clamp(Math.floor(width / bins.length), [1, widestPitch]) };
}

export function overBin<Value>({ first, end }: Bin, of: (round: number) => Value): Value[] {
  return times(end - first, (k) => of(first + k));
}

/** A character for each bin, repeated across it. Bins after `round` have not been played yet, and are muted. */
export function strip(
  { bins, pitch }: Timeline,
  round: number,
  cell: (bin: Bin, index: number) => [character: string, tone?: Tone],
): Line {
  return bins.map((bin, index) => {
    const [character, tone] = cell(bin, index);
    const text = pitch > 2 ? `${character.repeat(pitch - 1)} ` : character.repeat(pitch);
    return span(text, bin.first > round ? "muted" : tone);
  });
}

/** The part of a bar of `height` lines that lies on `level`, counted from the bottom. */
export function barPart(share: number, level: number, height: number): string {
  const part = share * height - level;
  return part > 0 || level === 0 ? bar(part) : " ";
}

/** Round numbers, counted from 1, under as many bins as have room. */
export function roundAxis({ bins, pitch }: Timeline): Line {
  const every = Math.ceil((String(bins.at(-1)?.end).length + (pitch > 2 ? 1 : 4)) / pitch);
  const labels = bins.flatMap(({ first }, k) =>
    k % every === 0 && String(first + 1).length <= (bins.length - k) * pitch ? String(first + 1) : [],
  );
  const text = labels.map((label) => label.padEnd(every * pitch)).join("");
  return [span(text.trimEnd(), "muted"), spaces(bins.length * pitch - text.trimEnd().length)];
}

/** A horizontal bar for a share from 0 to 1. */
export function meter(share: number, width: number, tone: Tone): Line {
  const filled = Math.round(clamp(share, [0, 1]) * width);
  return [span("━".repeat(filled), tone), span("┄".repeat(width - filled), "muted")];
}
