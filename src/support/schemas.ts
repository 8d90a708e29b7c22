import { z } from "zod";

export const whole = z.int().min(0);
/** A figure that is null if it is undefined, or too large or small for a double. */
export const measured = z.number().nullable();
/** A figure that the program holds as NaN if it is undefined. JSON writes that as null, so it is turned back. */
export const real = measured.transform((value) => value ?? Number.NaN);

/** One of some words, or nothing. */
export function choice<const Choices extends readonly string[]>(
  choices: Choices,
): z.ZodOptional<z.ZodLiteral<Choices[number]>> {
  return z.literal(choices, { error: `must be one of: ${choices.join(", ")}` }).optional();
}

export const stat = z.object({
  mean: measured,
  std: measured,
  /** A 95% interval for the mean. */
  ci95: z.tuple([measured, measured]),
  /** The number of episodes. */
  n: whole,
});
/** A figure over episodes. What is undefined, or too large or small for a double, is null. */
export interface Stat extends z.infer<typeof stat> {}
