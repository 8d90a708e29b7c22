import { finite } from "../../support/statistics.js";
import {
  type Chart,
  chart,
  type DotPlot,
  type HeatMap,
  intervalsNote,
  type ScatterPlot,
} from "../../ui/chart.js";
import { seriesAt } from "../../ui/series.js";
import { WELFARE } from "../run/welfare.js";
import { labelOf } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import { equilibriumMeasure, gainsOverTruth, points, rankedOrder, rankOf } from "./sentences.js";
import type { TournamentResult } from "./summary.js";

export function standingsChart(settings: Settings, results: TournamentResult[]): Chart {
  const measure = equilibriumMeasure(results);
  const key = results.map(({ mechanism }, index) => seriesAt(index, labelOf(settings, mechanism)));
  const truthful = results.map((result, k) => ({
    series: key[k],
    x: result.truthfulRegret,
    y: result[measure],
  }));
  const settled = results.map(({ equilibria: [first] }, k) => ({
    series: key[k],
    x: first.regret,
    y: first[measure],
  }));
  const all = [...truthful, ...settled];
  const plot = (title: string, rivals: string, points: ScatterPlot["points"]): ScatterPlot => ({
    kind: "scatter",
    title,
    x: { title: `Best strategy's gain ${rivals}`, spans: all.map(({ x }) => x) },
    y: { ...WELFARE[measure], spans: all.map(({ y }) => y) },
    points,
  });
  const caption = `Welfare against what the best strategy still gains, which is a lower bound on exploitability. Up and to the left is better. ${intervalsNote(settings.scenario.episodes)}`;
  return chart("welfare-exploitability", caption, key, [
    plot("When all are truthful", "among truthful rivals", truthful),
    plot("At equilibrium", "in that population", settled),
  ]);
}

export function rankingsChart(settings: Settings, results: TournamentResult[]): Chart {
  const spans = results.flatMap(({ ranking }) => ranking.map(({ gain }) => gain));
  const plots = results.map(({ mechanism, ranking }, index): DotPlot => {
    const series = seriesAt(index, labelOf(settings, mechanism));
    const rows = ranking.map((placing) => ({
      label: `${rankOf(placing, ranking)} ${placing.strategy}`,
      points: [{ series, value: placing.gain }],
    }));
    return { kind: "dots", title: series.label, x: { title: "Gain over telling the truth", spans }, rows };
  });
  const caption = `One agent's mean gain in utility while the others are truthful. Strategies that the episodes cannot tell apart share a rank, marked =. ${intervalsNote(settings.scenario.episodes)}`;
  return chart("rankings", caption, [], plots);
}

export function payoffsChart(settings: Settings, results: TournamentResult[], strategies: string[]): Chart {
  const plots = results.map((result): HeatMap => {
    const [order, gains] = [rankedOrder(result, strategies), gainsOverTruth(result)];
    return {
      kind: "heat-map",
      title: `${labelOf(settings, result.mechanism)}: row against column, in %`,
      labels: order.map((k) => strategies[k]),
      cells: order.map((own) =>
        order.map((rivals) => ({
          value: finite(gains[own][rivals]),
          text: points(gains[own][rivals], result),
        })),
      ),
    };
  });
  const caption =
    "What one agent gains by the row's strategy over telling the truth, while all the others play the column's, in percent of the utility when all are truthful.";
  return chart("payoffs", caption, [], plots);
}
