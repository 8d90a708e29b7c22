import { largest, sum } from "../../../support/arrays.js";
import type { Stat } from "../../../support/schemas.js";
import { figure, interval } from "../../format.js";
import { clip, stringWidth } from "../../layout.js";
import { type Line, type Span, spaces, span, type Tone } from "./line.js";
import type { Content } from "./panel.js";

export interface Column {
  head: string;
  cells: (string | Span)[];
  /** A narrow table leaves out the highest ranks first, and of equal ranks the last. It is 0 if absent. */
  rank?: number;
  /** Words go on the left, and figures on the right. */
  isText?: boolean;
  /** The spaces before it, if not two. */
  gap?: number;
}

const NAME_WIDTH = { least: 16, most: 36 };

/** The first column holds names, which may be cut short. The others are shown whole or not at all. */
export function table([names, ...others]: Column[], width: number, selected?: number): Content {
  const spanOf = (cell: string | Span): Span => (typeof cell === "string" ? span(cell) : cell);
  const nameWidth = Math.min(Math.max(Math.floor(0.4 * width), NAME_WIDTH.least), NAME_WIDTH.most);
  const marked = names.cells.map(spanOf).map(({ text, tone }, row) => {
    const marker = selected === undefined ? "" : row === selected ? "▸ " : "  ";
    return span(clip(marker + text, nameWidth), row === selected ? "selected" : tone);
  });
  const head = selected === undefined ? names.head : `  ${names.head}`;
  const columns = [{ head, cells: marked, isText: true, gap: 0 }, ...others]
    .map(({ head, cells, rank = 0, isText = false, gap = 2 }: Column) => {
      const spans = [span(head, "muted"), ...cells.map(spanOf)];
      return { spans, rank, isText, gap, size: largest(spans.map(({ text }) => stringWidth(text))) };
    })
    .filter(({ size }) => size > 0);
  while (columns.length > 1 && sum(columns.map(({ size, gap }) => size + gap)) > width) {
    const highest = largest(columns.map(({ rank }) => rank));
    columns.splice(
      columns.findLastIndex(({ rank }) => rank === highest),
      1,
    );
  }
  const lineAt = (row: number): Line =>
    columns.flatMap(({ spans, isText, gap, size }) => {
      const { text, tone } = spans[row];
      const padding = spaces(size - stringWidth(text)).text;
      return [spaces(gap), span(isText ? text + padding : padding + text, tone)];
    });
  return {
    head: [lineAt(0)],
    rows: {
      length: marked.length,
      slice: (from, to) => marked.slice(from, to).map((_, k) => lineAt(from + k + 1)),
    },
    anchor: selected,
  };
}

/** Means, and beside them their intervals, which a narrow table can spare sooner. */
export function statColumns(
  head: string,
  stats: (Stat | undefined)[],
  [rank, intervalRank]: [number, number],
  toneOf?: (mean: number) => Tone | undefined,
): Column[] {
  return [
    { head, rank, cells: stats.map((stat) => span(figure(stat?.mean), toneOf?.(stat?.mean ?? 0))) },
    {
      head: "",
      rank: intervalRank,
      isText: true,
      gap: 1,
      cells: stats.map((stat) => span(stat ? interval(stat) : "", "muted")),
    },
  ];
}

export function gainTone(gain: number): Tone | undefined {
  return gain > 0 ? "lie" : undefined;
}
