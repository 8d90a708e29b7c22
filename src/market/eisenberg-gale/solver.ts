/**
 * The Eisenberg-Gale program (1959), with capped demands. With `U[i] = Σ over m of v[i][m] · (past[i][m] + a[i][m])`:
 *
 *     maximise Σ w[i] log U[i]    subject to    Σ over i of a[i][m] ≤ budget[m],    0 ≤ a[i][m] ≤ x[i][m]
 *
 * Its KKT conditions give each resource a price p[m] ≥ 0, which is 0 unless the resource runs out, such that
 *
 *     w[i] v[i][m] / U[i] > p[m]  →  a[i][m] = x[i][m]        w[i] v[i][m] / U[i] < p[m]  →  a[i][m] = 0
 *
 * So a partly served request has `w[i] v[i][m] / U[i] = p[m]`. Take those requests as edges between agents and resources.
 * Round any cycle, amounts can be shifted without changing a total or a utility, until some request is empty or full.
 * So some optimum has no cycle: its partly served requests form a forest. Within a tree the equalities fix every
 * price and utility up to one factor, which the budgets then fix.
 *
 * `Simplex` pivots from forest to forest, as the network simplex method does. Two agents have a closed form.
 */

import { largest, type Matrix } from "../../support/arrays.js";
import type { Problem } from "../problem.js";
import { PairSolver } from "./pair.js";
import { Simplex } from "./simplex.js";

/** It is exact. Nothing carries over between solves, and none allocates memory. */
export class EisenbergGaleSolver {
  private readonly pair?: PairSolver;
  private simplex?: Simplex;
  private isPaired = false;
  private readonly weights: Float64Array;

  constructor(
    private readonly agents: number,
    private readonly resources: number,
    weights?: number[],
  ) {
    const heaviest = largest(weights ?? []);
    this.weights = new Float64Array(agents).map((_, i) => (weights ? weights[i] / heaviest : 1));
    this.pair = agents === 2 ? new PairSolver(resources, this.weights) : undefined;
  }

  /** The answer is overwritten by the next call. */
  solve(problem: Problem): Matrix {
    const allocation = this.pair?.solve(problem);
    this.isPaired = allocation !== undefined;
    if (allocation) return allocation;
    this.simplex ??= new Simplex(this.agents, this.resources, this.weights);
    return this.simplex.solve(problem);
  }

  /** After `solve`: for each agent i, `Π over j ≠ i of (U[j] / U_without_i[j])^(w[j] / w[i])`. */
  externalities(ratios: Float64Array): void {
    if (this.isPaired) this.pair?.externalities(ratios);
    else this.simplex?.externalities(ratios);
  }
}
