import type { Stat } from "../../support/schemas.js";
import { called } from "../../support/text.js";
import { paragraph, span } from "../../ui/dashboard/drawing/line.js";
import type { Panel, Term } from "../../ui/dashboard/drawing/panel.js";
import { type Column, gainTone, statColumns, table } from "../../ui/dashboard/drawing/table.js";
import { figure, gainPercent, percent } from "../../ui/format.js";
import { MEASURES } from "../shared/measures.js";
import { labelOf, NO_RESULT } from "../shared/notes.js";
import { plotPanel } from "../shared/panels/mechanisms.js";
import type { Settings } from "../shared/settings.js";
import { measureColumns, welfareMeasure } from "./columns.js";
import { gainOf, largestGain, largestGainText, meanRatio } from "./overview.js";
import type { RunResult } from "./summary.js";

// The figures that every result of a run has, as columns and panels.

type Results = (RunResult | undefined)[];

export const WELFARE_TERMS: Term[] = [
  ["NSW", "Nash social welfare: the product of the agents' utilities"],
  ["geo. mean", "The geometric mean of the utilities, which stands in for an NSW that is hard to read"],
  [
    "exploitability",
    "The mean gain of an agent's best lie found, the others being truthful. It is a lower bound",
  ],
  ["[low, high]", "A 95% interval for the mean over episodes"],
  ["need met", "Utility, as a share of the utility of all that is needed"],
];

export const COLUMN_TERMS: Term[] = [
  ["top gain", "The most that one agent's best lies add to its utility, on average"],
  ["online", "Exploitability by a lie in one round, counted in that round alone"],
  ["of best", "Welfare as a share of the best in hindsight"],
  ["used", "The share of the supply that is handed out"],
];

export const AGENT_TERMS: Term[] = [
  [
    "vs quota",
    "Utility over what a fixed quota would give. Under 100%, the agent would rather leave the pool",
  ],
  ["lie gains", "What the agent's best lies add to its utility, on average. A dash means not searched"],
];

function measureOf(settings: Settings, results: Results): ReturnType<typeof welfareMeasure> {
  return welfareMeasure(
    settings,
    results.flatMap((result) => result ?? []),
  );
}

/** Exploitability and welfare are the last to be left out. */
export function resultColumns(settings: Settings, results: Results): Column[] {
  const measure = measureOf(settings, results);
  const whole = results.flatMap((result) => result ?? []);
  const others = measureColumns(settings, whole, "waste", "nsw", "geometricMean")
    .filter(({ name }) => name !== measure)
    .map(({ name, short, cell }) => ({
      head: short,
      rank: name === "demandMet" ? 2 : 5,
      cells: results.map((result) => (result ? cell(result) : "")),
    }));
  const welfare = results.map((result) => result?.[measure]);
  const columns = [...statColumns(MEASURES[measure].column.short, welfare, [1, 4]), ...others];
  if (settings.search.agents === 0) return columns;
  const gains = (kind: "full" | "online"): (Stat | undefined)[] =>
    results.map((result) => result?.exploitability?.[kind]);
  const top = results.map((result) =>
    result?.exploitability?.full.n
      ? span(largestGainText(result), gainTone(largestGain(result)))
      : figure(null),
  );
  return [
    ...statColumns("exploitability", gains("full"), [0, 3], gainTone),
    ...(settings.market ? [{ head: "top gain", rank: 1, cells: top }] : []),
    ...columns,
    statColumns("online", gains("online"), [6, 6], gainTone)[0],
  ];
}

/** Welfare against exploitability, or against the supply used if no lies are searched for. */
export function tradeOffPanel(settings: Settings, results: Results, selected: number, rank: number): Panel {
  const measure = measureOf(settings, results);
  const isSearched = settings.search.agents > 0;
  const across = isSearched ? "exploitability" : "share used";
  const title = `${MEASURES[measure].column.long} against ${across}`;
  const panel = plotPanel(
    { id: "trade-off", title, rank, across, fromZero: isSearched ? "x" : undefined },
    settings.mechanisms,
    selected,
    (k) => [
      [
        (isSearched ? results[k]?.exploitability?.full : results[k]?.efficiency)?.mean,
        results[k]?.[measure].mean,
      ],
    ],
  );
  return { ...panel, legend: isSearched ? "↖ is better" : undefined };
}

/** Each agent's means under one mechanism, those that gain or lack most first. */
export function agentsPanel(settings: Settings, result: RunResult | undefined, rank: number): Panel {
  return {
    id: "agents",
    title: result ? `Agents under ${labelOf(settings, result.mechanism)}` : "Agents",
    rank,
    least: { width: 44, height: 4 },
    tallest: settings.scenario.agents + 1,
    draw({ width }) {
      if (!result?.efficiency.n) return { rows: paragraph(NO_RESULT, width, "muted") };
      const agents = result.agents.toSorted(
        (a, b) => gainOf(b) - gainOf(a) || (a.demandMet.mean ?? 1) - (b.demandMet.mean ?? 1),
      );
      const gains = agents.map((agent) => {
        const ratio = meanRatio(agent);
        return ratio === undefined ? figure(null) : span(gainPercent(ratio), gainTone(gainOf(agent)));
      });
      const columns = [
        { head: "agent", cells: agents.map(({ name }) => called("agent", name)) },
        ...(settings.search.agents > 0 ? [{ head: "lie gains", cells: gains }] : []),
        { head: "need met", cells: agents.map(({ demandMet }) => percent(demandMet.mean)) },
        { head: "vs quota", cells: agents.map(({ versusQuota }) => percent(versusQuota.mean)) },
      ];
      return table(columns, width);
    },
  };
}
