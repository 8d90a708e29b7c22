import { z } from "zod";
import { EFFORTS, METHODS } from "../../arena/effort.js";
import { lieBoundsSchema, namesSchema, termsSchema, vector } from "../../market/types.js";
import { seatSchema } from "../../scenario/scenario.js";
import { whole } from "../../support/schemas.js";

const searchPlanSchema = z.object({
  effort: z.enum(EFFORTS),
  method: z.enum(METHODS),
  /** The most for each agent in a short episode. A long one has more. */
  trials: whole,
  /** Searched in each episode. Fewer than the scenario has means a sample. */
  agents: whole,
  /** Whether `agents` counts only those that are left short, so that a sample is drawn only if they are more. */
  countsShort: z.boolean().optional(),
  lies: lieBoundsSchema,
});
/** How hard the run looks for lies. */
export type SearchPlan = z.infer<typeof searchPlanSchema>;

export const mechanismsSchema = z.array(z.object({ name: z.string(), label: z.string() })).min(1);

export const settingsSchema = z
  .object({
    scenario: z.object({
      name: z.string(),
      agents: whole,
      resources: whole,
      rounds: whole,
      episodes: whole,
      seed: z.int(),
    }),
    names: namesSchema,
    /** Sentences on what was read and assumed. */
    notes: z.array(z.string()),
    /** A digest of the distribution, instances or trace. */
    source: z.string(),
    lambda: z.number(),
    /** Absent for a stock shared equally, with linear utility. */
    market: termsSchema
      .pick({ weights: true, utility: true })
      .extend({
        /** Of an average round of the first episode, if supply renews. */
        capacity: vector.optional(),
        varies: z.boolean().optional(),
      })
      .optional(),
    mechanisms: mechanismsSchema,
    seats: z.array(seatSchema),
    search: searchPlanSchema,
  })
  .refine(
    ({ names, search: { lies } }) =>
      [lies.valuation, lies.demand].every(({ length }) => length === names.resources.length),
    { error: "does not have one range of lies for each resource" },
  );
/** Everything that decides a result, and nothing that does not. It heads the log. */
export interface Settings extends z.infer<typeof settingsSchema> {}
