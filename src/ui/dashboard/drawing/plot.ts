import { largest, type Range, times } from "../../../support/arrays.js";
import { beyondRounding } from "../../../support/tolerances.js";
import { figure } from "../../format.js";
import { clip, stringWidth } from "../../layout.js";
import { type Line, paragraph, type Span, spaces, span, type Tone, wholeParts } from "./line.js";
import type { Size } from "./panel.js";

export type PlotPoint = [x: number, y: number];

/** A curve through its points, with a mark and a label at the last. One point makes a scatter plot. */
export interface PlotSeries {
  /** It stands in for the label where that has no room. */
  letter: string;
  label: string;
  tone?: Tone;
  points: PlotPoint[];
}

export interface Axes {
  across: string;
  /** The axes that have to include 0. */
  fromZero?: "x" | "y" | "both";
}

/** A braille character has 2 by 4 dots. These are their bits, indexed `[row][column]`. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];
const BRAILLE = 0x2800;
const WIDEST_LABEL = 24;

/** Later series are drawn over earlier ones, and are labelled first. */
export function plot(all: PlotSeries[], { across, fromZero }: Axes, size: Size): Line[] {
  const series = all.filter(({ points }) => points.length > 0);
  if (series.length === 0 || size.height < 4) return paragraph("Nothing to plot yet.", size.width, "muted");
  const [xs, ys] = (["x", "y"] as const).map((axis, k) =>
    rangeOf(
      series.flatMap(({ points }) => points.map((point) => point[k])),
      fromZero === axis || fromZero === "both",
    ),
  );
  const [[left, right], [bottom, top]] = [ticksOf(xs), ticksOf(ys)];
  const margin = largest([top.length, bottom.length]);
  const [width, height] = [Math.max(size.width - margin - 1, 2), size.height - 2];
  const canvas = new Canvas({ width, height });
  const place = (value: number, [low, high]: Range): number =>
    high > low ? (value - low) / (high - low) : 0;
  const dotOf = ([x, y]: PlotPoint): PlotPoint => [
    Math.round(place(x, xs) * (2 * width - 1)),
    Math.round((1 - place(y, ys)) * (4 * height - 1)),
  ];
  const ends = new Map<string, { cell: PlotPoint; members: PlotSeries[] }>();
  for (const each of series) {
    const dots = each.points.map(dotOf);
    for (let k = 1; k < dots.length; k++) canvas.join(dots[k - 1], dots[k], each.tone ?? "muted");
    const [x, y] = dots[dots.length - 1];
    const cell: PlotPoint = [x >> 1, y >> 2];
    ends.set(String(cell), { cell, members: [each, ...(ends.get(String(cell))?.members ?? [])] });
  }
  for (const { cell, members } of ends.values()) canvas.write(cell, span("●", members[0].tone));
  for (const { cell, members } of [...ends.values()].reverse()) {
    const letters = members.map(({ letter }) => letter).join(",");
    const names = members.map(({ label }) => clip(label, WIDEST_LABEL)).join(", ");
    // Several names would hide the curves that lead to the mark.
    const isCrowded = members.length > 1 && members[0].points.length > 1;
    canvas.label(cell, isCrowded ? [letters] : [names, letters], members[0].tone);
  }
  const rows = canvas.lines().map((line, row) => {
    const tick = row === 0 ? top : row === height - 1 ? bottom : "";
    return [span(`${tick.padStart(margin)}${tick ? "┤" : "│"}`, "muted"), ...line];
  });
  const room = width - left.length - right.length;
  const title = clip(across, Math.max(room - 4, 1));
  const before = Math.floor((room - stringWidth(title)) / 2);
  const scale = [spaces(margin + 1), span(left), spaces(before), span(title)];
  scale.push(spaces(room - before - stringWidth(title)), span(right));
  const muted = scale.map(({ text }) => [span(text, "muted")]);
  return [...rows, [spaces(margin), span(`└${"─".repeat(width)}`, "muted")], wholeParts(muted, size.width)];
}

/** The range of an axis. Values that differ only by rounding count as one value. */
function rangeOf(values: number[], hasZero: boolean): Range {
  const low = values.reduce((least, value) => Math.min(least, value), hasZero ? 0 : Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), hasZero ? 0 : -Infinity);
  return [low, beyondRounding(high - low, high) > 0 ? high : low];
}

/** Both ends, with as many digits as tell them apart. A range of one value has only the first. */
function ticksOf([low, high]: Range): [string, string] {
  if (low === high) return [figure(low), ""];
  if ([low, high].every((end) => Number.isInteger(end) && Math.abs(end) < 1000))
    return [String(low), String(high)];
  let digits = 3;
  while (digits < 10 && figure(low, digits) === figure(high, digits)) digits++;
  return [figure(low, digits), figure(high, digits)];
}

class Canvas {
  private readonly cells: { dots: number; text?: string; tone?: Tone }[][];

  constructor({ width, height }: Size) {
    this.cells = times(height, () => times(width, () => ({ dots: 0 })));
  }

  join([x0, y0]: PlotPoint, [x1, y1]: PlotPoint, tone?: Tone): void {
    const steps = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1);
    for (let step = 0; step <= steps; step++) {
      const x = Math.round(x0 + ((x1 - x0) * step) / steps);
      const y = Math.round(y0 + ((y1 - y0) * step) / steps);
      const cell = this.cells[y >> 2][x >> 1];
      // A character has one colour, so another curve's dots in it would pass for this curve's.
      cell.dots = (cell.tone === tone ? cell.dots : 0) | DOTS[y % 4][x % 2];
      cell.tone = tone;
    }
  }

  write([x, y]: PlotPoint, { text, tone }: Span): void {
    for (let k = 0; k < stringWidth(text); k++) this.cells[y][x + k] = { dots: 0, text: k ? "" : text, tone };
  }

  /** Writes the first of the texts that has room beside the mark, or else above or below it. */
  label([x, y]: PlotPoint, texts: string[], tone?: Tone): void {
    const beside = texts.flatMap((text) => [
      { text: ` ${text} `, x: x + 1, y },
      { text: ` ${text} `, x: x - stringWidth(text) - 2, y },
    ]);
    const letters = texts[texts.length - 1];
    const around = [y - 1, y + 1].map((row) => ({ text: letters, x, y: row }));
    const free = [...beside, ...around].find(({ text, x, y }) =>
      times(stringWidth(text), (k) => this.cells[y]?.[x + k]).every(
        (cell) => cell && cell.text === undefined,
      ),
    );
    if (free) this.write([free.x, free.y], span(free.text, tone));
  }

  lines(): Line[] {
    return this.cells.map((row) =>
      row.map(({ dots, text, tone }) =>
        span(text ?? (dots ? String.fromCharCode(BRAILLE + dots) : " "), tone),
      ),
    );
  }
}
