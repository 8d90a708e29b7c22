import type { TournamentSettings } from "../../experiments/tournament/job.js";
import type { TournamentResult, TournamentSummary } from "../../experiments/tournament/summary.js";
import { letterOf, withInterval } from "../format.js";
import { clip, tabulate, wrap } from "../layout.js";
import { headline, labelOf } from "../notes.js";
import { points, populationOf, rankedOrder, rankOf, standingRows } from "../tables/tournament-parts.js";
import type { Board, Line, Size } from "./board.js";

/** The map's shades, and between them the gains that part them, in percent of the truthful utility. */
const SHADES = "·░▒▓█";
const STEPS = [-5, -1, 1, 5];
const SCALE = STEPS.map((step, k) => `${SHADES[k]} ${step > 0 ? "+" : ""}${step}% `).join("") + SHADES.at(-1);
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
    if (results.length < room) standings.push({ text: "" });
    const [header, ...rows] = this.leaderboard(result, strategies, size.width);
    const [equilibrium] = result.equilibria;
    const reached = `${labelOf(settings, result.mechanism)} settles at ${populationOf(equilibrium, strategies)}.`;
    const lines: Line[] = [
      ...standings,
      { text: header, style: "muted" },
      ...rows.slice(0, Math.max(size.height - standings.length - 3, 0)).map((text) => ({ text })),
      { text: `Map: one agent plays the row, the rest the column.  ${SCALE}`, style: "muted" },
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
    const { ranking, payoffs, truthfulUtility } = result;
    const isWide = width >= WIDE;
    const order = rankedOrder(result, strategies);
    const shade = (gain: number): string =>
      SHADES[STEPS.filter((step) => 100 * gain >= step * truthfulUtility).length].repeat(2);
    const cell = (gain: number): string =>
      isWide ? `${shade(gain)}${points(gain, result).padEnd(5)}` : shade(gain);
    const rows = ranking.map((placing, place) => [
      rankOf(placing, ranking),
      clip(placing.strategy, isWide ? 28 : 18),
      withInterval(placing.gain),
      `${letterOf(place).padStart(2)} ${order.map((rivals) => cell(payoffs[order[place]][rivals])).join("")}`,
    ]);
    const letters = order.map((_, place) => letterOf(place).padEnd(isWide ? 7 : 2)).join("");
    return tabulate([["", "strategy", "gain among truthful", `   ${letters}`], ...rows], width);
  }
}
