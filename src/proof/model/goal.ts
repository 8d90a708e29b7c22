import type Fraction from "fraction.js";
import { z } from "zod";
import { amount } from "../../market/types.js";
import { measured, whole } from "../../support/schemas.js";

export const goalSchema = z.object({
  /** Stop when the ceiling is within this share of truthful utility of the best lie. */
  gap: amount,
  /** The most nodes of branch and bound, for one liar. */
  nodes: whole,
  /** A claimed bound on the gain. The proof goes on within the gap, if that is needed to settle it. */
  maxGain: measured,
  /** Whether every ceiling has to be confirmed in rational arithmetic. */
  exact: z.literal(true).optional(),
});
type ProofGoal = z.infer<typeof goalSchema>;

/** A gain, and a ratio of lying to truthful utility. Null is without bound. */
export const extentSchema = z.object({ gain: amount, ratio: measured });
export type Extent = z.infer<typeof extentSchema>;

/** How far a proof has come. */
export interface Bounds {
  worst: Extent;
  ceiling: Extent;
  nodes: number;
}

export interface ProofOptions extends ProofGoal {
  /** The most steps of the exact solver, for one liar. */
  steps: number;
  signal?: AbortSignal;
  onBounds?(bounds: Bounds): void;
}

/** The upper bounds that a solver has proved on all the lies of one agent or coalition. Only these are called ceilings. */
export interface Ceiling {
  gain: Fraction;
  /** Undefined is without bound. */
  ratio?: Fraction;
  /** In one instance: the truthful utility that the gain is counted from. */
  truthful?: Fraction;
  /** How far above the best lie a ceiling may be and still have met it. */
  tolerance?: number;
  nodes: number;
  /** Each claim that the exact solver confirmed, as SMT-LIB text. */
  claims?: string[];
  /** Why the exact solver got no further, as a clause. */
  cause?: string;
}

/** A solver's numbers cannot be trusted or worked out. The message is the cause, as a clause. */
export class Inconclusive extends Error {}

/** Gives the cause in place of the result, if the work is inconclusive. */
export async function causeOf(work: () => Promise<unknown>): Promise<string | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (error instanceof Inconclusive) return error.message;
    throw error;
  }
}
