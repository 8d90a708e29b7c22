// The truthful and the lying episode as a formula, with the liars' utility in each.

import type Fraction from "fraction.js";
import type { Instance } from "../../market/types.js";
import { type Matrix, times } from "../../support/arrays.js";
import type { Schedule } from "../model/algebra.js";
import { encodeEpisode } from "../model/episode.js";
import type { Scope } from "../model/family.js";
import { approximately, exactly, least, ONE, total } from "../model/rational.js";
import { fixedBox, type ValuationBox } from "../model/valuations.js";
import { FormulaAlgebra } from "./algebra.js";
import {
  constant,
  type Expression,
  evaluate,
  Formula,
  type Inequality,
  isConstant,
  NOTHING,
  type Solution,
  scaleBy,
  sum,
} from "./formula.js";

/** Two amounts' minimum, or something no higher. */
type Lower = (a: Expression, b: Expression) => Expression;

/** Plays with the instance's true valuations. Utilities are the liars' sum, round by round. */
export class Plays {
  readonly formula = new Formula();
  private readonly algebra: FormulaAlgebra;

  constructor(
    private readonly scope: Scope,
    private readonly instance: Instance,
  ) {
    this.algebra = new FormulaAlgebra(this.formula, scope.game.mechanism.market);
  }

  allocations(
    reports: Schedule<Expression>,
    box: ValuationBox = fixedBox(this.instance),
  ): Schedule<Expression> {
    return encodeEpisode(this.algebra, this.scope.game.mechanism, reports, box);
  }

  truth(needs: Schedule<Expression>): Expression[] {
    return this.utilities(needs, this.allocations(needs), (a, b) => this.algebra.min(a, b));
  }

  /** A claim bounds the lie's utility from above, so what is of use need only be at most the need and the allocation. */
  lie(
    needs: Schedule<Expression>,
    box: ValuationBox,
  ): { reports: Schedule<Expression>; utilities: Expression[] } {
    const { formula, algebra, scope } = this;
    const reports = needs.map((round, t) =>
      round.map((column, m) =>
        column.map((need, i) => (scope.liars.includes(i) ? this.report(need, t, m, i) : need)),
      ),
    );
    const utilities = this.utilities(needs, this.allocations(reports, box), (a, b) => {
      if (formula.implies(a, b) || formula.implies(b, a)) return algebra.min(a, b);
      const used = formula.unknown("used");
      for (const most of [a, b]) formula.require([used, most]);
      return used;
    });
    return { reports, utilities };
  }

  /** No more than this can the liars get, since none gets more than it needs or than there is. */
  attainable(): Fraction {
    const { instance, algebra, scope } = this;
    const { demands, capacity, valuations } = instance;
    const most = (i: number, m: number): Fraction => {
      const stock = algebra.budget(m).constant;
      const needs = demands.map((round, t) =>
        least([exactly(round[i][m]), capacity ? exactly(capacity[t][m]) : stock]),
      );
      return least([total(needs), stock]);
    };
    return total(scope.liars.flatMap((i) => valuations[i].map((value, m) => exactly(value).mul(most(i, m)))));
  }

  private report(need: Expression, t: number, m: number, agent: number): Expression {
    const { formula } = this;
    const { about, direction, demand } = this.scope.game.rules.lies;
    const [low, high] = demand[m].map((end) => constant(exactly(end)));
    if (about === "valuations" || [low, high].every((end) => this.algebra.areEqual(end, need))) return need;
    const report = formula.unknown(`report_round${t}_agent${agent}_resource${m}`);
    const [under, over]: Inequality[] = [
      [report, need],
      [need, report],
    ];
    formula.require([NOTHING, report]);
    if (direction === "under") formula.require(under);
    if (direction === "over") formula.require(over);
    // The truth is allowed even where it lies outside the range of lies.
    const requireUnlessTrue = (bound: Inequality, isMetByTruth: boolean): void => {
      if (isMetByTruth) formula.require(bound);
      else for (const side of [under, over]) formula.require(bound, side);
    };
    requireUnlessTrue([low, report], formula.implies(low, need));
    requireUnlessTrue([report, high], formula.implies(need, high));
    return report;
  }

  /** Under Leontief utility with several resources, the needs must be known. */
  private utilities(
    needs: Schedule<Expression>,
    allocations: Schedule<Expression>,
    lower: Lower,
  ): Expression[] {
    const { instance, algebra, scope } = this;
    const usedOf = (need: Expression[], bundle: Expression[]): Expression[] => {
      if (instance.utility !== "leontief" || need.length === 1)
        return need.map((each, m) => lower(each, bundle[m]));
      if (!need.every(isConstant)) throw new Error("Leontief utility is not linear in unknown needs");
      const share = need
        .flatMap((each, m) => (each.constant.n === 0n ? [] : scaleBy(bundle[m], each.constant.inverse())))
        .reduce((lowest, covered) => lower(lowest, covered), constant(ONE));
      return need.map((each) => scaleBy(share, each.constant));
    };
    return needs.map((round, t) =>
      sum(
        scope.liars.flatMap((i) => {
          const [need, bundle] = [round, allocations[t]].map((columns) => columns.map((column) => column[i]));
          return usedOf(need, bundle).map((used, m) => algebra.scale(used, instance.valuations[i][m]));
        }),
      ),
    );
  }
}

/** From `[round][agent][resource]`. */
export function knownAmounts(rounds: Matrix[]): Schedule<Expression> {
  return rounds.map((rows) => times(rows[0].length, (m) => rows.map((row) => constant(exactly(row[m])))));
}

/** Indexed `[round][agent][resource]`, as doubles. */
export function amountsIn(schedule: Schedule<Expression>, solution: Solution = new Map()): Matrix[] {
  return schedule.map((round) =>
    round[0].map((_, i) => round.map((column) => approximately(evaluate(column[i], solution)))),
  );
}
