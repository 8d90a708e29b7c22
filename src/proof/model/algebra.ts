import type { ValuationBox } from "./valuations.js";

/** Indexed `[round][resource][agent]`. */
export type Schedule<Amount> = Amount[][][];

/** A one-shot problem, indexed `[resource][agent]`. */
export interface SymbolicProblem<Amount> {
  demands: Amount[][];
  budget: Amount[];
  past: Amount[][];
}

/**
 * Arithmetic on unknown amounts. A mechanism's episode is stated once against this. In floating point it gives an integer
 * program, and in rational numbers a formula for an SMT solver.
 */
export interface Algebra<Amount> {
  zero: Amount;
  /** The supply of resource m over the episode. */
  budget(m: number): Amount;
  /** Its supply in one round. With a stock, that is an even slice of the budget. */
  capacity(round: number, m: number): Amount;
  sum(parts: Amount[]): Amount;
  subtract(a: Amount, b: Amount): Amount;
  scale(a: Amount, factor: number): Amount;
  divide(a: Amount, divisor: number): Amount;
  /** Each agent's part, by weight. */
  split(a: Amount): Amount[];
  min(a: Amount, b: Amount): Amount;
  max(a: Amount, b: Amount): Amount;
  areEqual(a: Amount, b: Amount): boolean;
  /** The same amount, in a form that keeps the constraints of later rounds short. */
  named(a: Amount): Amount;
  /** What is left of a stock, of which at most `largestShare` was spent. */
  remainder(stock: Amount, spent: Amount, largestShare: number): Amount;
  /** As `Operations.fill`. */
  fill(total: Amount, floors: Amount[], most: Amount[]): Amount[];
  /** Any optimum of Proportional Fairness with several resources. The round's allocation is `beta` times it. */
  pf(problem: SymbolicProblem<Amount>, box: ValuationBox, round: number, beta: number[]): Amount[][];
}
