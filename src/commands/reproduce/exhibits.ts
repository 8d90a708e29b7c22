// The paper's tables and figures, beside ours.

import type { Stat } from "../../support/schemas.js";
import {
  type Chart,
  chart,
  type DotPlot,
  exactly,
  intervalsNote,
  type Quantity,
  type ScatterPlot,
} from "../../ui/chart.js";
import { type Blocks, type Table, table } from "../../ui/document.js";
import { figure, percent, withInterval } from "../../ui/format.js";
import { INK, seriesAt } from "../../ui/series.js";
import { EFFICIENCY, GAIN, WELFARE } from "../run/welfare.js";
import { episodesOf } from "../shared/blocks/intervals.js";
import { seriesByMechanism } from "../shared/blocks/scenario.js";
import { labelOf } from "../shared/notes.js";
import { curvePlots } from "../sweep/curves.js";
import type { PaperFigure, PaperResult, PaperSettings, PaperTable, Printed } from "./summary.js";

const GENERATOR_TITLES = { stated: "demand in half the rounds", dense: "demand in all rounds" };
const STATED = "The paper states that an agent has a demand in half the rounds.";

const SERIES = {
  paper: { ...seriesAt(3, "The paper"), colour: INK },
  dense: seriesAt(0, `Ours, ${GENERATOR_TITLES.dense}`),
  stated: seriesAt(1, `Ours, ${GENERATOR_TITLES.stated}`),
  grid: seriesAt(2, `Local grid, ${GENERATOR_TITLES.dense}`),
};

/** A table of numbers or a figure. The dashboard shows one at a time, by its name. */
export interface Exhibit {
  name: string;
  /** Says how many episodes its figures are means of. */
  sample: string;
  block: Table | Chart;
}

export function tradeOffChart(settings: PaperSettings, tables: PaperTable[]): Blocks {
  const series = seriesByMechanism(settings);
  const plots = tables.map(
    ({ shape, generator, results }): ScatterPlot => ({
      kind: "scatter",
      title: `${shape}, ${GENERATOR_TITLES[generator]}`,
      x: GAIN,
      y: WELFARE.nsw,
      points: results.flatMap(({ mechanism, nsw, exploitability }) => {
        const own = series.get(mechanism);
        return own && exploitability ? { series: own, x: exploitability.full, y: nsw } : [];
      }),
    }),
  );
  const caption = `Welfare against full exploitability, for agents x resources. Up and to the left is better. ${STATED} ${intervalsNote(settings.episodes)}`;
  return (
    plots.some(({ points }) => points.length > 0) &&
    chart("welfare-exploitability", caption, [...series.values()], plots)
  );
}

/** Each of the paper's tables, under the stated generator and then the dense one. */
export function pairsOf(tables: PaperTable[]): PaperTable[][] {
  return [...new Set(tables.map(({ number }) => number))].map((wanted) =>
    tables.filter(({ number }) => number === wanted),
  );
}

export function comparisonChart(settings: PaperSettings, pair: PaperTable[]): Chart {
  const [{ number, shape, results }] = pair;
  const plot = (title: string, x: Quantity, name: keyof Printed): DotPlot => ({
    kind: "dots",
    title: `${title}, ${shape}`,
    x,
    rows: results.map(({ mechanism, printed }) => ({
      label: labelOf(settings, mechanism),
      points: [
        ...(printed ? [{ series: SERIES.paper, value: exactly(printed[name].mean) }] : []),
        ...pair.flatMap(({ generator, results }) => {
          const measured = results.find((result) => result.mechanism === mechanism)?.[name];
          if (!measured) return [];
          if (!("full" in measured)) return { series: SERIES[generator], value: measured };
          const grid = generator === "dense" ? [{ series: SERIES.grid, value: measured.grid }] : [];
          return [{ series: SERIES[generator], value: measured.full }, ...grid];
        }),
      ],
    })),
  });
  const isSearched = results.some(({ exploitability }) => exploitability);
  return chart(
    `table-${number}`,
    `The paper's Table ${number} beside our measurements. ${STATED} ${intervalsNote(settings.episodes)}`,
    [SERIES.paper, SERIES.stated, SERIES.dense, ...(isSearched ? [SERIES.grid] : [])],
    [
      plot("Welfare", WELFARE.nsw, "nsw"),
      plot("Efficiency", EFFICIENCY, "efficiency"),
      ...(isSearched ? [plot("Full exploitability", GAIN, "exploitability")] : []),
    ],
  );
}

/** NSW, the budget used and exploitability, as printed and under each generator. */
export function tableExhibits(settings: PaperSettings, pair: PaperTable[]): Exhibit[] {
  const [{ number, shape, results }] = pair;
  const measured = pair.flatMap((each) => each.results);
  const exhibit = (
    name: keyof Printed,
    title: string,
    heads: string[],
    show: (mean?: number | null) => string,
    cells: (result: PaperResult) => string[],
    last: string[][] = [],
  ): Exhibit => {
    const head = [
      ["Rounds with demand", "", ...["half", "all"].flatMap((rounds) => heads.map(() => rounds))],
      ["", "paper", ...heads, ...heads],
    ];
    const rows = results.map(({ mechanism, printed }) => [
      labelOf(settings, mechanism),
      show(printed?.[name].mean),
      ...measured.filter((result) => result.mechanism === mechanism).flatMap(cells),
    ]);
    return {
      name: `Table ${number}, ${shape}: ${title}`,
      sample: `over ${episodesOf(name === "exploitability" ? searchesOf(measured) : measured.map(({ efficiency }) => efficiency))}`,
      block: table([], [...rows, ...last], { head }),
    };
  };
  const hindsight = [
    "Hindsight",
    figure(null),
    ...pair.map(({ hindsightNsw }) => withInterval(hindsightNsw)),
  ];
  const gains = ({ exploitability }: PaperResult): string[] =>
    exploitability ? [gainText(exploitability.grid.mean), withInterval(exploitability.full, gainText)] : [];
  return [
    exhibit("nsw", "NSW", ["ours"], figure, ({ nsw }) => [withInterval(nsw)], [hindsight]),
    exhibit("efficiency", "budget used", ["ours"], percent, ({ efficiency }) => [percent(efficiency.mean)]),
    ...(results[0].exploitability
      ? [exhibit("exploitability", "full exploitability", ["grid", "our search"], gainText, gains)]
      : []),
  ];
}

function searchesOf(results: PaperResult[]): Stat[] {
  return results.flatMap(({ exploitability }) => exploitability?.full ?? []);
}

const SMALLEST_SHOWN = 0.0005;

/** Gains here are under 1, so fixed decimals line up. Only a gain of nothing at all is shown as 0. */
function gainText(value: number | null | undefined): string {
  return value && value >= SMALLEST_SHOWN ? value.toFixed(3) : value ? "<0.001" : figure(value);
}

export function figureExhibit(
  settings: PaperSettings,
  { number, shape, scenario, vary, results }: PaperFigure,
): Exhibit {
  const series = new Map(
    [...seriesByMechanism(settings)].filter(([name]) => results.some(({ mechanism }) => mechanism === name)),
  );
  const plot = curvePlots(series, results, vary);
  const searches = searchesOf(results);
  const plots = [
    plot(`Welfare, ${shape}`, WELFARE.nsw, ({ nsw }) => nsw),
    plot(`Efficiency, ${shape}`, EFFICIENCY, ({ efficiency }) => efficiency),
    ...(searches.length > 0
      ? [plot(`Full exploitability, ${shape}`, GAIN, ({ exploitability }) => exploitability?.full)]
      : []),
  ];
  const searched = searches.length > 0 ? `, and lies searched for in ${episodesOf(searches)}` : "";
  const caption = `The paper's Figure ${number}, measured on ${scenario}. ${intervalsNote(results[0].nsw.n, "Bands")}`;
  return {
    name: `Figure ${number}, ${shape}`,
    sample: `with demand in all rounds: at each value ${episodesOf(results.map(({ efficiency }) => efficiency))}${searched}`,
    block: chart(`figure-${number}`, caption, [...series.values()], plots),
  };
}
