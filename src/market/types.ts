// The market's data. What is saved or queued has a schema, and its type is inferred from that.

import { z } from "zod";
import type { Matrix } from "../support/arrays.js";

export const amount = z.number().min(0);
export const vector = z.array(amount).min(1);
export const matrix = z.array(vector).min(1);
export const ranges = z.array(z.tuple([amount, amount])).min(1);

export const UTILITIES = ["linear", "leontief"] as const;

export const termsSchema = z.object({
  /** The supply of each resource over the whole episode. */
  budget: vector,
  /** Indexed `[round][resource]`, and summing to the budget. With it, what a round leaves unused is lost. */
  capacity: matrix.optional(),
  /** Each agent's entitlement, relative to the others'. They are public, and equal if absent. */
  weights: z.array(z.number().positive()).optional(),
  /** Linear if absent. Under Leontief utility a round's demand is useful only in proportion. */
  utility: z.enum(UTILITIES).optional(),
});
/** The part of an instance that is public, and that no agent reports. */
export interface Terms extends z.infer<typeof termsSchema> {}

export const instanceSchema = termsSchema.extend({
  /** What a unit is worth, indexed `[agent][resource]`. */
  valuations: matrix,
  /** Indexed `[round][agent][resource]`. */
  demands: z.array(matrix).min(1),
});
/** The truth about one episode. */
export interface Instance extends z.infer<typeof instanceSchema> {}

const table = z.union([amount, matrix, z.array(matrix).min(1)]);
/** One number for every cell, one matrix for every round, or a matrix per round. */
export type ForecastTable = z.infer<typeof table>;

/** What the supplier expects of demand. */
export type Forecast<Cells = ForecastTable> = Record<"mean" | "std", Cells>;
export const forecastSchema = z.object({ mean: table, std: table }).nullable();

export const episodeSchema = z.object({
  index: z.int().min(0),
  instance: instanceSchema,
  forecast: forecastSchema,
  expectedValuations: matrix,
});
/** An instance, with what the supplier believes before it starts. */
export interface Episode extends z.infer<typeof episodeSchema> {}

/** What is public about an episode: all that a mechanism knows before the first report. */
export interface Market {
  agents: number;
  resources: number;
  rounds: number;
  /** The supply of each resource over the whole episode. */
  budget: number[];
  /** Indexed `[round][resource]`. Null if the budget is a stock, which keeps from round to round. */
  capacity: Matrix | null;
  /** Each agent's entitlement, relative to the others'. */
  weights: number[];
  utility: (typeof UTILITIES)[number];
  /** Indexed `[round][agent][resource]`. Null if nothing is known of demand. */
  forecast: Forecast<Matrix[]> | null;
  expectedValuations: Matrix;
  /** How many standard deviations, per root of the rounds left, a cautious forecast gives up. */
  lambda: number;
}

export const reportSchema = z.object({
  valuations: vector,
  /** Indexed `[round][resource]`. */
  demands: matrix,
});
/** All that one agent reports in an episode, true or false. A coalition's has its members' numbers side by side. */
export interface Report extends z.infer<typeof reportSchema> {}

export const LIE_SUBJECTS = ["demands", "valuations", "both"] as const;
export const LIE_DIRECTIONS = ["under", "over", "any"] as const;

export const lieBoundsSchema = z.object({
  valuation: ranges,
  demand: ranges,
  /** What may be false. Both if absent. */
  about: z.enum(LIE_SUBJECTS).optional(),
  /** Which way a demand may be moved. Either if absent. */
  direction: z.enum(LIE_DIRECTIONS).optional(),
});
/** What a liar may report, as a range for each resource. The truth is always allowed too. */
export interface LieBounds extends z.infer<typeof lieBoundsSchema> {}

export const namesSchema = z.object({
  agents: z.array(z.string()).min(1),
  resources: z.array(z.string()).min(1),
});
/** The names of the agents and of the resources, in the order of every array. */
export interface Names extends z.infer<typeof namesSchema> {}
