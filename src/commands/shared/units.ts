import { z } from "zod";
import { type Game, rulesSchema, withGame } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { episodeSchema } from "../../market/types.js";

/** An episode whose arrays agree in size. */
export const wholeEpisodeSchema = episodeSchema.refine(
  ({ instance: { budget, valuations, demands } }) =>
    [valuations, ...demands].every(
      (rows) => rows.length === valuations.length && rows.every((row) => row.length === budget.length),
    ),
  { path: ["instance"], error: "its arrays differ in size" },
);

/** What every unit of play on one episode holds. */
export const gameUnit = z.object({ mechanism: z.string(), rules: rulesSchema, episode: wholeEpisodeSchema });

/** Makes a task's `perform` of work on the unit's game. */
export function onGame<OwnUnit extends z.infer<typeof gameUnit>, Result>(
  work: (game: Game, unit: OwnUnit, registry: Registry) => Promise<Result>,
): (unit: OwnUnit, registry: Registry) => Promise<Result> {
  return (unit, registry) =>
    withGame(registry.mechanism(unit.mechanism), unit.episode, unit.rules, (game) =>
      work(game, unit, registry),
    );
}
