import { z } from "zod";
import { amount } from "../market/types.js";
import { measured, whole } from "../support/schemas.js";

export const goalSchema = z.object({
  /** Stop when the ceiling is within this share of truthful utility of the best lie. */
  gap: amount,
  /** The most nodes of branch and bound, for one liar. */
  nodes: whole,
  /** A claimed bound on the gain. The proof goes on within the gap, if that is needed to settle it. */
  maxGain: measured,
});
export type Goal = z.infer<typeof goalSchema>;

/** A gain, and a ratio of lying to truthful utility. Null is without bound. */
export const extentSchema = z.object({ gain: amount, ratio: measured });
export type Extent = z.infer<typeof extentSchema>;

/** How far a proof has come. */
export interface Bounds {
  worst: Extent;
  ceiling: Extent;
  nodes: number;
}

export interface ProofOptions extends Goal {
  signal?: AbortSignal;
  onBounds?(bounds: Bounds): void;
}

/** Each solve is charged this for its presolve and root, so that many small solves also use up the effort. */
export const NODES_PER_SOLVE = 20;
