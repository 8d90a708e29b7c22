/**
 * Ceilings on a ratio of two expressions over a formula's solutions. It asks Z3 for a counterexample to
 *
 *     numerator ≤ c · denominator
 *
 * starting with the simplest fraction c at the best value known. If there is none, c is a ceiling. A counterexample is
 * improved within its polyhedron, by Dinkelbach's method, and its value is the next to try. Only "unsat" is trusted.
 */

import Fraction from "fraction.js";
import { largest } from "../../support/arrays.js";
import { Inconclusive } from "../model/goal.js";
import { exactly, greatest, least, simplestBetween, ZERO } from "../model/rational.js";
import { SolverThread } from "../model/solver-thread.js";
import {
  type Expression,
  evaluate,
  type Formula,
  type Inequality,
  minus,
  type Solution,
  scaleBy,
} from "./formula.js";
import { denialLine, expressionText, formulaLines } from "./smt-lib.js";
import type { Z3Answer, Z3Request } from "./z3-thread.js";

interface CeilingQuestion {
  formula: Formula;
  numerator: Expression;
  /** It is never negative. */
  denominator: Expression;
  /** The value of the best lie, and how far its rounding may have raised it. */
  known: number;
  rounding: number;
  /** The value of the truth, below which no ceiling is sought. */
  floor?: Fraction;
  /** How far above the best value a ceiling may be, if the tightest takes too long. */
  slack: number;
  /** A ceiling to stay under, unless a solution passes it. */
  claim?: Fraction;
  /** Whether the ceiling has to be a value that a solution has, however long its fraction. */
  isAttained?: boolean;
  /** The claim that a ceiling makes, in words. */
  describe(ceiling: string): string;
  onCounterexample?(solution: Solution): Promise<void>;
}

/** A ceiling may be this share above the best value, which makes room for a short fraction. */
const ROOM = exactly(2 ** -30);
/** Each call is charged this for its start, so that many small ones also use up the effort. */
const STEPS_PER_CALL = 100_000;

const z3 = new SolverThread<Z3Request, Z3Answer>("dist/proof/exact/z3-thread.js");

export class Prover {
  /** Each confirmed claim as SMT-LIB text, which any solver should answer with "unsat". */
  readonly claims: string[] = [];

  /** `heading` has the lines of comment that say what the claims are about. */
  constructor(
    private stepsLeft: number,
    private readonly heading: string[],
    private readonly signal?: AbortSignal,
  ) {}

  /** Undefined if the ratio has no bound. It throws if the steps run out. */
  async ceilingOf(question: CeilingQuestion): Promise<Fraction | undefined> {
    const { formula, numerator, denominator, known, rounding, floor, claim, describe } = question;
    const slack = exactly(question.slack);
    let best = exactly(known - rounding);
    if (floor?.gt(best)) best = floor;
    let [room, isTight] = [exactly(known).sub(best), true];
    for (;;) {
      const highest = best.add(
        isTight ? greatest([room, ZERO]).add(best.abs().mul(question.isAttained ? ZERO : ROOM)) : slack,
      );
      const high = claim?.gte(best) ? least([highest, claim]) : highest;
      // A ceiling that need not be tight is easier to confirm at the top of its range.
      const ceiling = simplestBetween(isTight ? best : high.mul(9n).add(best).div(10n), high);
      const outcome = await this.confirm(
        formula,
        [[numerator, scaleBy(denominator, ceiling)]],
        describe(ceiling.toFraction()),
        isTight && question.slack > 0 ? 3 / 4 : 1,
      );
      if (outcome === "confirmed") return ceiling;
      if (outcome === "unknown") {
        if (!isTight || question.slack === 0) throw new Inconclusive("the exact solver ran out of steps");
        isTight = false;
        continue;
      }
      const [solution, value] = await this.improve(question, outcome);
      await question.onCounterexample?.(solution);
      if (!value) return undefined;
      [best, room] = [value, ZERO];
    }
  }

  /** Whether every solution meets all of some inequalities, or else one that does not. It takes a `share` of the steps. */
  async confirm(
    formula: Formula,
    inequalities: Inequality[],
    words: string,
    share = 1,
  ): Promise<"confirmed" | "unknown" | Solution> {
    const script = [...formulaLines(formula), denialLine(inequalities)].join("\n");
    const { status, solution } = await this.ask({ script }, share);
    if (status !== "unsat") return solution ?? "unknown";
    const comments = [
      ...this.heading,
      `Claim: ${words}.`,
      'The last assertion denies it, so the answer is "unsat".',
    ];
    this.claims.push([...comments.map((line) => `; ${line}`), script, "(check-sat)", ""].join("\n"));
    return "confirmed";
  }

  /** The best solution in the same polyhedron, with its value. That is undefined if its denominator is 0. */
  private async improve(
    { formula, numerator, denominator }: CeilingQuestion,
    first: Solution,
  ): Promise<[Solution, Fraction | undefined]> {
    const script = formulaLines(formula.around(first)).join("\n");
    for (let solution = first; ; ) {
      const divisor = evaluate(denominator, solution);
      if (divisor.lte(ZERO)) return [solution, undefined];
      const value = evaluate(numerator, solution).div(divisor);
      const excess = minus(numerator, scaleBy(denominator, value));
      const { solution: next } = await this.ask({ script, objective: expressionText(excess) }, 1 / 2);
      if (!next || evaluate(excess, next).lte(ZERO)) return [solution, value];
      solution = next;
    }
  }

  private async ask(
    request: Omit<Z3Request, "steps">,
    share: number,
  ): Promise<{ status: Z3Answer["status"]; solution?: Solution }> {
    // Z3 takes a limit of 0 for no limit.
    if (this.stepsLeft < STEPS_PER_CALL) return { status: "unknown" };
    // Z3 counts a step on long numbers like any other, though it takes far longer.
    const cost = largest([
      1,
      ...Array.from(request.script.matchAll(/\d{5,}/g), ([digits]) => digits.length / 4),
    ]);
    const limit = Math.ceil((share * this.stepsLeft) / cost);
    const { status, solution, steps } = await z3.ask({ ...request, steps: limit }, this.signal);
    this.stepsLeft -= cost * steps + STEPS_PER_CALL;
    if (status !== "sat") return { status };
    return { status, solution: new Map(solution.map(([name, value]) => [name, new Fraction(value)])) };
  }
}
