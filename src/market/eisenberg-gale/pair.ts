import { type Matrix, zeros } from "../../support/arrays.js";
import { RATIO_TIE } from "../../support/tolerances.js";
import type { Problem } from "../problem.js";

/**
 * PF for two agents, in closed form. Each is sure of what the other does not ask for. The disputed rest goes to
 * agent 0 in order of `v[0][m] / v[1][m]`, for as long as that raises the weighted product of utilities.
 */
export class PairSolver {
  private readonly allocation: Matrix;
  /** By resource. */
  private readonly disputed: Float64Array;
  private readonly ratio: Float64Array;
  /** The disputed resources in order, and what agent 1 would make of all that come later. */
  private readonly order: Int32Array;
  private readonly later: Float64Array;
  /** By agent: its utility with the other there, and alone. */
  private readonly together = new Float64Array(2);
  private readonly alone = new Float64Array(2);

  constructor(
    private readonly resources: number,
    private readonly weights: Float64Array,
  ) {
    this.allocation = zeros(2, resources);
    this.disputed = new Float64Array(resources);
    this.ratio = new Float64Array(resources);
    this.order = new Int32Array(resources);
    this.later = new Float64Array(resources);
  }

  /** Undefined if the answer may not be unique. */
  solve(problem: Problem): Matrix | undefined {
    const { allocation, disputed, ratio, order, later, together, weights } = this;
    const count = this.giveUndisputed(problem);
    const first = problem.valuations[0];
    const second = problem.valuations[1];
    for (let place = count - 1, worth = 0; place >= 0; place--) {
      const m = order[place];
      if (place > 0 && ratio[order[place - 1]] < ratio[m] * (1 + RATIO_TIE)) return undefined;
      later[place] = worth;
      worth += second[m] * disputed[m];
    }
    for (let place = 0; place < count; place++) {
      const m = order[place];
      // Agent 0 takes z where (u[0] / v[0][m] + z) / w[0] = (u[1] / v[1][m] + disputed − z) / w[1].
      const lead =
        (weights[1] * together[0]) / first[m] - (weights[0] * (together[1] + later[place])) / second[m];
      const taken = Math.min(
        Math.max((weights[0] * disputed[m] - lead) / (weights[0] + weights[1]), 0),
        disputed[m],
      );
      allocation[0][m] = Math.min(allocation[0][m] + taken, problem.demands[0][m]);
      allocation[1][m] = Math.min(allocation[1][m] + (disputed[m] - taken), problem.demands[1][m]);
      together[0] += first[m] * taken;
      together[1] += second[m] * (disputed[m] - taken);
    }
    return allocation;
  }

  externalities(ratios: Float64Array): void {
    const { together, alone, weights } = this;
    for (let i = 0; i < 2; i++)
      ratios[1 - i] =
        together[i] > 0 ? power(Math.min(together[i] / alone[i], 1), weights[i] / weights[1 - i]) : 1;
  }

  /** Also puts the disputed resources in order, and returns their number. */
  private giveUndisputed({ valuations, demands, budget, past }: Problem): number {
    const { allocation, disputed, ratio, order, together, alone } = this;
    const first = valuations[0];
    const second = valuations[1];
    let count = 0;
    together[0] = together[1] = alone[0] = alone[1] = 0;
    for (let m = 0; m < this.resources; m++) {
      const asked0 = first[m] > 0 ? Math.min(demands[0][m], budget[m]) : 0;
      const asked1 = second[m] > 0 ? Math.min(demands[1][m], budget[m]) : 0;
      // In this order a small request keeps its digits beside one for the whole budget.
      const excess = Math.min(asked0, asked1) - (budget[m] - Math.max(asked0, asked1));
      const sure0 = excess > 0 ? budget[m] - asked1 : asked0;
      const sure1 = excess > 0 ? budget[m] - asked0 : asked1;
      allocation[0][m] = sure0;
      allocation[1][m] = sure1;
      together[0] += first[m] * (past[0][m] + sure0);
      together[1] += second[m] * (past[1][m] + sure1);
      alone[0] += first[m] * (past[0][m] + asked0);
      alone[1] += second[m] * (past[1][m] + asked1);
      if (excess <= 0) continue;
      disputed[m] = excess;
      ratio[m] = first[m] / second[m];
      let place = count++;
      for (; place > 0 && ratio[order[place - 1]] < ratio[m]; place--) order[place] = order[place - 1];
      order[place] = m;
    }
    return count;
  }
}

/** Equal weights give an exponent of 1, for which a power would be needlessly slow. */
export function power(base: number, exponent: number): number {
  return exponent === 1 ? base : base ** exponent;
}
