import { z } from "zod";
import type { Game } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { gainToleranceOf } from "../../arena/rounding.js";
import { wholeEpisode } from "../../arena/subgame.js";
import { EpisodeCache } from "../../arena/views.js";
import { distributionSchema } from "../../market/distribution.js";
import type { Welfare } from "../../market/welfare.js";
import { defineTask } from "../../runner/task.js";
import { seatSchema } from "../../scenario/scenario.js";
import { type Matrix, mean } from "../../support/arrays.js";
import { shuffle, stream } from "../../support/random.js";
import { whole } from "../../support/schemas.js";
import { finite } from "../../support/statistics.js";
import { playEpisode, seatAll } from "../run/task.js";
import type { EpisodeEntry } from "../shared/entries.js";
import { gameUnit, onGame } from "../shared/units.js";
import { type LineUpOutcome, LineUps, type Memories, memoriesSchema } from "./line-ups.js";

export const testedSchema = z.object({ amongTruthful: whole, amongLiars: whole });
/** How many seats take a turn at playing each strategy alone, in each episode. */
export type Tested = z.infer<typeof testedSchema>;

export const tournamentUnit = gameUnit.extend({
  task: z.literal("tournament"),
  distribution: distributionSchema.optional(),
  /** The first is `truthful`. */
  strategies: z.array(seatSchema),
  tested: testedSchema,
  memories: memoriesSchema,
});
/** One episode under one mechanism, played by every line-up. */
export type TournamentUnit = z.infer<typeof tournamentUnit>;

/** A piece of a tournament's work, as an event or in a log. */
export type TournamentEntry = EpisodeEntry | TableEntry;

/** One episode's payoffs in a tournament. Tables are indexed `[own][rivals]`, and hold means over the tested seats. */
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
  /** By strategy and player: what learners remember after all have played that strategy. */
  lessons?: Memories;
  /** For each of `seats`: its truthful utility, and each strategy's gain among truthful rivals. */
  bySeat?: { truthful: number; gains: number[] }[];
}

interface Payoff extends Welfare {
  gain: number;
}

export const tournamentTask = defineTask(tournamentUnit, onGame(playLineUps));

async function playLineUps(game: Game, unit: TournamentUnit, registry: Registry): Promise<TournamentEntry[]> {
  const { mechanism, episode, tested } = unit;
  const participants = unit.strategies.map((seat) => registry.participant(seat));
  const seating = seatingOf(unit);
  const lineUps = new LineUps(
    game,
    new EpisodeCache(game, unit.distribution),
    participants,
    seating,
    unit.memories,
  );
  const baseline = await playEpisode(game, seatAll(registry, [], seating.length));
  const seats = seating.slice(0, tested.amongTruthful);
  const tolerances: number[] = [];
  for (const agent of seats) tolerances.push(await gainToleranceOf(wholeEpisode(game, [agent])));
  // Indexed [rivals][player][own].
  const cells: Payoff[][][] = participants.map(() => []);
  for (const [rivals, column] of cells.entries()) {
    for (const [player, agent] of seats.slice(0, rivals === 0 ? undefined : tested.amongLiars).entries()) {
      const outcomes: LineUpOutcome[] = [];
      for (const own of participants.keys()) outcomes.push(await lineUps.play(player, own, rivals));
      const raw = outcomes.map(({ utilities }) => utilities[agent] - baseline.utilities[agent]);
      column.push(levelGains(raw, tolerances[player]).map((gain, own) => ({ ...outcomes[own], gain })));
    }
  }
  const table = (measure: keyof Payoff): Matrix =>
    participants.map((_, own) => cells.map((column) => mean(column.map((turn) => turn[own][measure]))));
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
      lessons: lineUps.lessons,
      bySeat: seats.map((agent, k) => ({
        truthful: baseline.utilities[agent],
        gains: cells[0][k].map(({ gain }) => gain),
      })),
    },
  ];
}

/** Each player's seat. The first players are tested, and all move on each episode, so that every seat has its turn. */
export function seatingOf({ episode, rules, tested }: Omit<TournamentUnit, "task">): number[] {
  const seats = shuffle(stream(rules.seed, "seating"), [...episode.instance.valuations.keys()]);
  return seats.map((_, player) => seats[(player + episode.index * tested.amongLiars) % seats.length]);
}

/** Gains that are within rounding of 0, or of an earlier gain, are made equal to it. */
export function levelGains(gains: number[], tolerance: number): number[] {
  const levels = [0];
  for (const gain of gains) levels.push(levels.find((level) => Math.abs(gain - level) <= tolerance) ?? gain);
  return levels.slice(1);
}
