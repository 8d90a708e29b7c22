import type { TournamentSettings } from "../../commands/tournament/job.js";
import type { Equilibrium, TournamentResult, TournamentSummary } from "../../commands/tournament/summary.js";
import { grouped } from "../../support/text.js";
import { figure, letterOf, percent, withInterval } from "../format.js";
import { PROSE_WIDTH, tabulate, tabulateWithin, wrap } from "../layout.js";
import { welfareText } from "../measures.js";
import { episodesOf, headline, labelOf, trustNote } from "../notes.js";
import {
  bestSeatSentence,
  gainsOverTruth,
  likeTruthSentence,
  mixtureNote,
  points,
  populationOf,
  rankedOrder,
  rankOf,
  resultFor,
  standingRows,
} from "../tournaments.js";

export function tournamentTable(settings: TournamentSettings, summary: TournamentSummary): string[] {
  const { standings, strategies } = summary;
  const sections = standings.flatMap(({ mechanism }) => {
    const result = resultFor(summary, mechanism);
    return [
      `${labelOf(settings, mechanism)}: among truthful rivals, where truth earns ${figure(result.truthfulUtility)}`,
      ...leaderboard(result, strategies),
      "",
      "Gain in % over telling the truth, when one plays the row and the rest the column",
      ...crossTable(result, strategies),
      "",
      ...equilibria(result, strategies),
      ...[likeTruthSentence(result, strategies), bestSeatSentence(result)]
        .filter(Boolean)
        .flatMap((sentence) => wrap(sentence, PROSE_WIDTH)),
      "",
    ];
  });
  return [
    headline(settings),
    "",
    ...sections,
    ...tabulateWithin(PROSE_WIDTH, standingRows(settings, summary)),
    "",
    ...wrap(footnote(settings, summary), PROSE_WIDTH),
    ...trustNote(summary.results),
  ];
}

function leaderboard(result: TournamentResult, strategies: string[]): string[] {
  const rows = result.ranking.map((placing) => [
    rankOf(placing, result.ranking),
    placing.strategy,
    withInterval(placing.gain),
    percent(result.alphaRank[strategies.indexOf(placing.strategy)]),
  ]);
  return tabulate([["", "strategy", "gain", "alpha-rank"], ...rows], 40);
}

function crossTable(result: TournamentResult, strategies: string[]): string[] {
  const order = rankedOrder(result, strategies);
  const gains = gainsOverTruth(result);
  const cells = (texts: string[]): string => texts.map((text) => text.padStart(4)).join(" ");
  const rows = order.map((own, place) => [
    `${letterOf(place)} ${strategies[own]}`,
    cells(order.map((rivals) => points(gains[own][rivals], result))),
  ]);
  return tabulate([["", cells(order.map((_, place) => letterOf(place)))], ...rows], 8 * order.length + 32);
}

function equilibria({ equilibria: [first, ...others] }: TournamentResult, strategies: string[]): string[] {
  const described = (equilibrium: Equilibrium): string =>
    `${populationOf(equilibrium, strategies)}, with ${welfareText(equilibrium, [first])}.`;
  const level = ({ nsw, geometricMean }: Equilibrium): number =>
    (first.nsw.mean === null ? geometricMean : nsw).mean ?? 0;
  const [poorest] = others.sort((a, b) => level(a) - level(b));
  const rest = poorest
    ? ` Other starts lead to ${grouped(others.length)} more, at worst ${described(poorest)}`
    : "";
  return wrap(`A truthful population settles at ${described(first)}${rest}`, PROSE_WIDTH);
}

function footnote(settings: TournamentSettings, { results }: TournamentSummary): string {
  const { scenario, search, tested } = settings;
  const episodes = episodesOf(results);
  const seats =
    tested.amongLiars < scenario.agents
      ? `Each tests ${tested.amongTruthful} of the ${grouped(scenario.agents)} seats among truthful rivals and ${tested.amongLiars} among liars, in rotation.`
      : "Each tests every seat.";
  return (
    `Means over ${episodes}, with 95% intervals. ${seats} A tie on paired differences is marked =. ` +
    `Searchers had up to ${grouped(search.trials)} trials; more effort may raise their gains. ${mixtureNote(settings, results)}`
  ).trimEnd();
}
