import { z } from "zod";
import { real, stat, whole } from "../../support/schemas.js";
import type { RunSummary } from "../run/summary.js";
import { runResultSchema, runSummarySchema } from "../run/summary.js";
import { settingsSchema } from "../shared/settings.js";
import { contestantSchema } from "./contestants.js";
import { testedSchema } from "./task.js";

export const tournamentSettingsSchema = settingsSchema.safeExtend({
  strategies: z.array(contestantSchema),
  tested: testedSchema,
  /** Episodes for which a learner's memory lasts; 1 if none is entered. */
  season: whole,
});
/** All that decides a tournament's result. */
export type TournamentSettings = z.infer<typeof tournamentSettingsSchema>;

/** A rank counts from 1. Those that the episodes cannot tell apart share one. */
const rankedSchema = z.object({ rank: whole });
export type Ranked = z.infer<typeof rankedSchema>;

const equilibriumSchema = z.object({
  /** The share of the population that plays each strategy. */
  shares: z.array(z.number()),
  /** What the best strategy gains over the population's average. */
  regret: stat,
  nsw: stat,
  geometricMean: stat,
  /** Present if these figures are not the table's, but from plays with rivals who draw independently. */
  measured: z
    .object({
      /** False if the scenario had no other episodes, so that its own were played again. */
      isFresh: z.boolean(),
      /** On the same episodes, when all are truthful. */
      truthful: z.object({ nsw: stat, geometricMean: stat }),
    })
    .optional(),
});
/** Where replicator dynamics lead. It is an equilibrium only as far as its regret is 0. */
export type Equilibrium = z.infer<typeof equilibriumSchema>;

const tournamentResultSchema = runResultSchema.extend({
  /** Best first. A gain is among truthful rivals, over the same seat's truthful utility. */
  ranking: z.array(rankedSchema.extend({ strategy: z.string(), gain: stat })).min(1),
  /** The mean utility of a tested seat when all are truthful, from which gains are counted. */
  truthfulUtility: real,
  /** `[own][rivals]`: the mean gain of one agent playing `own` while all the others play `rivals`. */
  payoffs: z.array(z.array(real)),
  /** The regret of all-truthful: the best strategy's gain. */
  truthfulRegret: stat,
  /** The first is reached from a nearly truthful population, and the rest from other starts. */
  equilibria: z.array(equilibriumSchema).min(1),
  /** The share of time for which each strategy holds the population. */
  alphaRank: z.array(real),
  /** The largest mean gain of any one seat among truthful rivals. Null if a log of an earlier release lacks it. */
  bestSeat: z
    .object({ agent: whole, strategy: z.string(), gain: stat, truthfulUtility: real })
    .nullable()
    .default(null),
});
/** The figures of `RunResult` are those of truthful play. Lists by strategy follow the summary's `strategies`. */
export interface TournamentResult extends z.infer<typeof tournamentResultSchema> {}

/** Its `nsw` is at the mechanism's first equilibrium. */
const standingSchema = rankedSchema.extend({ mechanism: z.string(), nsw: stat, truthfulNsw: stat });
export type Standing = z.infer<typeof standingSchema>;

/** What `tournament` gives, and `tournament --json` prints. */
export interface TournamentSummary extends RunSummary<TournamentResult> {
  /** `truthful` is the first. */
  strategies: string[];
  /** Mechanisms by the NSW that is left at equilibrium, best first. */
  standings: Standing[];
}

export const tournamentSummarySchema = runSummarySchema
  .extend({
    strategies: z.array(z.string()).min(1),
    standings: z.array(standingSchema),
    results: z.array(tournamentResultSchema).min(1),
  })
  .refine(
    ({ strategies, results }) =>
      results.every(({ payoffs, alphaRank, equilibria, ranking }) => {
        const lists = [payoffs, ...payoffs, alphaRank, ...equilibria.map(({ shares }) => shares)];
        return (
          lists.every(({ length }) => length === strategies.length) &&
          ranking.every(({ strategy }) => strategies.includes(strategy))
        );
      }),
    { error: "does not have a figure for each strategy" },
  );
