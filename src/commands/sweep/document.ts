import { largest } from "../../support/arrays.js";
import type { ShellFlags } from "../../support/shell.js";
import { counted, grouped } from "../../support/text.js";
import { type Chart, chart, intervalsNote, isEvenlySpaced } from "../../ui/chart.js";
import { blocksOf, type Document, note, pageOnly, section, type Table, table } from "../../ui/document.js";
import { figure, percent, withInterval } from "../../ui/format.js";
import { measureColumns, welfareMeasure } from "../run/columns.js";
import { gainSentence, played } from "../run/finding.js";
import { largestGainText, lowestVersusQuota } from "../run/overview.js";
import { EFFICIENCY, GAIN, GAIN_KINDS, meansCaveat, WELFARE } from "../run/welfare.js";
import { NO_FIGURE } from "../shared/blocks/intervals.js";
import { repeatSection, seatsNote, seriesByMechanism, subtitlesOf } from "../shared/blocks/scenario.js";
import { highest, NO_RESULT, named } from "../shared/notes.js";
import { curvePlots } from "./curves.js";
import type { SweepResult, SweepSettings, SweepSummary } from "./summary.js";

export function sweepDocument(
  settings: SweepSettings,
  { results }: SweepSummary,
  extensions: string[],
): Document {
  const { scenario, search, vary } = settings;
  const agentsAt = ({ value }: SweepResult): number => (vary.name === "agents" ? value : scenario.agents);
  const sampled = results.find((result) => result.searched > 0 && result.searched < agentsAt(result));
  const isUniform = vary.name !== "agents" && results.every(({ searched }) => searched === search.agents);
  const sampling =
    !isUniform && sampled
      ? ` From ${vary.name} = ${sampled.value} on, only a sample of the agents is searched.`
      : "";
  const described = isUniform ? settings : { ...settings, search: { ...search, agents: scenario.agents } };
  const [shape, ...terms] = subtitlesOf(settings);
  return {
    title: `Sweep of ${scenario.name} over ${vary.name}`,
    subtitles: [
      reshapes(settings) ? `At first: ${shape}` : shape,
      ...(vary.name === "capacity" ? [] : terms),
    ],
    finding: [sweepAnswer(settings, results)],
    blocks: blocksOf(
      seatsNote(settings),
      section("Curves", curvesChart(settings, results), pageOnly(settings.notes.map(note))),
      section("The numbers", numbersTable(settings, results), pageOnly(note(NO_FIGURE))),
      meansCaveat(described, results, ` That many are played at each value.${sampling}`),
      repeatSection(
        {
          ...settings,
          notes: reshapes(settings) ? [`These settings are those at ${vary.name} = ${vary.values[0]}.`] : [],
        },
        {
          command: "sweep",
          extensions,
          flags: sweepFlags(settings, results, agentsAt),
          rows: [[`Values of ${vary.name}`, vary.values.join(", ")]],
        },
      ),
    ),
  };
}

export function sweepAnswer(settings: SweepSettings, all: SweepResult[]): string {
  const results = played(all);
  if (results.length === 0) return NO_RESULT;
  const measure = welfareMeasure(settings, results);
  const { name, values } = settings.vary;
  const gain = gainSentence(
    settings,
    results,
    ([most]) => `${named(settings, [most])} at ${name} ${most.value}`,
  );
  const winners = values
    .map((value) => results.filter((result) => result.value === value))
    .filter(({ length }) => length > 1)
    .map((rivals) => highest(rivals, (result) => result[measure].mean));
  const wins = settings.mechanisms.map(({ name: mechanism }) => ({
    mechanism,
    count: winners.flat().filter((winner) => winner.mechanism === mechanism).length,
  }));
  const most = largest(wins.map(({ count }) => count));
  if (most === 0) return gain;
  const best = wins.filter(({ count }) => count === most);
  return `${gain} ${named(settings, best)} has the most welfare at ${most} of ${counted(winners.length, "value")}.`;
}

function reshapes({ vary }: SweepSettings): boolean {
  return vary.name === "agents" || vary.name === "rounds";
}

function curvesChart(settings: SweepSettings, results: SweepResult[]): Chart {
  const series = seriesByMechanism(settings);
  const plot = curvePlots(series, results, settings.vary, settings.variesSetting);
  const measure = welfareMeasure(settings, results);
  const kinds = settings.search.effort === "none" ? [] : GAIN_KINDS;
  return chart(
    "curves",
    intervalsNote(settings.scenario.episodes, "Bands"),
    [...series.values()],
    [
      plot("Welfare", WELFARE[measure], (result) => result[measure]),
      plot("Efficiency", EFFICIENCY, ({ efficiency }) => efficiency),
      ...kinds.map(([kind, title]) =>
        plot(
          title,
          kind === "full" ? GAIN : { ...GAIN, short: kind },
          ({ exploitability }) => exploitability?.[kind],
        ),
      ),
    ],
  );
}

type NumbersColumn = [head: string, cell: (result: SweepResult) => string];

/** Every value's figures, mechanism by mechanism. */
function numbersTable(settings: SweepSettings, results: SweepResult[]): Table {
  const { market, search, vary } = settings;
  const measures = measureColumns(
    settings,
    results,
    "geometricMean",
    "waste",
    ...(market ? (["efficiency"] as const) : []),
  );
  const [full, online] = GAIN_KINDS.map(
    ([kind]): NumbersColumn => [
      kind === "full" ? "exploitability" : kind,
      ({ exploitability }) => (exploitability ? withInterval(exploitability[kind]) : figure(null)),
    ],
  );
  const ifSearched = (...columns: NumbersColumn[]): NumbersColumn[] =>
    search.effort === "none" ? [] : columns;
  const main: NumbersColumn[] = [
    [vary.name, ({ value }) => String(value)],
    ...measures.map(({ short, cell }): NumbersColumn => [short, (result) => cell(result)]),
    ...(market
      ? [
          ["least vs quota", lowestVersusQuota] satisfies NumbersColumn,
          ...ifSearched(["gain", largestGainText]),
        ]
      : ifSearched(full)),
  ];
  const further: NumbersColumn[] = [
    ...(market
      ? [
          ["used", ({ efficiency }) => percent(efficiency.mean, 1)] satisfies NumbersColumn,
          ...ifSearched(full),
        ]
      : []),
    ...ifSearched(online),
    ...(reshapes(settings) ? ifSearched(["agents searched", ({ searched }) => grouped(searched)]) : []),
  ];
  const columns = [...main, ...further];
  const rows = settings.mechanisms.flatMap(({ name, label }) =>
    results
      .filter((result) => result.mechanism === name)
      .map((result, k) => [k === 0 ? label : "", ...columns.map(([, cell]) => cell(result))]),
  );
  return table(["mechanism", ...columns.map(([head]) => head)], rows, {
    nameColumns: 2,
    terminalColumns: 1 + main.length,
  });
}

/** A count that differs between values was not given by a flag, so none is shown for it. */
function sweepFlags(
  { vary, scenario }: SweepSettings,
  results: SweepResult[],
  agentsAt: (result: SweepResult) => number,
): ShellFlags {
  const { name, values } = vary;
  const step = values.length > 1 ? Number((values[1] - values[0]).toPrecision(10)) : 1;
  const range = isEvenlySpaced(values) ? `${values[0]}:${values.at(-1)}:${step}` : "FROM:TO:STEP";
  const most = largest(results.map(({ searched }) => searched));
  const isSampled =
    results.some((result) => most > 0 && most < agentsAt(result)) &&
    results.every((result) => result.searched === Math.min(most, agentsAt(result)));
  const isSteady = name !== "rounds" || results.every(({ efficiency }) => efficiency.n === scenario.episodes);
  return { vary: `${name}=${range}`, ...(!isSteady && { episodes: false }), sample: isSampled && most };
}
