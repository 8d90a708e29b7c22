// The charts of a document, as data. A page draws every kind of plot, and a terminal only curves and heat maps.

import type { Series } from "./series.js";

/** Plots that share a key and a caption. */
export interface Chart {
  kind: "chart";
  /** The name of its SVG file. It holds nothing that a user wrote. */
  name: string;
  caption: string;
  key: Series[];
  plots: Plot[];
}

export type Plot = ScatterPlot | DotPlot | CurvePlot | BarPlot | HeatMap;

/** A mean with its interval. What overflowed or is undefined is null, and is never drawn. */
export interface Estimate {
  mean: number | null;
  ci95: [low: number | null, high: number | null];
}

/** What an axis measures. */
export interface Quantity {
  title: string;
  /** Its title in a terminal. */
  short?: string;
  /** Shares are shown as percentages, and need not start from 0. */
  isShare?: boolean;
  /** Whether it may be drawn on a logarithmic scale, and need not start from 0. */
  isProduct?: boolean;
  /** Whether it is a time, in milliseconds from 1970. Only the x of curves may be. */
  isDate?: boolean;
  /** What its axis has to hold, so that several plots share one scale. By default, a plot's own figures. */
  spans?: Estimate[];
}

/** Named points, each with its interval in both directions. */
export interface ScatterPlot {
  kind: "scatter";
  title: string;
  x: Quantity;
  y: Quantity;
  points: { series: Series; x: Estimate; y: Estimate }[];
}

/** A row for each label, with its values and their intervals along one axis. */
export interface DotPlot {
  kind: "dots";
  title: string;
  x: Quantity;
  /** A range of x to shade. */
  band?: [low: number, high: number];
  rows: { label: string; points: { series: Series; value: Estimate }[] }[];
}

/** Curves, each in a band of its intervals. One breaks where a figure is undefined. */
export interface CurvePlot {
  kind: "curves";
  title: string;
  x: Quantity;
  y: Quantity;
  curves: { series: Series; points: { at: number; value: Estimate }[] }[];
}

/** For each round and series, a solid bar of what was got inside a pale one of what was asked for. */
export interface BarPlot {
  kind: "bars";
  title: string;
  key: Series[];
  rounds: { round: number; bars: { asked: number; got: number }[] }[];
}

/** Gains and losses, indexed `[row][column]`. Rows and columns have the same labels. */
export interface HeatMap {
  kind: "heat-map";
  title: string;
  labels: string[];
  cells: { value: number | null; text: string }[][];
}

export function chart(name: string, caption: string, key: Series[], plots: Plot[]): Chart {
  return { kind: "chart", name, caption, key, plots };
}

export function exactly(mean: number | null): Estimate {
  return { mean, ci95: [null, null] };
}

export function intervalsNote(episodes: number, marks = "Lines"): string {
  return episodes > 1 ? `${marks} are 95% intervals for the mean.` : "One episode gives no intervals.";
}

/** Whether the values go up in equal steps. */
export function isEvenlySpaced(values: number[]): boolean {
  const [first, second] = values;
  return values.every((value, k) => k < 2 || Math.abs((value - first) / (second - first) - k) < 0.01);
}
