import type { HeatMap } from "../../chart.js";
import { COLOURS } from "../../series.js";
import { extent } from "./axis.js";
import { PANEL_WIDTH, type PlotLayout, RIGHT, TOP, unmarked } from "./panel.js";
import { fitted, widthOf } from "./text.js";

const CELL = { width: 54, height: 28 };
const WIDEST_LABEL = 170;
/** The strongest tint that text can still be read on. */
const DEEPEST = 0.62;

/** Gains are orange and losses blue, and every cell holds its number. */
export function layOutHeatMap({ title, labels, cells }: HeatMap): PlotLayout {
  const texts = labels.map((label) => fitted(label, WIDEST_LABEL));
  const longest = Math.max(...texts.map(widthOf));
  const margin = { left: longest + 12, bottom: Math.round(0.65 * longest + 22) };
  const [, largest] = extent(cells.flat().map(({ value }) => Math.abs(value ?? 0)));
  const marks = cells.flatMap((row, r) => row.map((cell, x) => ({ x, y: -r, ...cell })));
  const [loss, gain] = COLOURS;
  const tiles = marks.flatMap(({ x, y, value }) => {
    if (value === null) return [];
    // The tint follows the square root, since the gains that matter are small beside the losses.
    const opacity = 0.04 + DEEPEST * Math.sqrt(Math.abs(value) / (largest || 1));
    const tint = value === 0 ? {} : { colour: (value > 0 ? gain : loss).light };
    return { x: x - 0.48, x2: x + 0.48, y: y - 0.46, y2: y + 0.46, opacity, ...tint };
  });
  const size = labels.length;
  return {
    title,
    width: Math.max(margin.left + size * CELL.width + RIGHT, PANEL_WIDTH),
    height: TOP + margin.bottom + size * CELL.height,
    margin,
    x: unmarked(-0.5, size - 0.5),
    y: unmarked(0.5 - size, 0.5),
    layers: [
      { type: "rect", marks: tiles },
      {
        type: "text",
        marks: marks.map(({ x, y, text }) => ({ x, y, text })),
        style: { fontSize: 10.5 },
      },
      {
        type: "text",
        marks: texts.map((text, row) => ({ x: -0.5, y: -row, text })),
        style: { align: "right", dx: -6 },
      },
      {
        type: "text",
        marks: texts.map((text, x) => ({ x, y: 0.5 - size, text })),
        style: { align: "right", angle: 320, dx: -4, dy: 8 },
      },
    ],
  };
}
