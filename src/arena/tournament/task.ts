import { mean, times } from "../../market/arrays.js";
import type { Distribution } from "../../market/distribution.js";
import { shuffled, stream } from "../../market/random.js";
import { finite } from "../../market/statistics.js";
import type { Episode, Matrix } from "../../market/types.js";
import { utilities, type Welfare, welfare } from "../../market/welfare.js";
import type { Seat } from "../../scenario/scenario.js";
import { toleranceOf } from "../confirm.js";
import type { Arena } from "../container.js";
import { wholeEpisode } from "../exploit.js";
import { gameOf, type Rules } from "../game.js";
import { playThrough } from "../rounds.js";
import type { EpisodeEntry } from "../run/entries.js";
import { playEpisode, seatAll } from "../run/task.js";
import { Groundwork, type Occupant } from "../views.js";

/** What the learners remember, by line-up and then by player. */
export type Memories = Record<number, Record<number, number[]>>;

/** One episode under one mechanism, played by every line-up. */
export interface TournamentUnit {
  task: "tournament";
  mechanism: string;
  episode: Episode;
  rules: Rules;
  distribution?: Distribution;
  /** The first is `truthful`. */
  strategies: Seat[];
  /** How many seats take a turn at standing alone. */
  tested: number;
  memories: Memories;
}

/** Tables are indexed `[own][rivals]`, and hold means over the tested seats. */
export interface TableEntry {
  type: "table";
  mechanism: string;
  episode: number;
  seats: number[];
  /** Their utility when all are truthful. */
  truthful: number;
  /** Over that, for a seat that plays `own` while all the others play `rivals`. */
  gains: Matrix;
  nsw: (number | null)[][];
  geometricMean: (number | null)[][];
  memories: Memories;
}

interface Outcome extends Welfare {
  utilities: number[];
}

export async function performTournament(
  unit: TournamentUnit,
  arena: Arena,
): Promise<(EpisodeEntry | TableEntry)[]> {
  const { mechanism, episode, tested } = unit;
  const game = await gameOf(arena.composition(mechanism), episode, unit.rules);
  const { instance } = game.episode;
  const groundwork = new Groundwork(game, unit.distribution);
  const entrants = unit.strategies.map((seat) => arena.entrant(seat));
  const seating = seatingOf(unit);
  const baseline = await playEpisode(game, seatAll(arena, [], seating.length));
  const outcomes = new Map<string, Outcome>();
  const memories: Memories = {};

  /** A line-up gives each player's strategy. Many cells share one, which is played once. */
  const outcomeOf = async (lineUp: number[]): Promise<Outcome> => {
    const known = outcomes.get(lineUp.join());
    if (known) return known;
    const number = outcomes.size;
    const occupants: Occupant[] = [];
    for (const [player, agent] of seating.entries())
      occupants[agent] = { ...entrants[lineUp[player]], memory: unit.memories[number]?.[player] };
    const { allocations } = await playThrough(game, occupants, groundwork);
    for (const [player, agent] of seating.entries()) {
      const { memory } = occupants[agent];
      if (memory) memories[number] = { ...memories[number], [player]: memory };
    }
    const earned = utilities(instance, allocations);
    const outcome = { utilities: earned, ...welfare(instance, earned) };
    outcomes.set(lineUp.join(), outcome);
    return outcome;
  };

  // Indexed [player][rivals][own].
  const played: Outcome[][][] = times(tested, () => entrants.map(() => []));
  for (const [player, columns] of played.entries()) {
    for (const [rivals, column] of columns.entries()) {
      for (const own of entrants.keys())
        column.push(await outcomeOf(seating.map((_, other) => (other === player ? own : rivals))));
    }
  }
  const seats = seating.slice(0, tested);
  const gains = seats.map((agent, player) => {
    const tolerance = toleranceOf(wholeEpisode(game, agent));
    const gainOf = (outcome: Outcome): number => outcome.utilities[agent] - baseline.utilities[agent];
    return played[player].map((column) => levelled(column.map(gainOf), tolerance));
  });
  const table = <Cell>(cell: (own: number, rivals: number) => Cell): Cell[][] =>
    entrants.map((_, own) => entrants.map((_, rivals) => cell(own, rivals)));
  const welfareTable = (measure: keyof Welfare): TableEntry["nsw"] =>
    table((own, rivals) => finite(mean(played.map((columns) => columns[rivals][own][measure]))));
  return [
    baseline,
    {
      type: "table",
      mechanism,
      episode: episode.index,
      seats,
      truthful: mean(seats.map((agent) => baseline.utilities[agent])),
      gains: table((own, rivals) => mean(gains.map((columns) => columns[rivals][own]))),
      nsw: welfareTable("nsw"),
      geometricMean: welfareTable("geometricMean"),
      memories,
    },
  ];
}

/** Each player's seat. The first players are tested, and all move on by that many seats each episode. */
function seatingOf({ episode, rules, tested }: TournamentUnit): number[] {
  const seats = shuffled(stream(rules.seed, "seating"), [...episode.instance.valuations.keys()]);
  return seats.map((_, player) => seats[(player + episode.index * tested) % seats.length]);
}

/** Gains that are within rounding of 0, or of an earlier gain, are made equal to it. */
function levelled(gains: number[], tolerance: number): number[] {
  const levels = [0];
  for (const gain of gains) levels.push(levels.find((level) => Math.abs(gain - level) <= tolerance) ?? gain);
  return levels.slice(1);
}
