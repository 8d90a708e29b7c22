import { span } from "../../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../../ui/dashboard/drawing/panel.js";
import { type Axes, type PlotPoint, plot } from "../../../ui/dashboard/drawing/plot.js";
import { type Column, table } from "../../../ui/dashboard/drawing/table.js";
import { mechanismLetter } from "../../../ui/format.js";
import type { Settings } from "../settings.js";

type Mechanisms = Settings["mechanisms"];

/** A result for each mechanism, in their order. It is undefined for one that has failed. */
export function byMechanism<Result extends { mechanism: string }>(
  mechanisms: Mechanisms,
  results: Result[],
): (Result | undefined)[] {
  return mechanisms.map(({ name }) => results.find(({ mechanism }) => mechanism === name));
}

/** The list that a mechanism is selected in. It keeps the scenario's order, so that the selection never jumps. */
export function mechanismsPanel(
  title: string,
  mechanisms: Mechanisms,
  results: unknown[],
  selected: number,
  columns: Column[],
): Panel {
  const names = {
    head: "mechanism",
    cells: mechanisms.map(({ label }, k) => `${mechanismLetter(k)} ${label}`),
  };
  const failed = { head: "", cells: results.map((result) => span(result ? "" : "failed", "strong")) };
  return {
    id: "mechanisms",
    title,
    rank: 0,
    least: { width: 76, height: Math.min(mechanisms.length, 6) + 1 },
    tallest: mechanisms.length + 1,
    draw: ({ width }) => table([names, failed, ...columns], width, selected),
  };
}

/** A point or a curve for each mechanism, with the selected one on top. Points that are undefined are left out. */
export function plotPanel(
  { id, title, rank, ...axes }: Pick<Panel, "id" | "title" | "rank"> & Axes,
  mechanisms: Mechanisms,
  selected: number | undefined,
  pointsOf: (index: number) => (number | null | undefined)[][],
): Panel {
  const isDefined = (point: unknown[]): point is PlotPoint => point.every(Number.isFinite);
  return {
    id,
    title,
    rank,
    least: { width: 34, height: 8 },
    draw(size) {
      const series = mechanisms.map(({ label }, k) => ({
        letter: mechanismLetter(k),
        label,
        tone: k === selected ? ("control" as const) : undefined,
        points: pointsOf(k).filter(isDefined),
      }));
      if (selected !== undefined) series.push(...series.splice(selected, 1));
      return { rows: plot(series, axes, size) };
    },
  };
}
