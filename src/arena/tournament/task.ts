import { mean } from "../../market/arrays.js";
import type { Distribution } from "../../market/distribution.js";
import { shuffled, stream } from "../../market/random.js";
import { finite } from "../../market/statistics.js";
import type { Episode, Matrix } from "../../market/types.js";
import type { Welfare } from "../../market/welfare.js";
import type { Seat } from "../../scenario/scenario.js";
import { toleranceOf } from "../confirm.js";
import type { Arena } from "../container.js";
import { wholeEpisode } from "../exploit.js";
import { type Game, type Rules, withGame } from "../game.js";
import type { EpisodeEntry } from "../run/entries.js";
import { playEpisode, seatAll } from "../run/task.js";
import { Groundwork } from "../views.js";
import { LineUps, type Memories, type Outcome } from "./line-ups.js";

/** How many seats take a turn at playing each strategy alone, in each episode. */
export interface Tested {
  amongTruthful: number;
  amongLiars: number;
}

/** One episode under one mechanism, played by every line-up. */
export interface TournamentUnit {
  task: "tournament";
  mechanism: string;
  episode: Episode;
  rules: Rules;
  distribution?: Distribution;
  /** The first is `truthful`. */
  strategies: Seat[];
  tested: Tested;
  memories: Memories;
}

/** Tables are indexed `[own][rivals]`, and hold means over the tested seats. */
export interface TableEntry {
  type: "table";
  mechanism: string;
  episode: number;
  /** In the order tested: among liars, only the first few may be. */
  seats: number[];
  /** Their utility when all are truthful. */
  truthful: number;
  /** Over that, for a seat that plays `own` while all the others play `rivals`. */
  gains: Matrix;
  nsw: (number | null)[][];
  geometricMean: (number | null)[][];
  memories: Memories;
}

interface Cell extends Welfare {
  gain: number;
}

export function performTournament(
  unit: TournamentUnit,
  arena: Arena,
): Promise<(EpisodeEntry | TableEntry)[]> {
  return withGame(arena.composition(unit.mechanism), unit.episode, unit.rules, (game) =>
    playLineUps(game, unit, arena),
  );
}

async function playLineUps(
  game: Game,
  unit: TournamentUnit,
  arena: Arena,
): Promise<(EpisodeEntry | TableEntry)[]> {
  const { mechanism, episode, tested } = unit;
  const entrants = unit.strategies.map((seat) => arena.entrant(seat));
  const seating = seatingOf(unit);
  const lineUps = new LineUps(
    game,
    new Groundwork(game, unit.distribution),
    entrants,
    seating,
    unit.memories,
  );
  const baseline = await playEpisode(game, seatAll(arena, [], seating.length));
  const seats = seating.slice(0, tested.amongTruthful);
  const tolerances = seats.map((agent) => toleranceOf(wholeEpisode(game, agent)));
  // Indexed [rivals][player][own].
  const cells: Cell[][][] = entrants.map(() => []);
  for (const [rivals, column] of cells.entries()) {
    for (const [player, agent] of seats.slice(0, rivals === 0 ? undefined : tested.amongLiars).entries()) {
      const outcomes: Outcome[] = [];
      for (const own of entrants.keys()) outcomes.push(await lineUps.play(player, own, rivals));
      const raw = outcomes.map(({ utilities }) => utilities[agent] - baseline.utilities[agent]);
      column.push(levelled(raw, tolerances[player]).map((gain, own) => ({ ...outcomes[own], gain })));
    }
  }
  const table = (measure: keyof Cell): Matrix =>
    entrants.map((_, own) => cells.map((column) => mean(column.map((turn) => turn[own][measure]))));
  return [
    baseline,
    {
      type: "table",
      mechanism,
      episode: episode.index,
      seats,
      truthful: mean(seats.map((agent) => baseline.utilities[agent])),
      gains: table("gain"),
      nsw: table("nsw").map((row) => row.map(finite)),
      geometricMean: table("geometricMean").map((row) => row.map(finite)),
      memories: lineUps.learnt,
    },
  ];
}

/** Each player's seat. The first players are tested, and all move on each episode, so that every seat has its turn. */
function seatingOf({ episode, rules, tested }: TournamentUnit): number[] {
  const seats = shuffled(stream(rules.seed, "seating"), [...episode.instance.valuations.keys()]);
  return seats.map((_, player) => seats[(player + episode.index * tested.amongLiars) % seats.length]);
}

/** Gains that are within rounding of 0, or of an earlier gain, are made equal to it. */
function levelled(gains: number[], tolerance: number): number[] {
  const levels = [0];
  for (const gain of gains) levels.push(levels.find((level) => Math.abs(gain - level) <= tolerance) ?? gain);
  return levels.slice(1);
}
