import type { TournamentSettings } from "../../arena/tournament/job.js";
import type { TournamentResult, TournamentSummary } from "../../arena/tournament/summary.js";
import { figure, withInterval, withMargin } from "../format.js";
import { clip, tabulate, wrap } from "../layout.js";
import { headline, labelOf } from "../run-table.js";
import { letterOf, mixOf, points, rankedOrder, rankOf, standingRows } from "../tournament-parts.js";
import type { Board, Line, Size } from "./board.js";

/** From the lowest payoff in the table to the highest. */
const SHADES = "·░▒▓█";
const WIDE = 140;

/** The mechanisms' standings, and for the selected one a leaderboard beside a heat map. */
export class TournamentBoard implements Board<TournamentSettings, TournamentSummary> {
  title(settings: TournamentSettings): string {
    return headline(settings);
  }

  goal({ scenario }: TournamentSettings): { count: number; noun: string } {
    return { count: scenario.episodes, noun: "episodes" };
  }

  choices({ mechanisms }: TournamentSettings): number {
    return mechanisms.length;
  }

  lines(settings: TournamentSettings, summary: TournamentSummary, selected: number, size: Size): Line[] {
    const { strategies, results } = summary;
    const result = results[selected];
    const room = Math.max(size.height - strategies.length - 4, 1);
    const standings = this.standings(settings, summary, selected, room);
    const [header, ...rows] = this.leaderboard(result, strategies, size.width);
    const payoffs = result.payoffs.flat();
    const scale = `${figure(Math.min(...payoffs))} ${SHADES} ${figure(Math.max(...payoffs))}`;
    const [{ shares, regret }] = result.equilibria;
    const reached = `${labelOf(settings, result.mechanism)} settles at ${mixOf(shares, strategies)}; regret ${figure(regret.mean)}.`;
    const lines: Line[] = [
      ...standings,
      { text: "" },
      { text: header, style: "muted" },
      ...rows.slice(0, Math.max(size.height - standings.length - 3, 0)).map((text) => ({ text })),
      { text: `Map: one agent plays the row, the rest the column; gain ${scale}`, style: "muted" },
      ...wrap(reached, size.width).map((text): Line => ({ text, style: "alert" })),
    ];
    return lines.slice(0, size.height);
  }

  /** In the scenario's order, so that the selection does not jump as ranks change. */
  private standings(
    settings: TournamentSettings,
    summary: TournamentSummary,
    selected: number,
    room: number,
  ): Line[] {
    const [header, ...rows] = tabulate(standingRows(settings, summary));
    const lines = settings.mechanisms.map(({ name }, index): Line => {
      const text = rows[summary.standings.findIndex(({ mechanism }) => mechanism === name)];
      return index === selected ? { text: `▸ ${text}`, style: "selected" } : { text: `  ${text}` };
    });
    const first = Math.max(selected + 1 - room, 0);
    return [{ text: `  ${header}`, style: "muted" }, ...lines.slice(first, first + room)];
  }

  private leaderboard(result: TournamentResult, strategies: string[], width: number): string[] {
    const { ranking, payoffs } = result;
    const isWide = width >= WIDE;
    const order = rankedOrder(result, strategies);
    const [low, high] = [Math.min(...payoffs.flat()), Math.max(...payoffs.flat())];
    const shade = (gain: number): string =>
      SHADES[Math.round(((gain - low) / (high - low || 1)) * (SHADES.length - 1))].repeat(2);
    const cell = (gain: number): string =>
      isWide ? `${shade(gain)}${points(gain, result).padEnd(5)}` : shade(gain);
    const rows = ranking.map((placing, place) => [
      rankOf(placing, ranking),
      clip(placing.strategy, isWide ? 28 : 18),
      (isWide ? withInterval : withMargin)(placing.gain),
      `${letterOf(place).padStart(2)} ${order.map((rivals) => cell(payoffs[order[place]][rivals])).join("")}`,
    ]);
    const letters = order.map((_, place) => letterOf(place).padEnd(isWide ? 7 : 2)).join("");
    return tabulate([["", "strategy", "gain among truthful", `   ${letters}`], ...rows], width);
  }
}
