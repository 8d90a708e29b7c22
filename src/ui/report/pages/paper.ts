import type { PaperFigure, PaperResult, PaperTable } from "../../../commands/reproduce/summary.js";
import { counted, grouped } from "../../../support/text.js";
import { figure, percent, withInterval } from "../../format.js";
import { trustNote } from "../../notes.js";
import { type Estimate, exactly, type Measure } from "../charts/axis.js";
import type { Figure } from "../charts/figure.js";
import type { Panel } from "../charts/panel.js";
import { rowsPanel, scatterPanel } from "../charts/plots.js";
import { INK, type Series, seriesAt } from "../charts/series.js";
import { type Html, heading, html, note, table } from "../html.js";
import type { Block } from "./report.js";
import { trendsOf } from "./trends.js";
import { EFFICIENCY, GAIN, intervalsNote, NSW } from "./welfare.js";

type Result = PaperTable["results"][number];
export type LabelOf = (mechanism: string) => string;

const GENERATORS = { stated: "demand in half the rounds", dense: "demand in all rounds" };
const READINGS = "The paper states that an agent has a demand in half the rounds.";

const PUBLISHED: Series = { ...seriesAt(3, "The paper"), colour: INK };
const MEASURED = {
  dense: seriesAt(0, `Ours, ${GENERATORS.dense}`),
  stated: seriesAt(1, `Ours, ${GENERATORS.stated}`),
};
const GRID = seriesAt(2, `Local grid, ${GENERATORS.dense}`);

export function tradeOff(series: Map<string, Series>, tables: PaperTable[]): Block[] {
  const searched = tables.filter(({ results }) => results.some(({ exploitability }) => exploitability));
  const panels = searched.map(({ shape, generator, results }) =>
    scatterPanel(
      `${shape}, ${GENERATORS[generator]}`,
      GAIN,
      NSW,
      results.flatMap(({ mechanism, nsw, exploitability }) => {
        const own = series.get(mechanism);
        return own && exploitability ? { series: own, x: exploitability.full, y: nsw } : [];
      }),
    ),
  );
  if (panels.length === 0) return [];
  const caption = `Welfare against full exploitability, for agents x resources. Up and to the left is better. ${READINGS} ${intervalsNote(searched[0].hindsightNsw.n)}`;
  return [
    heading("Welfare against exploitability"),
    { name: "welfare-exploitability", caption, key: [...series.values()], panels },
  ];
}

/** For each of the paper's tables, one figure for both generators and then the numbers under each. */
export function tablesSection(labelOf: LabelOf, tables: PaperTable[]): Block[] {
  return [...new Set(tables.map(({ number }) => number))].flatMap((number) => {
    const readings = tables.filter((each) => each.number === number);
    return [
      html`<h3>Table ${number}: ${readings[0].shape}</h3>`,
      comparison(labelOf, readings),
      ...readings.map((reading) => numbers(labelOf, reading)),
    ];
  });
}

function comparison(labelOf: LabelOf, readings: PaperTable[]): Figure {
  const [{ number, shape, results, hindsightNsw }] = readings;
  type Point = { series: Series; value: Estimate };
  const panel = (
    title: string,
    measure: Measure,
    name: "nsw" | "efficiency" | "exploitability",
    measured: (result: Result, generator: PaperTable["generator"]) => Point[],
  ): Panel =>
    rowsPanel(
      `${title}, ${shape}`,
      measure,
      results.map(({ mechanism, printed }) => ({
        label: labelOf(mechanism),
        points: [
          ...(printed ? [{ series: PUBLISHED, value: exactly(printed[name].mean) }] : []),
          ...readings.flatMap(({ generator, results }) =>
            results.flatMap((result) => (result.mechanism === mechanism ? measured(result, generator) : [])),
          ),
        ],
      })),
    );
  const panels = [
    panel("Welfare", NSW, "nsw", ({ nsw }, generator) => [{ series: MEASURED[generator], value: nsw }]),
    panel("Efficiency", EFFICIENCY, "efficiency", ({ efficiency }, generator) => [
      { series: MEASURED[generator], value: efficiency },
    ]),
  ];
  const key = [PUBLISHED, ...readings.map(({ generator }) => MEASURED[generator])];
  if (results.some(({ exploitability }) => exploitability)) {
    key.push(GRID);
    panels.push(
      panel("Full exploitability", GAIN, "exploitability", ({ exploitability }, generator) =>
        exploitability
          ? [
              { series: MEASURED[generator], value: exploitability.full },
              ...(generator === "dense" ? [{ series: GRID, value: exploitability.grid }] : []),
            ]
          : [],
      ),
    );
  }
  const caption = `The paper's Table ${number} beside our measurements. ${READINGS} ${intervalsNote(hindsightNsw.n)}`;
  return { name: `table-${number}`, caption, key, panels };
}

function numbers(labelOf: LabelOf, { generator, scenario, hindsightNsw, results }: PaperTable): Html {
  const searched = results.some(({ exploitability }) => exploitability);
  const rows = results.map(({ mechanism, printed, nsw, efficiency, exploitability }) => {
    const gains = [exploitability?.grid, exploitability?.full].map((gain) =>
      gain ? withInterval(gain) : figure(null),
    );
    return [
      labelOf(mechanism),
      figure(printed?.nsw.mean),
      withInterval(nsw),
      percent(printed?.efficiency.mean),
      percent(efficiency.mean),
      figure(printed?.exploitability.mean),
      ...(searched ? gains : []),
    ];
  });
  const head = [`With ${GENERATORS[generator]}`, "NSW, paper", "ours", "Used, paper", "ours"];
  head.push("Exploitability, paper", ...(searched ? ["local grid", "our search"] : []));
  return html`${table(head, rows)}${note(
    `Scenario ${scenario}: ${sampleOf(results[0])}. In brackets is a 95% interval. The best NSW in hindsight is ${withInterval(hindsightNsw)}. A dash stands for no figure.`,
  )}${trustNote(results).map(note)}`;
}

export function figureOf(
  series: Map<string, Series>,
  { number, shape, scenario, vary, results }: PaperFigure,
): Block[] {
  const trend = trendsOf(series, results, vary);
  const panels = [
    trend(`Welfare, ${shape}`, NSW, ({ nsw }) => nsw),
    trend(`Efficiency, ${shape}`, EFFICIENCY, ({ efficiency }) => efficiency),
  ];
  if (results.some(({ exploitability }) => exploitability))
    panels.push(trend(`Full exploitability, ${shape}`, GAIN, ({ exploitability }) => exploitability?.full));
  const key = [...series].flatMap(([name, own]) =>
    results.some(({ mechanism }) => mechanism === name) ? own : [],
  );
  const caption = `The paper's Figure ${number}, measured on ${scenario}: at each value, ${sampleOf(results[0])}. ${intervalsNote(results[0].nsw.n, "Bands")}`;
  return [
    html`<h3>Figure ${number}: ${shape}, against ${vary.name}</h3>`,
    { name: `figure-${number}`, caption, key, panels },
  ];
}

function sampleOf({ efficiency, exploitability }: PaperResult): string {
  const searched = exploitability ? `, of which ${grouped(exploitability.full.n)} searched for lies` : "";
  return `${counted(efficiency.n, "episode")}${searched}`;
}
