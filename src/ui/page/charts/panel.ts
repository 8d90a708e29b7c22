import type { TopLevelSpec } from "vega-lite";
import { INK } from "../../series.js";
import type { Axis } from "./axis.js";
import { FONT, fitted } from "./text.js";

/** One mark, in the axes' places. Users' text reaches Vega only here, as data: never as a field or an expression. */
export interface Mark {
  x: number;
  y: number;
  x2?: number;
  y2?: number;
  colour?: string;
  opacity?: number;
  shape?: string;
  text?: string;
  /** Marks with the same number make one line or band. */
  path?: number;
}

export interface Layer {
  type: "point" | "rule" | "line" | "area" | "rect" | "text";
  marks: Mark[];
  /** Vega-Lite's mark properties. */
  style?: object;
}

/** A plot as marks on two axes, ready for Vega-Lite. */
export interface PlotLayout {
  title: string;
  /** The size of the whole plot, in pixels. */
  width: number;
  height: number;
  margin: { left: number; bottom: number };
  /** An axis without a title is not drawn. */
  x: Axis;
  y: Axis;
  layers: Layer[];
}

/** Three fit across the page, and one across a telephone. */
export const PANEL_WIDTH = 354;
export const TOP = 28;
export const RIGHT = 16;

/** For marks placed by position, from `from` to `to`. */
export function unmarked(from: number, to: number): Axis {
  return { title: "", domain: [from, to], place: (value) => value, ticks: {} };
}

export async function drawPanel(panel: PlotLayout): Promise<string> {
  const [{ compile }, { parse, View }] = await Promise.all([import("vega-lite"), import("vega")]);
  const view = new View(parse(compile(specOf(panel)).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

function specOf({ title, width, height, margin, x, y, layers }: PlotLayout): TopLevelSpec {
  const position = (field: string, { title, domain, ticks }: Axis): object => ({
    field,
    type: "quantitative",
    scale: { domain, nice: false, zero: false },
    axis: title === "" ? null : { title, tickCount: ticks.values?.length ?? 5, ...ticks },
  });
  const literal = (field: string): object => ({ field, type: "nominal", scale: null });
  const layerOf = ({ type, marks, style }: Layer): object => ({
    data: { values: marks.map((mark) => ({ colour: INK, ...mark })) },
    mark: { type, ...style },
    encoding: {
      x: position("x", x),
      y: position("y", y),
      color: literal("colour"),
      ...("x2" in marks[0] && { x2: { field: "x2" } }),
      ...("y2" in marks[0] && { y2: { field: "y2" } }),
      ...("opacity" in marks[0] && { opacity: { field: "opacity", type: "quantitative", scale: null } }),
      ...("shape" in marks[0] && { shape: literal("shape") }),
      ...("text" in marks[0] && { text: { field: "text" } }),
      ...("path" in marks[0] && { detail: { field: "path" } }),
    },
  });
  const heading: Layer = {
    type: "text",
    marks: [{ x: x.domain[0], y: y.domain[1], text: fitted(title, 0.88 * width) }],
    style: { align: "left", dx: 2 - margin.left, dy: 10 - TOP, fontWeight: "bold", fontSize: 12.5 },
  };
  return {
    width,
    height,
    autosize: { type: "none", contains: "padding" },
    padding: { ...margin, top: TOP, right: RIGHT },
    layer: [heading, ...layers].filter(({ marks }) => marks.length > 0).map(layerOf),
    config: CONFIG,
  } as TopLevelSpec;
}

const CONFIG = {
  background: "",
  aria: false,
  font: FONT,
  view: { stroke: null },
  text: { fontSize: 11.5 },
  point: { filled: true, size: 90, opacity: 1 },
  rule: { strokeWidth: 1.5 },
  axis: {
    labelFontSize: 11,
    labelFlush: false,
    labelColor: INK,
    titleColor: INK,
    titleFontSize: 11.5,
    titleFontWeight: "normal",
    domainColor: INK,
    domainOpacity: 0.5,
    tickColor: INK,
    tickOpacity: 0.5,
    gridColor: INK,
    gridOpacity: 0.1,
  },
  // Without a canvas Vega can only guess the width of the labels, and guesses too much.
  axisX: { labelSeparation: -10 },
  axisY: { titleX: -48 },
};
