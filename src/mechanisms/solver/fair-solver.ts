import type { Matrix } from "../../market/types.js";
import type { Problem } from "../define.js";
import { PairSolver } from "./pair.js";
import { Simplex } from "./simplex.js";

/** Maximises `Σ log(held[i] + v[i]·a[i])` exactly. Nothing carries over between solves, and none allocates memory. */
export class FairSolver {
  private readonly pair?: PairSolver;
  private simplex?: Simplex;
  private isPaired = false;

  constructor(
    private readonly agents: number,
    private readonly resources: number,
  ) {
    this.pair = agents === 2 ? new PairSolver(resources) : undefined;
  }

  /** The answer is overwritten by the next call. */
  solve(problem: Problem): Matrix {
    const allocation = this.pair?.solve(problem);
    this.isPaired = allocation !== undefined;
    if (allocation) return allocation;
    this.simplex ??= new Simplex(this.agents, this.resources);
    return this.simplex.solve(problem);
  }

  /** After `solve`: for each agent, the product over the others of their utility with it over that without it. */
  externalities(ratios: Float64Array): void {
    if (this.isPaired) this.pair?.externalities(ratios);
    else this.simplex?.externalities(ratios);
  }
}
