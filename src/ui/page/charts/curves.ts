import { type CurvePlot, isEvenlySpaced } from "../../chart.js";
import { axisFor, dateTicks, extent, placesOf } from "./axis.js";
import { type Mark, type PlotLayout, unmarked } from "./panel.js";
import { PLOT, titled } from "./plots.js";

/** Past this many points on a curve, their symbols would hide it. */
const MOST_SYMBOLS = 25;

export function layOutCurves({ title, x: across, y: up, curves }: CurvePlot): PlotLayout {
  const all = curves.flatMap(({ points }) => points);
  const y = axisFor(
    up,
    all.map(({ value }) => value),
  );
  const lines: Mark[] = [];
  const bands: Mark[] = [];
  const dots: Mark[] = [];
  const whiskers: Mark[] = [];
  let path = 0;
  for (const { series, points } of curves) {
    const { colour, shape } = series;
    const places = points.map(({ value }) => placesOf(y, value));
    for (const [index, ys] of places.entries()) {
      if (!ys) continue;
      const x = points[index].at;
      if (!places[index - 1]) path++;
      const isAlone = !places[index - 1] && !places[index + 1];
      lines.push({ x, y: ys[0], colour, path });
      if (isAlone) whiskers.push({ x, y: ys[1], y2: ys[2], colour });
      else bands.push({ x, y: ys[1], y2: ys[2], colour, path });
      if (isAlone || points.length <= MOST_SYMBOLS) dots.push({ x, y: ys[0], colour, shape });
    }
  }
  const steps = [...new Set(all.map(({ at }) => at))];
  const [first, last] = extent(steps);
  const margin = 0.04 * (last - first) || 1;
  const ticks =
    steps.length <= 8 && isEvenlySpaced(steps)
      ? { values: steps }
      : { tickMinStep: steps.every(Number.isInteger) ? 1 : 0 };
  return {
    ...PLOT,
    title: titled(title, all.length - lines.length),
    x: {
      ...unmarked(first - margin, last + margin),
      title: across.title,
      ticks: across.isDate ? dateTicks(first, last) : { ...ticks, format: ",.6~g" },
    },
    y,
    layers: [
      { type: "area", marks: bands, style: { opacity: 0.13, orient: "vertical" } },
      { type: "rule", marks: whiskers },
      { type: "line", marks: lines, style: { strokeWidth: 1.6 } },
      { type: "point", marks: dots, style: { size: 44 } },
    ],
  };
}
