import type { Stat } from "../../support/schemas.js";
import type { Board } from "../../ui/dashboard/board.js";
import { meter } from "../../ui/dashboard/drawing/bars.js";
import { span } from "../../ui/dashboard/drawing/line.js";
import type { Panel } from "../../ui/dashboard/drawing/panel.js";
import { type Column, gainTone, statColumns, table } from "../../ui/dashboard/drawing/table.js";
import { prosePanel } from "../../ui/dashboard/drawing/text-panels.js";
import { figure, percent } from "../../ui/format.js";
import { WELFARE_TERMS } from "../run/panels.js";
import { MEASURES } from "../shared/measures.js";
import { episodeGoal, headline, NO_RESULT } from "../shared/notes.js";
import { byMechanism, mechanismsPanel, plotPanel } from "../shared/panels/mechanisms.js";
import { heatMapPanel } from "./panels.js";
import { equilibriumMeasure, isMeasured, rankOf, tournamentAnswer, truthfulWelfare } from "./sentences.js";
import type { TournamentResult, TournamentSettings, TournamentSummary } from "./summary.js";

const METER_WIDTH = 10;

/** The mechanisms' standings, and for the selected one which lies pay and where a population ends up. */
export const tournamentBoard: Board<TournamentSettings, TournamentSummary> = {
  glossary: [
    ["gain", "A strategy's mean gain in utility among truthful rivals"],
    ["best seat", "The largest mean gain that any one agent has among truthful rivals"],
    [
      "the map",
      "What one agent gains by the row's strategy over telling the truth, while all the others play the column's. It is in percent of the utility when all are truthful; +.3 is 0.3%, and +.0 is under 0.05%",
    ],
    ["rank", "Those that the episodes cannot tell apart share one, marked ="],
    [
      "equilibrium",
      "Where replicator dynamics take a population that starts nearly truthful. With three or more agents, a mixture is measured last",
    ],
    ["kept", "Welfare at equilibrium, as a share of that when all are truthful"],
    ["regret", "What the best reply gains over the population. It is 0 at an exact equilibrium"],
    ["alpha-rank", "The share of time for which a strategy holds an evolving population"],
    ...WELFARE_TERMS.filter(([word]) => word !== "exploitability" && word !== "need met"),
  ],
  title: headline,
  goal: episodeGoal,
  choices: ({ mechanisms }) => mechanisms.length,
  view(settings, summary, selected) {
    const { mechanisms } = settings;
    const { standings, strategies } = summary;
    const whole = byMechanism(mechanisms, summary.results);
    // Before its first episode a mechanism's table is all zeros, which would read as findings.
    const results = whole.map((result) => (result?.efficiency.n ? result : undefined));
    const measure = equilibriumMeasure(summary.results);
    const { short, long } = MEASURES[measure].column;
    const settled = results.map((result) =>
      result && isMeasured(result.equilibria[0]) ? result.equilibria[0][measure] : undefined,
    );
    const gains = results.map((result) => result?.truthfulRegret);
    const isRanked = summary.results.every(({ equilibria }) => isMeasured(equilibria[0]));
    const ranks = byMechanism(mechanisms, standings).map((standing) =>
      standing && isRanked ? rankOf(standing, standings) : "",
    );
    const kept = results.map(
      (result, k) =>
        (settled[k]?.mean ?? Number.NaN) / ((result && truthfulWelfare(result)[measure].mean) ?? 0),
    );
    const attacks = results.map((result, k) => (result && gains[k]?.mean ? result.ranking[0].strategy : ""));
    const columns: Column[] = [
      { head: "rank", rank: 3, isText: true, cells: ranks },
      ...statColumns(`equilibrium ${short}`, settled, [1, 5]),
      { head: "kept", rank: 2, cells: kept.map((share) => percent(share)) },
      statColumns("gain", gains, [0, 0], gainTone)[0],
      { head: "by", rank: 4, isText: true, cells: attacks },
      statColumns(
        "best seat",
        results.map((result) => result?.bestSeat?.gain),
        [4, 4],
        gainTone,
      )[0],
    ];
    const { label } = mechanisms[selected];
    const result = results[selected];
    const list = mechanismsPanel("Mechanisms", mechanisms, whole, selected, columns);
    const tradeOff = (
      id: string,
      when: string,
      rank: number,
      regrets: (Stat | undefined)[],
      welfare: (Stat | undefined)[],
    ): Panel =>
      plotPanel(
        { id, title: `${long} ${when}`, rank, across: "best gain", fromZero: "x" },
        mechanisms,
        selected,
        (k) => [[regrets[k]?.mean, welfare[k]?.mean]],
      );
    return {
      finding: tournamentAnswer(settings, summary),
      grid: [
        [
          { ...list, rank: 1, least: { ...list.least, height: 2 } },
          ...(result
            ? [heatMapPanel(label, result, strategies), populationPanel(label, result, strategies)]
            : [prosePanel("heat-map", label, 2, whole[selected] ? NO_RESULT : "It has failed.")]),
        ],
        [
          tradeOff(
            "settled",
            "at equilibrium",
            2,
            results.map((each) => each?.equilibria[0].regret),
            settled,
          ),
          tradeOff(
            "truthful",
            "when all are truthful",
            4,
            gains,
            results.map((each) => each?.[measure]),
          ),
        ],
      ],
    };
  },
};

function populationPanel(
  label: string,
  { equilibria, alphaRank, ranking }: TournamentResult,
  strategies: string[],
): Panel {
  const [{ shares, regret }] = equilibria;
  const order = [...strategies.keys()].sort((a, b) => shares[b] - shares[a] || alphaRank[b] - alphaRank[a]);
  const columns = (head: string, values: number[], rank: number): Column[] => [
    { head, rank, cells: order.map((k) => percent(values[k])) },
    {
      head: "",
      rank: 2,
      isText: true,
      gap: 1,
      cells: order.map((k) => span(meter(values[k], METER_WIDTH, "lie")[0].text, k === 0 ? "truth" : "lie")),
    },
  ];
  return {
    id: "population",
    title: `Who plays what under ${label}`,
    legend: `regret at equilibrium ${figure(regret.mean)}`,
    rank: 3,
    least: { width: 40, height: 5 },
    draw: ({ width }) =>
      table(
        [
          { head: "strategy", cells: order.map((k) => strategies[k]) },
          ...statColumns(
            "gain",
            order.map((k) => ranking.find(({ strategy }) => strategy === strategies[k])?.gain),
            [1, 3],
            gainTone,
          ),
          ...columns("equilibrium", shares, 0),
          ...columns("alpha-rank", alphaRank, 1),
        ],
        width,
      ),
  };
}
