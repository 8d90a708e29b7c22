import type { DotPlot, ScatterPlot } from "../../chart.js";
import { type Axis, axisFor, placesOf } from "./axis.js";
import { labelLayers } from "./labels.js";
import { type Layer, type Mark, PANEL_WIDTH, type PlotLayout, TOP, unmarked } from "./panel.js";
import { fitted, widthOf } from "./text.js";

export const PLOT = { width: PANEL_WIDTH, height: 270, margin: { left: 64, bottom: 42 } };
/** The height of a row that has one series, two, or more. */
const ROW_HEIGHTS = [24, 32, 42];
const WIDEST_LABEL = 150;

export function layOutScatter({ title, x: across, y: up, points }: ScatterPlot): PlotLayout {
  const x = axisFor(
    across,
    points.map((point) => point.x),
  );
  const y = axisFor(
    up,
    points.map((point) => point.y),
  );
  const dots: Mark[] = [];
  const rules: Mark[] = [];
  const named: Mark[] = [];
  for (const point of points) {
    const [xs, ys] = [placesOf(x, point.x), placesOf(y, point.y)];
    if (!xs || !ys) continue;
    const { colour, shape } = point.series;
    dots.push({ x: xs[0], y: ys[0], colour, shape });
    named.push({ x: xs[0], y: ys[0], colour, text: point.series.label });
    rules.push({ x: xs[1], x2: xs[2], y: ys[0], y2: ys[0], colour });
    rules.push({ x: xs[0], x2: xs[0], y: ys[1], y2: ys[2], colour });
  }
  const layers: Layer[] = [
    { type: "rule", marks: rules, style: { opacity: 0.6 } },
    { type: "point", marks: dots },
    ...labelLayers(named, { ...PLOT, x, y }),
  ];
  return { ...PLOT, title: titled(title, points.length - dots.length), x, y, layers };
}

export function layOutDots({ title, x: measure, band, rows }: DotPlot): PlotLayout {
  const x = axisFor(
    measure,
    rows.flatMap(({ points }) => points.map(({ value }) => value)),
  );
  const labels = rows.map(({ label }, row) => ({
    x: x.domain[0],
    y: -row,
    text: fitted(label, WIDEST_LABEL),
  }));
  const lanes = Math.max(...rows.map(({ points }) => points.length), 1);
  const dots: Mark[] = [];
  const rules: Mark[] = [];
  const gaps: Mark[] = [];
  for (const [row, { points }] of rows.entries()) {
    for (const [lane, { series, value }] of points.entries()) {
      const { colour, shape } = series;
      const y = -row - (0.8 * (lane - (points.length - 1) / 2)) / lanes;
      const xs = placesOf(x, value);
      if (xs) dots.push({ x: xs[0], y, colour, shape });
      if (xs) rules.push({ x: xs[1], x2: xs[2], y, colour });
      else gaps.push({ x: x.domain[0], y, colour, text: "no figure" });
    }
  }
  const longest = Math.max(...labels.map(({ text }) => widthOf(text)));
  const margin = { left: longest + 12, bottom: PLOT.margin.bottom };
  return {
    title,
    width: PANEL_WIDTH,
    height: TOP + margin.bottom + rows.length * ROW_HEIGHTS[Math.min(lanes, ROW_HEIGHTS.length) - 1],
    margin,
    x,
    y: unmarked(0.5 - rows.length, 0.5),
    layers: [
      {
        type: "rect",
        marks: band ? [{ x: x.place(band[0]), x2: x.place(band[1]), y: 0.5 - rows.length, y2: 0.5 }] : [],
        style: { opacity: 0.12 },
      },
      guides(x, labels, lanes > 1),
      { type: "text", marks: labels, style: { align: "right", dx: -10 } },
      { type: "text", marks: gaps, style: { align: "left", dx: 6, fontStyle: "italic" } },
      { type: "rule", marks: rules },
      { type: "point", marks: dots, style: { size: lanes > 1 ? 60 : 90 } },
    ],
  };
}

/** A line leads the eye along a row of one series, and parts rows of several. */
function guides({ domain: [x, x2] }: Axis, labels: Mark[], parts: boolean): Layer {
  const marks = labels.map(({ y }) => ({ x, x2, y: parts ? y + 0.5 : y }));
  return { type: "rule", marks, style: { opacity: parts ? 0.25 : 0.1, strokeWidth: 1 } };
}

/** A chart that leaves figures out says so itself, since it may travel without its caption. */
export function titled(title: string, missing: number): string {
  return missing > 0 ? `${title} (${missing} undefined, not drawn)` : title;
}
