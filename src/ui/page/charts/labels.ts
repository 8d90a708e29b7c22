import { times } from "../../../support/arrays.js";
import { type Layer, type Mark, type PlotLayout, RIGHT, TOP } from "./panel.js";
import { fitted, widthOf } from "./text.js";

const FONT_SIZE = 10;
const WIDEST_LABEL = 150;
/** In pixels: half of a line of text, and the room that a point takes on each side. */
const HALF_LINE = 6;
const RADIUS = 7;
/** How many lines above or below its point a label may be moved. */
const FARTHEST = 10;

interface LabelBox {
  left: number;
  right: number;
  middle: number;
}

/** Puts each point's text at the nearest place that covers no point and no other text, with a line to it if that is far. */
export function labelLayers(
  points: Mark[],
  { width, height, margin, x, y }: Omit<PlotLayout, "title" | "layers">,
): Layer[] {
  const [across, up] = [width - margin.left - RIGHT, height - margin.bottom - TOP];
  const [xUnit, yUnit] = [(x.domain[1] - x.domain[0]) / across, (y.domain[1] - y.domain[0]) / up];
  const pixels = points.map((point) => [(point.x - x.domain[0]) / xUnit, (point.y - y.domain[0]) / yUnit]);
  const taken = pixels.map(([at, middle]): LabelBox => ({ left: at - RADIUS, right: at + RADIUS, middle }));
  const isFree = ({ left, right, middle }: LabelBox): boolean =>
    left >= 2 &&
    right <= across + RIGHT &&
    middle >= HALF_LINE &&
    middle <= up &&
    taken.every(
      (box) => left >= box.right || right <= box.left || Math.abs(middle - box.middle) >= 2 * HALF_LINE,
    );
  const texts: Record<"left" | "right", Mark[]> = { left: [], right: [] };
  const leaders: Mark[] = [];
  for (const [k, point] of points.entries()) {
    const [at, level] = pixels[k];
    const text = fitted(point.text ?? "", WIDEST_LABEL);
    const length = (widthOf(text) * FONT_SIZE) / 12;
    // A label starts just off the level of its point, where the line of the interval runs.
    const middles = times(FARTHEST, (line) =>
      [1, -1].map((sign) => level + sign * (2 * line + 1.2) * HALF_LINE),
    );
    const box = middles
      .flat()
      .flatMap((middle) =>
        [at + RADIUS + 1, at - RADIUS - 1 - length].map((left) => ({ left, right: left + length, middle })),
      )
      .find(isFree);
    if (!box) continue;
    taken.push(box);
    const align = box.left > at ? "left" : "right";
    const place = {
      x: x.domain[0] + box[align] * xUnit,
      y: y.domain[0] + box.middle * yUnit,
      colour: point.colour,
    };
    texts[align].push({ ...place, text });
    if (Math.abs(box.middle - level) > 2 * HALF_LINE) leaders.push({ ...place, x2: point.x, y2: point.y });
  }
  return [
    { type: "rule", marks: leaders, style: { strokeWidth: 0.6, strokeDash: [2, 2] } },
    ...Object.entries(texts).map(
      ([align, marks]): Layer => ({ type: "text", marks, style: { align, fontSize: FONT_SIZE } }),
    ),
  ];
}
