import { times } from "../../support/arrays.js";
import type { Chart, CurvePlot, HeatMap } from "../chart.js";
import { bar, figure, letterOf, percent } from "../format.js";
import { tabulate, wrap } from "../layout.js";
import { splitToFit } from "./tables.js";

const SPARKLINE_WIDTH = 16;
/** Past this ratio of largest to smallest, most bars would be flat on a linear scale. */
const LOGARITHMIC_FROM = 1000;

/** Curves and heat maps. The other plots would say no more than the tables beside them. */
export function chartLines({ plots, caption }: Chart, width: number): string[] {
  const curves = plots.filter((plot) => plot.kind === "curves");
  if (curves.length > 0) return sparklines(curves, width);
  const maps = plots
    .filter((plot) => plot.kind === "heat-map")
    .flatMap((map) => ["", ...wrap(map.title, width), ...heatMapLines(map)]);
  return maps.length > 0 ? [...wrap(caption, width), ...maps] : [];
}

/** A row for each series, and a column for as many plots as fit. A column has one scale, shown beneath it. */
function sparklines(plots: CurvePlot[], width: number): string[] {
  const [{ x, curves }] = plots;
  const values = [...new Set(curves.flatMap(({ points }) => points.map(({ at }) => at)))];
  const columns = [
    [`${x.short} ${values[0]} → ${values.at(-1)}`, ...curves.map(({ series }) => series.label), "bar height"],
    ...plots.map((plot) => sparklineColumn(plot, spread(values))),
  ];
  const rows = columns[0].map((_, row) => columns.map((column) => column[row]));
  return splitToFit(rows, width)[0];
}

function sparklineColumn({ y, curves }: CurvePlot, values: number[]): string[] {
  const means = curves.map(({ points }) =>
    values.map((value) => points.find(({ at }) => at === value)?.value.mean ?? null),
  );
  const positive = means.flat().filter((mean): mean is number => mean !== null && mean > 0);
  const [least, most] = [Math.min(...positive), Math.max(0, ...positive)];
  const isLogarithmic = y.isProduct && most / least > LOGARITHMIC_FROM;
  const height = (mean: number): number =>
    isLogarithmic && mean > 0 ? Math.max(Math.log(mean / least) / Math.log(most / least), 1e-9) : mean / most;
  const show = y.isShare ? percent : figure;
  return [
    `${y.short ?? y.title}${isLogarithmic ? " (log)" : ""}`,
    ...means.map((row) => row.map((mean) => (mean === null ? " " : bar(height(mean)))).join("")),
    `${isLogarithmic ? show(least) : 0} to ${show(most)}`,
  ];
}

/** A value for each character of a sparkline: repeated if they are few, and thinned evenly if they are many. */
function spread(values: number[]): number[] {
  if (values.length > SPARKLINE_WIDTH)
    return times(
      SPARKLINE_WIDTH,
      (k) => values[Math.round((k * (values.length - 1)) / (SPARKLINE_WIDTH - 1))],
    );
  return values.flatMap((value) => times(Math.floor(SPARKLINE_WIDTH / values.length), () => value));
}

/** A column is headed by the letter of its row. */
function heatMapLines({ labels, cells }: HeatMap): string[] {
  const joined = (texts: string[]): string => texts.map((text) => text.padStart(4)).join(" ");
  const rows = labels.map((label, k) => [
    `${letterOf(k)} ${label}`,
    joined(cells[k].map(({ text }) => text)),
  ]);
  return tabulate([["", joined(labels.map((_, k) => letterOf(k)))], ...rows], 8 * labels.length + 32);
}
