import { grouped } from "../../support/text.js";
import {
  type Block,
  blocksOf,
  type Document,
  note,
  pageOnly,
  paragraph,
  section,
  subsection,
  type Table,
  table,
} from "../../ui/document.js";
import { figure, percent, withInterval } from "../../ui/format.js";
import { welfareName, welfareText } from "../run/columns.js";
import { WELFARE } from "../run/welfare.js";
import { episodesOf, NO_FIGURE, trustNote } from "../shared/blocks/intervals.js";
import { repeatSection, seatText, subtitlesOf } from "../shared/blocks/scenario.js";
import { labelOf, liesAllowed } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import { payoffsChart, rankingsChart, standingsChart } from "./charts.js";
import {
  bestSeatSentence,
  equilibriumMeasure,
  likeTruthSentence,
  mixtureNote,
  populationOf,
  rankOf,
  tournamentAnswer,
  truthfulWelfare,
} from "./sentences.js";
import type {
  Equilibrium,
  Ranked,
  TournamentResult,
  TournamentSettings,
  TournamentSummary,
} from "./summary.js";

export function tournamentDocument(
  settings: TournamentSettings,
  summary: TournamentSummary,
  extensions: string[],
): Document {
  const { strategies } = summary;
  const ranked = summary.standings.flatMap((standing) =>
    summary.results
      .filter(({ mechanism }) => mechanism === standing.mechanism)
      .map((result) => ({ ...result, rank: standing.rank })),
  );
  return {
    title: `Tournament on ${settings.scenario.name}`,
    subtitles: subtitlesOf(settings),
    finding: [tournamentAnswer(settings, summary)],
    highlights: [
      section(
        "Mechanisms",
        standingsChart(settings, summary.results),
        standingsTable(settings, ranked, strategies),
        paragraph(methodNote(settings, ranked), "caveat"),
        pageOnly(
          note(
            `The population is where replicator dynamics lead from a nearly truthful one. It is an equilibrium only as far as its regret, the gain of the best reply, is 0. ${NO_FIGURE}`,
          ),
        ),
        note(trustNote(ranked)),
      ),
    ],
    blocks: blocksOf(
      section(
        "Strategies among truthful rivals",
        rankingsChart(settings, summary.results),
        ranked.map((result) => mechanismSection(settings, result, strategies)),
      ),
      section("Does lying pay against other liars?", payoffsChart(settings, ranked, strategies)),
      repeatSection(settings, {
        command: "tournament",
        extensions,
        flags: { strategy: [...new Set(settings.strategies.map(({ name }) => name))] },
        rows: [["Strategies", settings.strategies.map(seatText).join("; ")]],
      }),
    ),
  };
}

/** The mechanisms, best first. */
function standingsTable(
  settings: Settings,
  results: (TournamentResult & Ranked)[],
  strategies: string[],
): Table {
  const measure = equilibriumMeasure(results);
  const rows = results.map((result) => {
    const [reached] = result.equilibria;
    const truthful = truthfulWelfare(result)[measure];
    return [
      `${rankOf(result, results)} ${labelOf(settings, result.mechanism)}`,
      withInterval(reached[measure]),
      figure(truthful.mean),
      percent((reached[measure].mean ?? Number.NaN) / (truthful.mean ?? Number.NaN)),
      figure(result.truthfulRegret.mean),
      figure(result.bestSeat?.gain.mean),
      populationOf(reached, strategies),
    ];
  });
  const head = [
    "mechanism",
    `equilibrium ${WELFARE[measure].short}`,
    "truthful",
    "kept",
    "best gain",
    "best seat",
    "population",
  ];
  return table(head, rows, { wordsFrom: head.length - 1, terminalColumns: head.length - 1 });
}

function methodNote(settings: TournamentSettings, results: TournamentResult[]): string {
  const { scenario, search, tested } = settings;
  const seats =
    tested.amongLiars < scenario.agents
      ? `Each tests ${tested.amongTruthful} of the ${grouped(scenario.agents)} seats among truthful rivals and ${tested.amongLiars} among liars, in rotation.`
      : "Each tests every seat.";
  return (
    `Means over ${episodesOf(results.map(({ efficiency }) => efficiency))}, with 95% intervals. ${seats} Those that the episodes cannot tell apart share a rank, marked =. ` +
    `A gain is a lower bound on exploitability: searchers had up to ${grouped(search.trials)} trials, and another strategy may gain more. ` +
    `${liesAllowed(settings)} ${mixtureNote(settings, results)}`
  ).trimEnd();
}

function mechanismSection(settings: Settings, result: TournamentResult, strategies: string[]): Block {
  const { ranking, alphaRank, equilibria } = result;
  const rows = ranking.map((placing) => {
    const k = strategies.indexOf(placing.strategy);
    const shares = [alphaRank, ...equilibria.map(({ shares }) => shares)].map((each) => percent(each[k]));
    return [
      `${rankOf(placing, ranking).padEnd(3)} ${placing.strategy}`,
      withInterval(placing.gain),
      ...shares,
    ];
  });
  const ends = equilibria.map(
    ({ regret }, k) => `share at equilibrium ${k + 1} (regret ${figure(regret.mean)})`,
  );
  return subsection(
    `${labelOf(settings, result.mechanism)}, where the truth earns ${figure(result.truthfulUtility)}`,
    table(["strategy", "gain", "alpha-rank", ...ends], rows, { terminalColumns: 3 }),
    paragraph(equilibriaSentence(result, strategies)),
    paragraph(likeTruthSentence(result, strategies)),
    paragraph(bestSeatSentence(result)),
  );
}

function equilibriaSentence(
  { equilibria: [first, ...others] }: TournamentResult,
  strategies: string[],
): string {
  const described = (equilibrium: Equilibrium): string =>
    `${populationOf(equilibrium, strategies)}, with ${welfareText(equilibrium, welfareName([first]))}.`;
  const level = ({ nsw, geometricMean }: Equilibrium): number =>
    (first.nsw.mean === null ? geometricMean : nsw).mean ?? 0;
  const [poorest] = others.sort((a, b) => level(a) - level(b));
  const rest = poorest
    ? ` Other starts lead to ${grouped(others.length)} more, at worst ${described(poorest)}`
    : "";
  return `A truthful population settles at ${described(first)}${rest}`;
}
