import { z } from "zod";
import { tournamentSettingsSchema } from "../../../commands/tournament/job.js";
import {
  standingSchema,
  type TournamentResult,
  tournamentResultSchema,
} from "../../../commands/tournament/summary.js";
import { finite } from "../../../support/statistics.js";
import { counted } from "../../../support/text.js";
import { tournamentAnswer } from "../../answers.js";
import { figure, percent, withInterval } from "../../format.js";
import { labelOf, liesAllowed, trustNote } from "../../notes.js";
import {
  bestSeatSentence,
  gainsOverTruth,
  likeTruthSentence,
  mixOf,
  mixtureNote,
  rankOf,
  truthfulWelfare,
} from "../../tournaments.js";
import type { Figure } from "../charts/figure.js";
import { heatMapPanel } from "../charts/heat-map.js";
import { type Point, rowsPanel, scatterPanel } from "../charts/plots.js";
import { seriesAt } from "../charts/series.js";
import { folded, type Html, heading, html, note, paragraph, table } from "../html.js";
import { definePart, extensions } from "../schema.js";
import { type Flag, flagsOf, seatText, settingsSection, shapeOf } from "./settings.js";
import { intervalsNote, NO_FIGURE, type Welfare, welfareFor } from "./welfare.js";

const schema = z.object({
  settings: tournamentSettingsSchema.safeExtend({ extensions }),
  summary: z
    .object({
      strategies: z.array(z.string()).min(1),
      standings: z.array(standingSchema),
      results: z.array(tournamentResultSchema).min(1),
    })
    .refine(
      ({ strategies, results }) =>
        results
          .flatMap(({ payoffs, alphaRank, equilibria }) => [
            payoffs,
            ...payoffs,
            alphaRank,
            ...equilibria.map(({ shares }) => shares),
          ])
          .every(({ length }) => length === strategies.length),
      { error: "does not have a figure for each strategy" },
    ),
});

type Tournament = z.output<typeof schema>;

export const tournamentReport = definePart(schema, (tournament) => {
  const { settings, summary } = tournament;
  const { results, strategies } = summary;
  const entered = [...new Set(settings.strategies.map(({ name }) => name))];
  return {
    title: `Tournament on ${settings.scenario.name}`,
    subtitle: shapeOf(settings),
    finding: tournamentAnswer(settings, tournament.summary),
    blocks: [
      heading("Mechanisms"),
      standingsFigure(tournament),
      standingsTable(tournament),
      note(
        `Mechanisms that the episodes cannot tell apart share a rank, marked =. The population is where replicator dynamics lead from a nearly truthful one. It is an equilibrium only as far as its regret, the gain of the best reply, is 0. ${NO_FIGURE}`,
      ),
      ...[mixtureNote(settings, results), ...trustNote(results)].filter(Boolean).map(note),
      html`<aside>A strategy's gain is a lower bound on exploitability: another strategy may gain more. Gains were measured in ${counted(settings.search.agents, "seat")} of each episode. ${liesAllowed(settings)}</aside>`,
      heading("Strategies among truthful rivals"),
      rankings(tournament),
      ...results.flatMap((result) => {
        const remarks = `${likeTruthSentence(result, strategies)} ${bestSeatSentence(result)}`.trim();
        const label = labelOf(settings, result.mechanism);
        return [...(remarks ? [paragraph(`${label}: ${remarks}`)] : []), rankingTable(tournament, result)];
      }),
      heading("Does lying pay against other liars?"),
      heatMaps(tournament),
      settingsSection(
        "tournament",
        settings,
        [...entered.map((name): Flag => ["strategy", name]), ...flagsOf(settings)],
        [["Strategies", settings.strategies.map(seatText).join("; ")]],
      ),
    ],
  };
});

function standingsFigure({ settings, summary: { results } }: Tournament): Figure {
  const welfare = welfareOf(results);
  const key = results.map(({ mechanism }, index) => seriesAt(index, labelOf(settings, mechanism)));
  const truthful = results.map(
    (result, k): Point => ({ series: key[k], x: result.truthfulRegret, y: welfare.of(result) }),
  );
  const settled = results.map(
    ({ equilibria: [first] }, k): Point => ({ series: key[k], x: first.regret, y: welfare.of(first) }),
  );
  const up = { ...welfare.measure, spans: [...truthful, ...settled].map(({ y }) => y) };
  const spans = [...truthful, ...settled].map(({ x }) => x);
  return {
    name: "welfare-exploitability",
    caption: `Welfare against what the best strategy still gains, which is a lower bound on exploitability. Up and to the left is better. ${intervalsNote(settings.scenario.episodes)}${welfare.remark}`,
    key,
    panels: [
      scatterPanel(
        "When all are truthful",
        { title: "Best strategy's gain among truthful rivals", spans },
        up,
        truthful,
      ),
      scatterPanel(
        "At equilibrium",
        { title: "Best strategy's gain in that population", spans },
        up,
        settled,
      ),
    ],
  };
}

function standingsTable({ settings, summary: { standings, strategies, results } }: Tournament): Html {
  const { measure, of } = welfareOf(results);
  const rows = standings.flatMap((standing) =>
    results
      .filter(({ mechanism }) => mechanism === standing.mechanism)
      .map((result) => {
        const [reached] = result.equilibria;
        return [
          `${rankOf(standing, standings)} ${labelOf(settings, result.mechanism)}`,
          withInterval(of(reached)),
          withInterval(of(truthfulWelfare(result))),
          withInterval(reached.regret),
          html`<div class="words">${mixOf(reached.shares, strategies)}</div>`,
        ];
      }),
  );
  const population = html`<div class="words">Population</div>`;
  return table(
    ["Mechanism", `${measure.title} at equilibrium`, "If all are truthful", "Regret", population],
    rows,
  );
}

function welfareOf(results: TournamentResult[]): Welfare {
  return welfareFor(results.flatMap((result) => [result, result.equilibria[0]]));
}

function rankings({ settings, summary: { results } }: Tournament): Figure {
  const spans = results.flatMap(({ ranking }) => ranking.map(({ gain }) => gain));
  const panels = results.map(({ mechanism, ranking }, index) => {
    const series = seriesAt(index, labelOf(settings, mechanism));
    return rowsPanel(
      series.label,
      { title: "Gain over telling the truth", spans },
      ranking.map(({ strategy, rank, gain }) => ({
        label: `${rankOf({ rank }, ranking)} ${strategy}`,
        points: [{ series, value: gain }],
      })),
    );
  });
  const caption = `One agent's mean gain in utility while the others are truthful. Strategies that the episodes cannot tell apart share a rank, marked =. ${intervalsNote(settings.scenario.episodes)}`;
  return { name: "rankings", caption, key: [], panels };
}

function rankingTable({ settings, summary: { strategies } }: Tournament, result: TournamentResult): Html {
  const { ranking } = result;
  const rows = ranking.map(({ strategy, rank, gain }) => {
    const k = strategies.indexOf(strategy);
    return [
      `${rankOf({ rank }, ranking)} ${strategy}`,
      withInterval(gain),
      percent(result.alphaRank[k]),
      ...result.equilibria.map(({ shares }) => percent(shares[k])),
    ];
  });
  const ends = result.equilibria.map(
    ({ regret }, k) => `Share at equilibrium ${k + 1} (regret ${figure(regret.mean)})`,
  );
  return folded(
    `The numbers for ${labelOf(settings, result.mechanism)}`,
    table(["Strategy", "Gain", "Alpha-rank", ...ends], rows),
  );
}

function heatMaps({ settings, summary: { strategies, results } }: Tournament): Figure {
  return {
    name: "payoffs",
    caption:
      "The mean gain of one agent that plays the row's strategy while all the others play the column's, over telling the truth to the same rivals. Gains are orange and losses blue.",
    key: [],
    panels: results.map((result) =>
      heatMapPanel(
        `${labelOf(settings, result.mechanism)}: row against rivals in column`,
        strategies,
        gainsOverTruth(result).map((row) => row.map(finite)),
      ),
    ),
  };
}
