/**
 * A mixed-integer linear program under construction. A condition on a binary b becomes one row,
 *
 *     b = 1 → e ≤ 0        as        e ≤ M · (1 − b)
 *
 * where M is the largest value of e that the ranges of its parts allow. No M is ever guessed.
 *
 * Each variable also says what it is in a `Sample`, which is a real play. So a real play can be put into every row,
 * without the solver, to check that the program does not exclude it.
 */

import { largest, type Range } from "../../../support/arrays.js";
import { NEGLIGIBLE } from "../../../support/tolerances.js";
import {
  constant,
  directionOf,
  evaluate,
  type Linear,
  minus,
  ONE,
  scaleBy,
  scaledRange,
  total,
  ZERO,
} from "./linear.js";

/** A variable's value in a sample, given the values of expressions in earlier variables. */
type Meaning<Sample> = (of: (expression: Linear) => number, sample: Sample) => number;

export interface Variable {
  range: Range;
  isBinary: boolean;
}

/** `expression ≤ 0`, or `expression = 0`. */
export interface Row {
  expression: Linear;
  isEquality: boolean;
}

export interface Constraints {
  variables: Variable[];
  rows: Row[];
}

export class Program<Sample> implements Constraints {
  readonly variables: (Variable & { meaning: Meaning<Sample> })[] = [];
  readonly rows: Row[] = [];
  /** By direction: the range of an expression's terms, over the coefficient of the first. */
  private readonly knownRanges = new Map<string, Range>();
  /** The truthful and the lying episode share whatever they work out from the same expression. */
  private readonly indicators = new Map<string, Linear>();
  private readonly zeroing = new Map<string, Linear>();
  private readonly positiveParts = new Map<string, Linear>();

  /** Adds a variable, or gives a constant if the range leaves no choice. */
  variable(range: Range, meaning: Meaning<Sample>, isBinary = false): Linear {
    if (range[1] - range[0] <= NEGLIGIBLE) return constant(range[0]);
    const index = this.variables.push({ range, isBinary, meaning }) - 1;
    return { constant: 0, terms: new Map([[index, 1]]), range };
  }

  /** A variable in place of a long expression, which keeps later rows short. */
  named(expression: Linear): Linear {
    if (expression.terms.size <= 2) return this.tightened(expression);
    const name = this.variable(this.rangeOf(expression), (of) => of(expression));
    if (name.terms.size > 0) this.rows.push({ expression: minus(name, expression), isEquality: true });
    return name;
  }

  /** Requires `a ≤ b`. */
  atMost(a: Linear, b: Linear): void {
    const excess = minus(a, b);
    if (this.rangeByTerms(excess)[1] > NEGLIGIBLE) this.rows.push({ expression: excess, isEquality: false });
    this.know(excess, [-Infinity, 0]);
  }

  /** Requires `a ≤ b` where the binary `condition` is 1. Elsewhere `a − b` is known to be at most `most`. */
  atMostIf(condition: Linear, a: Linear, b: Linear, most = Infinity): void {
    if (condition.range[1] === 0) return;
    const excess = minus(a, b);
    const bigM = Math.max(Math.min(this.rangeOf(excess)[1], most), 0);
    this.atMost(excess, scaleBy(minus(ONE, condition), bigM));
  }

  /** A binary that can be 1 only where `slack`, which is never negative, is 0. In a sample it is then 1. */
  isZero(slack: Linear): Linear {
    const [low, high] = this.rangeOf(slack);
    if (high <= NEGLIGIBLE) return ONE;
    if (low > NEGLIGIBLE) return ZERO;
    const { key } = rayOf(slack);
    let binary = this.indicators.get(key);
    if (!binary) {
      binary = this.variable([0, 1], (of) => Number(of(slack) <= NEGLIGIBLE), true);
      this.atMostIf(binary, slack, ZERO);
      this.indicators.set(key, binary);
    }
    return binary;
  }

  /** A binary that the program already has, and that makes `slack` 0 where it is 1; or else the constant 0. */
  whereZero(slack: Linear): Linear {
    const { key } = rayOf(slack);
    return this.indicators.get(key) ?? this.zeroing.get(key) ?? ZERO;
  }

  /** Requires one of some slacks, which are never negative, to be 0. */
  someZero(slacks: Linear[]): void {
    this.atMost(ONE, total(slacks.map((slack) => this.isZero(slack))));
  }

  /** `max(expression, 0)`. */
  positivePart(expression: Linear): Linear {
    const [low, high] = this.rangeOf(expression);
    if (high <= NEGLIGIBLE) return ZERO;
    if (low >= -NEGLIGIBLE) return { ...expression, range: [Math.max(low, 0), high] };
    const { key, length } = rayOf(expression);
    const known = this.positiveParts.get(key);
    if (known) return scaleBy(known, length);
    const part = this.variable([0, high], (of) => Math.max(of(expression), 0));
    this.atMost(expression, part);
    this.know(minus(part, expression), [0, -low]);
    const isPositive = minus(ONE, this.isZero(part));
    this.atMostIf(isPositive, part, expression);
    this.zeroing.set(rayOf(minus(part, expression)).key, isPositive);
    this.positiveParts.set(key, scaleBy(part, 1 / length));
    return part;
  }

  /** Records a range that holds in every real play. It adds no row, and makes later big-Ms smaller. */
  know(expression: Linear, [low, high]: Range): void {
    const { key, factor } = directionOf(expression);
    const range = scaledRange([low - expression.constant, high - expression.constant], 1 / factor);
    this.knownRanges.set(key, intersection(range, this.knownRanges.get(key) ?? range));
  }

  rangeOf(expression: Linear): Range {
    if (expression.terms.size === 0) return [expression.constant, expression.constant];
    const { key, factor } = directionOf(expression);
    const [low, high] = scaledRange(this.knownRanges.get(key) ?? [-Infinity, Infinity], factor);
    const known: Range = [low + expression.constant, high + expression.constant];
    return intersection(intersection(expression.range, known), this.rangeByTerms(expression));
  }

  /** The same expression, carrying the narrowest range known. */
  tightened(expression: Linear): Linear {
    return { ...expression, range: this.rangeOf(expression) };
  }

  /** Every variable's value in a sample, and the most by which those break a bound or a row. */
  substitute(sample: Sample): { values: number[]; violation: number } {
    const values: number[] = [];
    const of = (expression: Linear): number => evaluate(expression, values);
    for (const { meaning } of this.variables) values.push(meaning(of, sample));
    const violations = [
      ...this.variables.map(({ range: [low, high] }, k) => Math.max(low - values[k], values[k] - high)),
      ...this.rows.map(({ expression, isEquality }) =>
        isEquality ? Math.abs(of(expression)) : of(expression),
      ),
    ];
    return { values, violation: largest(violations) };
  }

  /** The linear program that is left when every binary has its value in a solution. */
  withBinariesOf(solution: ArrayLike<number>): Constraints {
    const variables = this.variables.map(({ range, isBinary }, k): Variable => {
      const value = Math.round(solution[k]);
      return { range: isBinary ? [value, value] : range, isBinary };
    });
    return { variables, rows: this.rows };
  }

  private rangeByTerms({ constant: offset, terms }: Linear): Range {
    let [low, high] = [offset, offset];
    for (const [variable, coefficient] of terms) {
      const range = scaledRange(this.variables[variable].range, coefficient);
      [low, high] = [low + range[0], high + range[1]];
    }
    return [low, high];
  }
}

function intersection(a: Range, b: Range): Range {
  return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
}

/** Positive multiples of an expression have the same `key`, and differ in `length`. */
function rayOf(expression: Linear): { key: string; length: number } {
  const { key, factor } = directionOf(expression);
  const length = Math.abs(factor);
  return { key: `${factor > 0} ${key} ${Number((expression.constant / length).toFixed(13))}`, length };
}
