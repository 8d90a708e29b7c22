import { z } from "zod";

export const whole = z.int().min(0);
/** What is undefined, or too large or small for a double, is null. */
export const measured = z.number().nullable();
/** The same, for a figure that the program holds as NaN. JSON writes that as null. */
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
