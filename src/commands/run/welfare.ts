import {
  type Chart,
  chart,
  type DotPlot,
  intervalsNote,
  type Quantity,
  type ScatterPlot,
} from "../../ui/chart.js";
import { type Blocks, note, pageOnly, paragraph, section, table } from "../../ui/document.js";
import { withInterval } from "../../ui/format.js";
import { type Series, seriesAt } from "../../ui/series.js";
import { episodesOf, NO_FIGURE, trustNote } from "../shared/blocks/intervals.js";
import type { MeasureName } from "../shared/measures.js";
import { labelOf, searchNote } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import type { WelfareFigures } from "./columns.js";
import { measureColumns, welfareMeasure } from "./columns.js";
import { paretoSentence } from "./overview.js";
import type { RunResult } from "./summary.js";

export const WELFARE: Record<keyof WelfareFigures, Quantity> = {
  nsw: { title: "Nash social welfare", short: "NSW", isProduct: true },
  geometricMean: { title: "Geometric mean of utilities", short: "geo. mean", isProduct: true },
};
export const EFFICIENCY: Quantity = { title: "Share of the supply handed out", short: "used", isShare: true };
export const GAIN: Quantity = { title: "Gain from lying (lower bound)", short: "exploitability" };

export const GAIN_KINDS = [
  ["full", "Full exploitability"],
  ["online", "Online exploitability"],
] as const;

const WELFARE_NOTE =
  "Nash social welfare (NSW) is the product of the agents' utilities, and its geometric mean is a typical agent's.";

/** Each mechanism's measures, and a chart of welfare against exploitability if lies were searched for. */
export function welfareSection(settings: Settings, results: RunResult[]): Blocks {
  const key = results.map(({ mechanism }, k) => seriesAt(k, labelOf(settings, mechanism)));
  const isSearched = results.every(({ exploitability }) => exploitability);
  const kinds = isSearched ? GAIN_KINDS : [];
  const columns = measureColumns(settings, results);
  const rows = results.map((result) => [
    labelOf(settings, result.mechanism),
    ...columns.map(({ cell }) => cell(result)),
    ...kinds.flatMap(([kind]) => (result.exploitability ? withInterval(result.exploitability[kind]) : [])),
  ]);
  const head = [
    "mechanism",
    ...columns.map(({ short }) => short),
    ...kinds.map(([kind]) => `${kind} exploitability`),
  ];
  return section(
    isSearched ? "Welfare against exploitability" : "Welfare",
    (isSearched ? tradeOffChart : measuresChart)(settings, results, key),
    table(head, rows),
    pageOnly(
      note(
        `“Of best” compares welfare with the best in hindsight, and “wasted” is handed out to no use. ${NO_FIGURE}`,
      ),
    ),
  );
}

/** What the means rest on, and which mechanisms they favour. */
export function meansNotes(settings: Settings, results: RunResult[], more = ""): Blocks {
  return [meansCaveat(settings, results, more), paragraph(paretoSentence(settings, results))];
}

/** What the means rest on. `more` follows the first sentence, which counts the episodes. */
export function meansCaveat(settings: Settings, results: RunResult[], more: string): Blocks {
  const means = `Means over ${episodesOf(results.map(({ efficiency }) => efficiency))}, with 95% intervals.${more}`;
  return [paragraph(`${means} ${WELFARE_NOTE} ${searchNote(settings)}`, "caveat"), note(trustNote(results))];
}

function tradeOffChart(settings: Settings, results: RunResult[], key: Series[]): Chart {
  const measure = welfareMeasure(settings, results);
  const plots = GAIN_KINDS.map(
    ([kind, title]): ScatterPlot => ({
      kind: "scatter",
      title,
      x: GAIN,
      y: WELFARE[measure],
      points: results.flatMap((result, k) =>
        result.exploitability ? { series: key[k], x: result.exploitability[kind], y: result[measure] } : [],
      ),
    }),
  );
  const caption =
    "Up and to the left is better. Full exploitability is an agent's best gain in utility from lying in any rounds, knowing the whole episode. " +
    `Online exploitability is its best gain within one round. Both are means over agents. ${intervalsNote(settings.scenario.episodes)}`;
  return chart("welfare-exploitability", caption, key, plots);
}

function measuresChart(settings: Settings, results: RunResult[], key: Series[]): Chart {
  const plot = (title: string, x: Quantity, name: MeasureName): DotPlot => ({
    kind: "dots",
    title,
    x,
    rows: key.map((series, k) => ({ label: series.label, points: [{ series, value: results[k][name] }] })),
  });
  const measure = welfareMeasure(settings, results);
  const plots = [plot("Welfare", WELFARE[measure], measure), plot("Efficiency", EFFICIENCY, "efficiency")];
  return chart("welfare", intervalsNote(settings.scenario.episodes), [], plots);
}
