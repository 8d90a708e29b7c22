import { z } from "zod";
import { LIE_DIRECTIONS, LIE_SUBJECTS, UTILITIES } from "../market/types.js";
import { LIMITS } from "../support/limits.js";
import { choice } from "../support/schemas.js";
import { traceSchema } from "../traces/table/options.js";

const amount = z
  .number({ error: "must be a number" })
  .min(0, { error: "must not be negative; use 0 or more" })
  .max(LIMITS.amount, { error: `is too large; use units that keep it under ${LIMITS.amount}` })
  .meta({ id: "amount" });
const count = z.int({ error: "must be a whole number" }).min(1, { error: "must be 1 or more" });
const text = z.string({ error: "must be text" });
const label = z
  .union([text.regex(/\S/, { error: "is empty; give a name" }), z.number()], { error: "must be a name" })
  .transform((name) => String(name).trim());
export const vector = z
  .array(amount, { error: "must be a list, with one number for each resource" })
  .min(1, { error: "is empty; give one number for each resource" });
export const matrix = z
  .array(vector, { error: "must be a list, with one row for each agent" })
  .min(1, { error: "is empty; give one row for each agent" })
  .meta({ id: "matrix" });
const schedule = z
  .array(matrix, { error: "must be a list, with one entry for each round" })
  .min(1, { error: "is empty; give one entry for each round" });

const range = z
  .tuple([amount, amount], { error: "must be a pair, [low, high]" })
  .refine(([low, high]) => low <= high, { error: "has its ends the wrong way round; write [low, high]" })
  .meta({ id: "range", description: "[low, high]" });
const ranges = z.union([range, z.array(range).min(1)], {
  error: "must be [low, high], or one pair per resource",
});
const members = z.union([count, z.array(label).min(1)], { error: "must be a count or a list of names" });
const scale = z
  .union([vector, matrix], { error: "must be one number per agent, or a row per agent" })
  .describe("Multiplies each draw: one number per agent, or a row per agent.");
const table = z
  .union([amount, matrix, schedule], {
    error: "must be a number, or an array indexed [round][agent][resource]",
  })
  .describe("One number, or an array indexed [agent][resource] or [round][agent][resource].");

const byResource = z.record(z.string(), amount);

const budget = z
  .union([amount, vector, byResource], {
    error: "must be a number, a list with one per resource, amounts by name, or { alpha: 0.5 }",
  })
  .describe(
    "Each resource's supply for an episode: one number, a list, amounts by name, " +
      "or { alpha } for alpha × agents × rounds / 2.",
  );

const capacity = z
  .union([amount, vector, z.array(vector).min(1), byResource], {
    error: "must be a number, a list with one per resource, amounts by name, or a row for each round",
  })
  .describe(
    "In place of a budget: what there is of each resource in every round. What a round leaves unused is lost.",
  );
export const weight = z
  .number({ error: "must be a number" })
  .positive({ error: "must be above 0; leave the agent out, or give it a small weight" })
  .min(1 / LIMITS.amount, { error: "is too small; use larger weights" })
  .max(LIMITS.amount, { error: "is too large; use smaller weights" });
const valuations = z.union(
  [
    z.strictObject({ uniform: range, scale: scale.optional() }),
    matrix,
    byResource,
    z.record(z.string(), byResource),
  ],
  { error: "must be { uniform: [low, high] }, a row of numbers per agent, or values by name" },
);

const demands = z.strictObject(
  {
    uniform: range,
    probability: z
      .number({ error: "must be a number" })
      .min(0, { error: "must be between 0 and 1" })
      .max(1, { error: "must be between 0 and 1" })
      .optional()
      .describe("The chance that a demand is present; otherwise it is 0. Default: 1."),
    scale: scale.optional(),
  },
  { error: "must be { uniform: [low, high], probability: 0.5 }" },
);

const instance = z.strictObject(
  {
    budget: budget.optional(),
    capacity: capacity.optional(),
    valuations: matrix.describe("Indexed [agent][resource]."),
    demands: schedule.describe("Indexed [round][agent][resource]."),
  },
  { error: "must be { valuations, demands }" },
);

const lies = z.strictObject(
  {
    valuation: ranges
      .optional()
      .describe("The valuations a liar may report: one range, or one per resource."),
    demand: ranges.optional().describe("The demands a liar may report: one range, or one per resource."),
    about: choice(LIE_SUBJECTS).describe(
      "What may be false. Default: demands with a capacity, and otherwise both.",
    ),
    direction: choice(LIE_DIRECTIONS).describe("Which way a demand may be moved. Default: any."),
  },
  { error: "must be { valuation: [low, high], demand: [low, high] }" },
);

/** Settings are numbers, but the index signature also covers `name`, so it has to allow text. */
type WrittenSeat = string | { name: string; [setting: string]: number | string };

const seat: z.ZodType<string | ({ name: string } & Record<string, number>), WrittenSeat> = z.union(
  [z.string(), z.object({ name: z.string() }).catchall(z.number({ error: "must be a number" }))],
  { error: "must be a strategy's name, or { name: greedy, factor: 2 }" },
);

export const scenarioSchema = z
  .strictObject(
    {
      $schema: text.optional().describe("Where an editor finds this schema. It is not read."),
      version: z
        .literal(1, { error: "must be 1, the only format this release reads; write `version: 1`" })
        .describe("The version of the format."),
      name: label.optional().describe("Shown in results. Default: the file's name."),
      description: text.optional().describe("One line on what the scenario shows."),
      agents: members.optional().describe("A count, or a list of names."),
      resources: members.optional().describe("A count, or a list of names."),
      rounds: count.optional().describe("Rounds in an episode."),
      budget: budget.optional(),
      capacity: capacity.optional(),
      weights: z
        .union([z.array(weight).min(1), z.record(z.string(), weight)], {
          error: "must be a list with one per agent, or weights by name",
        })
        .optional()
        .describe("Each agent's entitlement, relative to the others'. Default: 1."),
      utility: choice(UTILITIES).describe(
        "Under leontief, a round's demand is useful only in proportion. Default: linear.",
      ),
      valuations: valuations
        .optional()
        .describe(
          "What a unit is worth: drawn from a range, a row per agent, by resource, or by agent and resource.",
        ),
      demands: demands.optional().describe("Generates episodes, drawing every demand independently."),
      instances: z
        .array(instance, { error: "must be a list of { valuations, demands }" })
        .min(1, { error: "is empty; give at least one instance" })
        .optional()
        .describe("Episodes written out, all of one shape."),
      trace: traceSchema.optional().describe("Cuts episodes from a table of demand or a job log."),
      forecast: z
        .union([z.literal("none"), z.strictObject({ mean: table, std: table })], {
          error: "must be `none`, or { mean, std }",
        })
        .optional()
        .describe(
          "What the supplier expects of demand. Default: exact for generated episodes, " +
            "none for instances, and the window before for a trace.",
        ),
      lambda: amount
        .optional()
        .describe("How cautious the forecast is, in standard deviations. Default: 0.1."),
      lies: lies.optional().describe("What a liar may report. The truth is always allowed."),
      mechanisms: z
        .array(text, { error: "must be a list, such as [sama:pf]" })
        .min(1, { error: "is empty; name one, such as sama:pf" })
        .optional()
        .describe(
          "Such as sama:pf, karma or fair-share(halfLife=7):drf. Default with a budget: [sama:pf, independent:pf].",
        ),
      strategies: z
        .array(seat, { error: "must be a list, such as [greedy]" })
        .optional()
        .describe("By seat: a name, or a name with settings. Seats left over are truthful."),
      episodes: count
        .optional()
        .describe("Default: 200 if generated, and otherwise all that the data holds."),
      seed: z.int({ error: "must be a whole number" }).optional().describe("Fixes every draw. Default: 1."),
    },
    { error: "must be a mapping of keys to values, starting with `version: 1`" },
  )
  .meta({ title: "sama-arena scenario", description: "Give exactly one of demands, instances and trace." });

/** A scenario as it is written, with the keys of a scenario file. */
export type ScenarioDocument = z.input<typeof scenarioSchema>;
export type ParsedScenario = z.output<typeof scenarioSchema>;
