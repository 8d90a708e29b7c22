import type { RunResult } from "../../../commands/run/results.js";
import type { Settings } from "../../../commands/shared/settings.js";
import type { Stat } from "../../../support/schemas.js";
import { withInterval } from "../../format.js";
import { measureColumns, welfareName } from "../../measures.js";
import { labelOf, trustNote } from "../../notes.js";
import { WELFARE_NOTE } from "../../overview.js";
import type { Measure } from "../charts/axis.js";
import type { Figure } from "../charts/figure.js";
import { type Row, rowsPanel, scatterPanel } from "../charts/plots.js";
import { type Series, seriesAt } from "../charts/series.js";
import { heading, note, table } from "../html.js";
import type { Block } from "./report.js";

export const NSW: Measure = { title: "Nash social welfare", isProduct: true };
export const EFFICIENCY: Measure = { title: "Share of the supply handed out", isShare: true };
export const GAIN: Measure = { title: "Gain from lying (lower bound)" };

export const KINDS = [
  ["full", "Full exploitability"],
  ["online", "Online exploitability"],
] as const;

export const NO_FIGURE = "A dash stands for a figure that overflows or is undefined.";

export interface Welfare {
  measure: Measure;
  of(result: Pick<RunResult, "nsw" | "geometricMean">): Stat;
  remark: string;
}

/** NSW, unless it is too large or too small for some result. */
export function welfareFor(results: Pick<RunResult, "nsw" | "geometricMean">[]): Welfare {
  return welfareName(results) === "geometricMean"
    ? {
        measure: { title: "Geometric mean of utilities", isProduct: true },
        of: ({ geometricMean }) => geometricMean,
        remark: " NSW is too large or too small to read, so the geometric mean stands in for it.",
      }
    : { measure: NSW, of: ({ nsw }) => nsw, remark: "" };
}

export function intervalsNote(episodes: number, marks = "Lines"): string {
  return episodes > 1 ? `${marks} are 95% intervals for the mean.` : "One episode gives no intervals.";
}

/** Welfare against exploitability, then each measure by itself, then the numbers. */
export function welfareSection(settings: Settings, results: RunResult[]): Block[] {
  const key = results.map(({ mechanism }, index) => seriesAt(index, labelOf(settings, mechanism)));
  const searched = results.every(({ exploitability }) => exploitability);
  const columns = measureColumns(settings, results);
  const head = ["Mechanism", ...columns.map(({ long }) => long)];
  const rows = results.map((result, index) => [
    key[index].label,
    ...columns.map(({ cell }) => cell(result)),
    ...(result.exploitability ? [result.exploitability.full, result.exploitability.online] : []).map((gain) =>
      withInterval(gain),
    ),
  ]);
  return [
    heading(searched ? "Welfare against exploitability" : "Welfare"),
    (searched ? tradeOff : eachMeasure)(settings, results, key),
    table(searched ? [...head, ...KINDS.map(([, title]) => title)] : head, rows),
    note(
      `Means over episodes, with 95% intervals in brackets. ${WELFARE_NOTE} ` +
        `“Of best” compares it with the best in hindsight, and “wasted” is handed out to no use. ${NO_FIGURE}`,
    ),
    ...trustNote(results).map(note),
  ];
}

function tradeOff({ scenario }: Settings, results: RunResult[], key: Series[]): Figure {
  const welfare = welfareFor(results);
  const panels = KINDS.map(([kind, title]) =>
    scatterPanel(
      title,
      GAIN,
      welfare.measure,
      results.flatMap((result, index) =>
        result.exploitability
          ? { series: key[index], x: result.exploitability[kind], y: welfare.of(result) }
          : [],
      ),
    ),
  );
  const caption =
    "Up and to the left is better. Full exploitability is an agent's best gain in utility from lying in any rounds, knowing the whole episode. " +
    `Online exploitability is its best gain within one round. Both are means over agents. ${intervalsNote(scenario.episodes)}${welfare.remark}`;
  return { name: "welfare-exploitability", caption, key, panels };
}

function eachMeasure({ scenario }: Settings, results: RunResult[], key: Series[]): Figure {
  const welfare = welfareFor(results);
  const rows = (of: (result: RunResult) => Stat): Row[] =>
    key.map((series, index) => ({ label: series.label, points: [{ series, value: of(results[index]) }] }));
  return {
    name: "welfare",
    caption: `${intervalsNote(scenario.episodes)}${welfare.remark}`,
    key: [],
    panels: [
      rowsPanel("Welfare", welfare.measure, rows(welfare.of)),
      rowsPanel(
        "Efficiency",
        EFFICIENCY,
        rows(({ efficiency }) => efficiency),
      ),
    ],
  };
}
