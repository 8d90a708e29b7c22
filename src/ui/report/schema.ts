import { z } from "zod";
import { EFFORTS, METHODS } from "../../arena/effort.js";
import { PARAMETERS } from "../../arena/sweep/vary.js";
import { InputError, messageOf } from "../../market/errors.js";
import { type Locate, validate } from "../../scenario/validate.js";

/** A part of a report sees only what its schema has checked. */
export function definePart<Schema extends z.ZodType, Part>(
  schema: Schema,
  build: (content: z.output<Schema>) => Part,
): (content: unknown, locate: Locate) => Part {
  const checked = (content: unknown, locate: Locate): z.output<Schema> => {
    try {
      // Through JSON, so that a result in memory gives the same page as its log.
      return validate(schema, JSON.parse(JSON.stringify(content)), locate);
    } catch (cause) {
      const remedy = "The log is damaged or from another release: run its command again for a new one.";
      const fault =
        cause instanceof InputError
          ? cause.message.replace("; add it", "")
          : `${locate([])} cannot be read (${messageOf(cause)}).`;
      throw new InputError(`${fault} ${remedy}`, { cause });
    }
  };
  return (content, locate) => build(checked(content, locate));
}

export const whole = z.int().min(0);
export const measured = z.number().nullable();
export const stat = z.object({
  mean: measured,
  std: measured,
  ci95: z.tuple([measured, measured]),
  n: whole,
});
export const exploitability = z.object({ full: stat, online: stat });
export const names = z.object({ agents: z.array(z.string()).min(1), resources: z.array(z.string()).min(1) });

export const mechanisms = z.array(z.object({ name: z.string(), label: z.string() })).min(1);
export const vary = z.object({ name: z.enum(PARAMETERS), values: z.array(z.number()).min(1) });
export const seat = z.object({ name: z.string(), settings: z.record(z.string(), z.number()) });

export const extensions = z.array(z.string()).default([]);

const ranges = z.array(z.tuple([z.number(), z.number()])).min(1);

export const scenarioSettings = z
  .object({
    scenario: z.object({
      name: z.string(),
      agents: whole,
      resources: whole,
      rounds: whole,
      episodes: whole,
      seed: z.int(),
    }),
    names,
    notes: z.array(z.string()),
    source: z.string(),
    lambda: z.number(),
    mechanisms,
    extensions,
    seats: z.array(seat),
    search: z.object({
      effort: z.enum(EFFORTS),
      method: z.enum(METHODS),
      trials: whole,
      agents: whole,
      lies: z.object({ valuation: ranges, demand: ranges }),
    }),
  })
  .refine(
    ({ names, search }) =>
      Object.values(search.lies).every(({ length }) => length === names.resources.length),
    { error: "does not have one range of lies for each resource" },
  );

export const runResult = z.object({
  mechanism: z.string(),
  nsw: stat,
  geometricMean: stat,
  efficiency: stat,
  waste: stat,
  hindsightNsw: stat,
  regret: stat,
  exploitability: exploitability.optional(),
});
