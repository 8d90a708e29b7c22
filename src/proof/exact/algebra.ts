// A mechanism's operations as clauses, with no big-M, range or tolerance. What is already known is worked out at once.

import type Fraction from "fraction.js";
import type { Market } from "../../market/types.js";
import type { Algebra, SymbolicProblem } from "../model/algebra.js";
import { exactly, greatest, least, ONE, total, ZERO } from "../model/rational.js";
import type { ValuationBox } from "../model/valuations.js";
import {
  constant,
  type Expression,
  type Formula,
  isConstant,
  minus,
  NOTHING,
  scaleBy,
  sum,
} from "./formula.js";

/** A longer expression is replaced by an unknown that equals it. */
const MOST_TERMS = 8;

export class FormulaAlgebra implements Algebra<Expression> {
  readonly zero = NOTHING;
  private readonly weights: Fraction[];

  constructor(
    private readonly formula: Formula,
    private readonly market: Market,
  ) {
    this.weights = market.weights.map(exactly);
  }

  /** The market's own sum of its capacities is rounded. */
  budget(m: number): Expression {
    const { capacity, budget } = this.market;
    return constant(total((capacity ?? [budget]).map((supply) => exactly(supply[m]))));
  }

  capacity(round: number, m: number): Expression {
    const { capacity, rounds } = this.market;
    return capacity ? constant(exactly(capacity[round][m])) : this.divide(this.budget(m), rounds);
  }

  sum(parts: Expression[]): Expression {
    return sum(parts);
  }

  subtract(a: Expression, b: Expression): Expression {
    return minus(a, b);
  }

  scale(a: Expression, factor: number): Expression {
    return scaleBy(a, exactly(factor));
  }

  divide(a: Expression, divisor: number): Expression {
    return scaleBy(a, exactly(divisor).inverse());
  }

  split(a: Expression): Expression[] {
    const all = total(this.weights);
    return this.weights.map((weight) => scaleBy(a, weight.div(all)));
  }

  min(a: Expression, b: Expression): Expression {
    const { formula } = this;
    if (formula.implies(a, b)) return a;
    if (formula.implies(b, a)) return b;
    const lower = formula.unknown("min");
    formula.require([lower, a]);
    formula.require([lower, b]);
    formula.require([a, lower], [b, lower]);
    if (formula.implies(NOTHING, a) && formula.implies(NOTHING, b)) formula.require([NOTHING, lower]);
    return lower;
  }

  max(a: Expression, b: Expression): Expression {
    return minus(sum([a, b]), this.min(a, b));
  }

  areEqual(a: Expression, b: Expression): boolean {
    return this.formula.implies(a, b) && this.formula.implies(b, a);
  }

  named(a: Expression): Expression {
    if (a.terms.size <= MOST_TERMS) return a;
    const name = this.formula.unknown("state");
    this.formula.require([name, a]);
    this.formula.require([a, name]);
    return name;
  }

  remainder(stock: Expression, spent: Expression): Expression {
    return this.named(minus(stock, spent));
  }

  fill(statedSupply: Expression, floors: Expression[], statedMost: Expression[]): Expression[] {
    const supply = this.max(statedSupply, NOTHING);
    const most = statedMost.map((each) => this.max(each, NOTHING));
    const amounts = this.amountsWithin(supply, most, floors);
    if (amounts !== most && !amounts.every(isConstant))
      this.shareAtLevel(supply, amounts, most, (i) =>
        scaleBy(sum([floors[i], amounts[i]]), this.weights[i].inverse()),
      );
    return amounts;
  }

  /** By the KKT conditions, each resource m is shared at a level, where agent i's height is `U[i] / (w[i] · v[i][m])`. */
  pf({ demands, budget, past }: SymbolicProblem<Expression>, box: ValuationBox): Expression[][] {
    const values = box.map(({ allowed }) => allowed.map(([, high]) => exactly(high)));
    const amounts = demands.map((most, m) => this.amountsWithin(budget[m], most));
    const utilities = values.map((row, i) =>
      sum(row.map((value, m) => scaleBy(sum([past[m][i], amounts[m][i]]), value))),
    );
    for (const [m, most] of demands.entries())
      if (amounts[m] !== most)
        this.shareAtLevel(budget[m], amounts[m], most, (i) =>
          scaleBy(utilities[i], this.weights[i].mul(values[i][m]).inverse()),
        );
    return amounts;
  }

  /** `most` itself if the supply plainly covers it, and a fill's result if all of its inputs are known. Otherwise unknowns. */
  private amountsWithin(supply: Expression, most: Expression[], floors?: Expression[]): Expression[] {
    if (this.formula.implies(sum(most), supply)) return most;
    const asks = most.map((each) => !this.formula.implies(each, NOTHING));
    const asked = floors?.map((floor, i) => (asks[i] ? floor : NOTHING));
    if (!asked || ![supply, ...asked, ...most].every(isConstant))
      return asks.map((doesAsk) => (doesAsk ? this.formula.unknown("amount") : NOTHING));
    const known = (parts: Expression[]): Fraction[] => parts.map((part) => part.constant);
    return waterFill(supply.constant, this.weights, known(asked), known(most)).map(constant);
  }

  /** An agent that is served stands no higher than the level. One that wants more stands no lower, and nothing is left. */
  private shareAtLevel(
    supply: Expression,
    amounts: Expression[],
    most: Expression[],
    heightOf: (agent: number) => Expression,
  ): void {
    const { formula } = this;
    const [level, given] = [formula.unknown("level"), sum(amounts)];
    formula.require([given, supply]);
    for (const [i, amount] of amounts.entries()) {
      if (isConstant(amount)) continue;
      const height = heightOf(i);
      formula.require([NOTHING, amount]);
      formula.require([amount, most[i]]);
      formula.require([amount, NOTHING], [height, level]);
      formula.require([most[i], amount], [level, height]);
      formula.require([most[i], amount], [supply, given]);
    }
  }
}

/** `clip(L · weight − floor, 0, most)` at the level L that hands out `supply`, which is less than all that is asked for. */
function waterFill(supply: Fraction, weights: Fraction[], floors: Fraction[], most: Fraction[]): Fraction[] {
  const amountsAt = (level: Fraction): Fraction[] =>
    weights.map((weight, i) => least([greatest([level.mul(weight).sub(floors[i]), ZERO]), most[i]]));
  const corners = weights
    .flatMap((weight, i) => [floors[i].div(weight), floors[i].add(most[i]).div(weight)])
    .sort((a, b) => a.compare(b));
  // The volume is linear between two corners, so bisection finds the pair around the level.
  let [low, high] = [0, corners.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (total(amountsAt(corners[middle])).lte(supply)) low = middle;
    else high = middle;
  }
  const [under, over] = [low, high].map((corner) => total(amountsAt(corners[corner])));
  const part = supply.sub(under).div(over.sub(under));
  return amountsAt(corners[low].mul(ONE.sub(part)).add(corners[high].mul(part)));
}
