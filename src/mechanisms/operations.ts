import type { Matrix } from "../support/arrays.js";
import type { Tuning } from "../support/settings.js";

// The few operations in which a piecewise-linear mechanism is written. On numbers they play it, and on symbols they
// give its integer program. A mechanism cannot look inside `Amounts`, so it is the same in both.

/** Each operation works on `Amounts`: one amount of one resource for each agent. */
export interface Operations<Amounts> {
  zero: Amounts;
  add(a: Amounts, b: Amounts): Amounts;
  subtract(a: Amounts, b: Amounts): Amounts;
  /** By one factor, or by one for each agent. */
  scale(a: Amounts, factor: number | number[]): Amounts;
  min(a: Amounts, b: Amounts): Amounts;
  max(a: Amounts, b: Amounts): Amounts;
  /** The total over the agents, as every agent's amount. */
  sum(a: Amounts): Amounts;
  /**
   * Weighted water-filling: `clip(L · weight − floor, 0, most)`, at the level L that hands out `min(total, Σ most)`.
   * `total` must be the same for every agent, as a capacity or a sum is. Below 0, it or `most` counts as 0.
   */
  fill(total: Amounts, floor: Amounts, most: Amounts): Amounts;
}

/** One resource in one round. */
export interface ResourceRound<Amounts> {
  /** Counted from 0. */
  round: number;
  /** As reported. */
  demand: Amounts;
  /** All that there is to hand out, as every agent's amount. */
  capacity: Amounts;
  /** Each agent's part of that, by weight. */
  share: Amounts;
  /** Each agent's part of the whole episode's supply, by weight. */
  endowment: Amounts;
  /** What the round before returned. It is empty in the first round. */
  state: Amounts[];
}

/** A whole mechanism's round, for one resource. The state must have the same length in every round. */
export type PiecewiseLinearStep<Own extends Tuning = Tuning> = <Amounts>(
  operations: Operations<Amounts>,
  round: ResourceRound<Amounts>,
  settings: Own,
) => { allocation: Amounts; state?: Amounts[] };

/** A one-shot mechanism, for one resource. `budget` is the same for every agent, and `share` is its part by weight. */
export type PiecewiseLinearSolve = <Amounts>(
  operations: Operations<Amounts>,
  problem: { demand: Amounts; budget: Amounts; share: Amounts; past: Amounts },
) => Amounts;

/**
 * A sequential rule that is linear around its one-shot mechanism f:
 *
 *     c = f(v, x / β, budget, past)        a = min(β · c, x)        past = decay · (past + a)
 */
export interface LinearTerms {
  /** By round and agent. It is 1 if absent. */
  beta?: Matrix;
  /** Which field of the `Round` is the budget. */
  budget: "remaining" | "capacity";
  /** From 0, which forgets the past, to 1, which keeps all of it. */
  decay: number;
}
