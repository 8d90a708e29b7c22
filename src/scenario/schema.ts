import { z } from "zod";
import { traceSchema } from "./trace/options.js";

const amount = z
  .number({ error: "must be a number" })
  .min(0, { error: "must not be negative; use 0 or more" });
const count = z.int({ error: "must be a whole number" }).min(1, { error: "must be 1 or more" });
const label = z.union([z.string().min(1), z.number()]).transform(String);
const vector = z.array(amount).min(1, { error: "is empty; give one number for each resource" });
const matrix = z.array(vector).min(1, { error: "is empty; give one row for each agent" });
const schedule = z.array(matrix).min(1, { error: "is empty; give one entry for each round" });

const range = z
  .tuple([amount, amount], { error: "must be a pair, [low, high]" })
  .refine(([low, high]) => low <= high, { error: "has its ends the wrong way round; write [low, high]" });
const ranges = z.union([range, z.array(range).min(1)], {
  error: "must be [low, high], or one pair per resource",
});
const members = z.union([count, z.array(label).min(1)], { error: "must be a count or a list of names" });
const scale = z.union([vector, matrix], { error: "must be one number per agent, or a row per agent" });
const table = z.union([amount, matrix, schedule], {
  error: "must be a number, or an array indexed [round][agent][resource]",
});

const budget = z.union([amount, vector, z.strictObject({ alpha: amount })], {
  error: "must be a number, a list with one per resource, or { alpha: 0.5 }",
});

const seat = z.union(
  [z.string(), z.object({ name: z.string() }).catchall(z.number({ error: "must be a number" }))],
  { error: "must be a strategy's name, or { name: greedy, factor: 2 }" },
);

export const scenarioSchema = z.strictObject(
  {
    version: z.literal(1, { error: "must be 1, the only format this release reads; write `version: 1`" }),
    name: label.optional(),
    description: z.string().optional(),
    agents: members.optional(),
    resources: members.optional(),
    rounds: count.optional(),
    budget: budget.optional(),
    valuations: z
      .union([z.strictObject({ uniform: range, scale: scale.optional() }), matrix], {
        error: "must be { uniform: [low, high] }, or a row of numbers per agent",
      })
      .optional(),
    demands: z
      .strictObject(
        {
          uniform: range,
          probability: amount.max(1, { error: "must be between 0 and 1" }).optional(),
          scale: scale.optional(),
        },
        { error: "must be { uniform: [low, high], probability: 0.5 }" },
      )
      .optional(),
    instances: z
      .array(z.strictObject({ budget: budget.optional(), valuations: matrix, demands: schedule }))
      .min(1, { error: "is empty; give at least one instance" })
      .optional(),
    trace: traceSchema.optional(),
    forecast: z
      .union([z.literal("none"), z.strictObject({ mean: table, std: table })], {
        error: "must be `none`, or { mean, std }",
      })
      .optional(),
    lambda: amount.optional(),
    lies: z.strictObject({ valuation: ranges.optional(), demand: ranges.optional() }).optional(),
    mechanisms: z.array(z.string()).min(1, { error: "is empty; name one, such as sama:pf" }).optional(),
    strategies: z.array(seat).optional(),
    episodes: count.optional(),
    seed: z.int({ error: "must be a whole number" }).optional(),
  },
  { error: "must be a mapping of keys to values, starting with `version: 1`" },
);

/** A scenario as it is written. */
export type ScenarioDocument = z.input<typeof scenarioSchema>;
export type ParsedScenario = z.output<typeof scenarioSchema>;
