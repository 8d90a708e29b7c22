import { z } from "zod";
import { type Game, streamOf } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { gainToleranceOf } from "../../arena/rounding.js";
import { playThrough } from "../../arena/rounds.js";
import { wholeEpisode } from "../../arena/subgame.js";
import { EpisodeCache } from "../../arena/views.js";
import { utilities } from "../../market/utility.js";
import { type Welfare, welfare } from "../../market/welfare.js";
import { defineTask } from "../../runner/task.js";
import { times } from "../../support/arrays.js";
import { whole } from "../../support/schemas.js";
import { onGame } from "../shared/units.js";
import { type LineUpOutcome, memoriesSchema } from "./line-ups.js";
import { lineUpsOf } from "./rivals.js";
import { levelGains, seatingOf, tournamentUnit } from "./task.js";

const mixtureSchema = z.object({
  /** Which of the table's equilibria it set out from. */
  place: whole,
  shares: z.array(z.number().min(0)),
});
export type Mixture = z.infer<typeof mixtureSchema>;

const mixtureUnit = tournamentUnit.extend({
  task: z.literal("mixture"),
  /** Which step of the search for equilibria this is, or else the episodes on which its result is scored. */
  stage: z.union([whole, z.enum(["fresh", "replayed"])]),
  mixtures: z.array(mixtureSchema),
  /** The most line-ups of rivals for each mixture. */
  lineUps: whole,
  /** What learners knew at this point of the season, by strategy and then by player. */
  memories: memoriesSchema,
});
/** One episode under one mechanism, played by populations of mixed strategies. */
export type MixtureUnit = z.infer<typeof mixtureUnit>;

/** One line-up of rivals, against which a seat played every strategy. Lists are by strategy. */
export interface Meeting extends Record<keyof Welfare, number[]> {
  /** How many rivals played each. */
  counts: number[];
  /** As of a `LineUp`. */
  logFactor: number;
  /** Over telling the truth to the same rivals. */
  gains: number[];
}

export interface MixtureEntry extends Mixture, Pick<MixtureUnit, "stage"> {
  type: "mixture";
  mechanism: string;
  episode: number;
  isSample: boolean;
  meetings: Meeting[];
  /** When all are truthful. */
  truthful: Welfare;
}

export const mixtureTask = defineTask(mixtureUnit, onGame(playMixtures));

async function playMixtures(game: Game, unit: MixtureUnit, registry: Registry): Promise<MixtureEntry[]> {
  const { mechanism, episode, stage, memories } = unit;
  const { instance } = game.episode;
  const { agents } = game.mechanism.market;
  const participants = unit.strategies.map((seat) => registry.participant(seat));
  const cache = new EpisodeCache(game, unit.distribution);
  const seating = seatingOf(unit);
  const play = (lineUp: number[]): Promise<LineUpOutcome> =>
    cache.once(["line-up", lineUp], async () => {
      const seated = lineUp.map((k, agent) => {
        const { strategy, settings } = participants[k];
        // No later episode follows from this one, so there is nothing to learn for.
        return {
          strategy: { ...strategy, learn: undefined },
          settings,
          memory: memories[k]?.[seating.indexOf(agent)],
        };
      });
      const earned = utilities(instance, (await playThrough(game, seated, cache)).allocations);
      return { utilities: earned, ...welfare(instance, earned) };
    });
  const { nsw, geometricMean } = await play(times(agents, () => 0));
  const entries: MixtureEntry[] = [];
  for (const { place, shares } of unit.mixtures) {
    const { lineUps, isSample } = lineUpsOf(
      shares,
      agents,
      unit.lineUps,
      streamOf(game, `rivals ${stage}`, place),
    );
    const meetings: Meeting[] = [];
    for (const { seat, rivals, logFactor } of lineUps) {
      const outcomes: LineUpOutcome[] = [];
      for (const own of participants.keys()) outcomes.push(await play(rivals.toSpliced(seat, 0, own)));
      const gains = outcomes.map((outcome) => outcome.utilities[seat] - outcomes[0].utilities[seat]);
      meetings.push({
        counts: shares.map((_, strategy) => rivals.filter((rival) => rival === strategy).length),
        logFactor,
        gains: levelGains(
          gains,
          await cache.once(["tolerance", seat], () => gainToleranceOf(wholeEpisode(game, [seat]))),
        ),
        nsw: outcomes.map((outcome) => outcome.nsw),
        geometricMean: outcomes.map((outcome) => outcome.geometricMean),
      });
    }
    const truthful = { nsw, geometricMean };
    entries.push({
      type: "mixture",
      mechanism,
      episode: episode.index,
      stage,
      place,
      shares,
      isSample,
      meetings,
      truthful,
    });
  }
  return entries;
}
