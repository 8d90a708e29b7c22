/**
 * A formula of linear real arithmetic under construction, as a list of clauses. A clause holds if one of its inequalities
 * does. None is strict, so the solutions are a union of closed polyhedra, and a highest one exists.
 */

import type Fraction from "fraction.js";
import { Inconclusive } from "../model/goal.js";
import { bitsOf, ONE, ZERO } from "../model/rational.js";

/** `constant + Σ coefficient · unknown`. */
export interface Expression {
  readonly constant: Fraction;
  /** Coefficients by the name of the unknown. */
  readonly terms: ReadonlyMap<string, Fraction>;
}

/** The first is at most the second. */
export type Inequality = [Expression, Expression];

/** A value for each unknown. */
export type Solution = Map<string, Fraction>;

/** A decay adds 53 bits in each round. No limit on the solver's work would stop the arithmetic beyond this. */
const MOST_BITS = 4096;

export function constant(value: Fraction): Expression {
  return { constant: value, terms: new Map() };
}

export const NOTHING = constant(ZERO);

export function isConstant({ terms }: Expression): boolean {
  return terms.size === 0;
}

export function scaleBy({ constant: offset, terms }: Expression, factor: Fraction): Expression {
  if (factor.n === 0n) return NOTHING;
  const product = offset.mul(factor);
  if (bitsOf(product.d) > MOST_BITS) throw new Inconclusive("its fractions grow too long");
  return { constant: product, terms: new Map([...terms].map(([name, each]) => [name, each.mul(factor)])) };
}

export function sum(parts: Expression[]): Expression {
  const terms = new Map<string, Fraction>();
  let offset = ZERO;
  for (const part of parts) {
    offset = offset.add(part.constant);
    for (const [name, coefficient] of part.terms) {
      const summed = coefficient.add(terms.get(name) ?? ZERO);
      if (summed.n === 0n) terms.delete(name);
      else terms.set(name, summed);
    }
  }
  return { constant: offset, terms };
}

export function minus(a: Expression, b: Expression): Expression {
  return sum([a, scaleBy(b, ONE.neg())]);
}

export function evaluate({ constant: offset, terms }: Expression, solution: Solution): Fraction {
  return [...terms].reduce((value, [name, each]) => value.add(each.mul(solution.get(name) ?? ZERO)), offset);
}

export class Formula {
  readonly unknowns: string[] = [];
  readonly clauses: Inequality[][] = [];
  /** The differences that some clause of one inequality keeps at 0 or above. */
  private readonly nonNegative = new Set<string>();

  /** Declares an unknown. A number is added to its name to make that unique. */
  unknown(name: string): Expression {
    const unique = `${name}.${this.unknowns.length}`;
    this.unknowns.push(unique);
    return { constant: ZERO, terms: new Map([[unique, ONE]]) };
  }

  /** Requires one of these. Those that plainly hold or fail are settled here. */
  require(...options: Inequality[]): void {
    if (options.some(([a, b]) => this.implies(a, b))) return;
    const open = options.filter(([a, b]) => !isConstant(minus(b, a)));
    if (open.length === 1) this.nonNegative.add(keyOf(minus(open[0][1], open[0][0])));
    this.clauses.push(open);
  }

  /** Whether `a ≤ b` has been required, or follows from the signs of the terms. If not, it may still hold. */
  implies(a: Expression, b: Expression): boolean {
    const difference = minus(b, a);
    const isNonNegative = ([name, coefficient]: [string, Fraction]): boolean =>
      coefficient.gt(ZERO) && this.nonNegative.has(keyOf({ constant: ZERO, terms: new Map([[name, ONE]]) }));
    return (
      (difference.constant.gte(ZERO) && [...difference.terms].every(isNonNegative)) ||
      this.nonNegative.has(keyOf(difference))
    );
  }

  /** The polyhedron that a solution lies in: of each clause, an inequality that it meets. */
  around(solution: Solution): Pick<Formula, "unknowns" | "clauses"> {
    const holds = ([a, b]: Inequality): boolean => evaluate(a, solution).lte(evaluate(b, solution));
    return { ...this, clauses: this.clauses.map((options) => options.filter(holds).slice(0, 1)) };
  }
}

/** Positive multiples of an expression have the same key. */
function keyOf({ constant: offset, terms }: Expression): string {
  const sorted = [...terms].sort(([a], [b]) => (a < b ? -1 : 1));
  const size = sorted[0]?.[1].abs() ?? ONE;
  return [["", offset] as const, ...sorted]
    .map(([name, each]) => `${name} ${each.div(size).toFraction()}`)
    .join();
}
