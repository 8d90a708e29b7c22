import { type Matrix, zeros } from "../../support/arrays.js";
import { BALANCED, MISPRICED, PRICE_TIE } from "../../support/tolerances.js";
import { type Problem, trimToBudget } from "../problem.js";
import { Basis, CLOSED, EMPTY, FULL, PARTIAL } from "./basis.js";
import { power } from "./pair.js";
import { NONE } from "./pools.js";
import { Start } from "./start.js";
import { TieBreaker } from "./ties.js";

const UNSETTLED =
  "the PF solver did not converge. That happens when one budget is worth under about 1e-15 of another to an agent, " +
  "so check that the valuations are in the budgets' units";

/**
 * PF for any number of agents, by an active-set method. The optimum has a price for each resource: requests with
 * `w · v / utility` above it are served whole, and those below it not at all. The solver pivots on any request that
 * breaks this rule until none does.
 */
export class Simplex {
  private readonly basis: Basis;
  private readonly start: Start;
  private readonly ties: TieBreaker;
  private readonly amounts: Float64Array;
  private readonly allocation: Matrix;
  private readonly utilities: Float64Array;
  private contested = false;
  private tied = false;

  constructor(
    private readonly agents: number,
    private readonly resources: number,
    weights: Float64Array,
  ) {
    this.basis = new Basis(agents, resources, weights);
    this.start = new Start(this.basis, agents, resources);
    this.ties = new TieBreaker(this.basis, agents, resources);
    this.amounts = new Float64Array(agents * resources);
    this.allocation = zeros(agents, resources);
    this.utilities = new Float64Array(agents);
  }

  solve(problem: Problem): Matrix {
    const { basis, amounts, allocation, resources } = this;
    this.contested = this.start.load(problem, amounts);
    if (this.contested) {
      basis.settle(0);
      this.optimise();
      basis.readPartial(amounts);
      for (let request = 0; request < amounts.length; request++) {
        const most = basis.demand[request];
        amounts[request] =
          basis.status[request] === FULL ? most : Math.min(Math.max(amounts[request], 0), most);
      }
      if (this.tied) this.ties.spread(amounts, PRICE_TIE);
      for (let m = 0; m < resources; m++) this.absorbRounding(m, problem.budget[m]);
    }
    for (let i = 0; i < this.agents; i++) {
      for (let m = 0; m < resources; m++) allocation[i][m] = amounts[i * resources + m];
    }
    return trimToBudget(allocation, problem.budget);
  }

  /** Each agent's absence starts from the optimum with everyone, which is a few pivots away. */
  externalities(ratios: Float64Array): void {
    const { basis, agents, utilities } = this;
    for (let i = 0; i < agents; i++) ratios[i] = 1;
    if (!this.contested) return;
    for (let i = 0; i < agents; i++) utilities[i] = basis.potential(i);
    basis.workspace.save();
    for (let i = 0; i < agents; i++) {
      if (!this.competes(i)) continue;
      basis.dismiss(i);
      this.optimise();
      let ratio = 1;
      for (let j = 0; j < agents; j++)
        if (j !== i && utilities[j] > 0)
          ratio *= power(utilities[j] / basis.potential(j), basis.weight[j] / basis.weight[i]);
      ratios[i] = Math.min(ratio, 1);
      basis.workspace.restore();
    }
  }

  /** Beside a large past, amounts lose digits. Partly served requests take up the difference at the least cost. */
  private absorbRounding(m: number, budget: number): void {
    const { amounts, resources } = this;
    const { demand, status } = this.basis;
    let excess = -budget;
    for (let request = m; request < amounts.length; request += resources) excess += amounts[request];
    for (
      let request = m;
      request < amounts.length && Math.abs(excess) > BALANCED * budget;
      request += resources
    ) {
      if (status[request] !== PARTIAL) continue;
      const amount = Math.min(Math.max(amounts[request] - excess, 0), demand[request]);
      excess += amount - amounts[request];
      amounts[request] = amount;
    }
  }

  private competes(agent: number): boolean {
    for (let request = agent * this.resources; request < (agent + 1) * this.resources; request++) {
      if (this.basis.status[request] !== CLOSED && this.amounts[request] > 0) return true;
    }
    return false;
  }

  private optimise(): void {
    const { basis, agents } = this;
    let pivotsLeft = 1000 + 200 * agents * this.resources;
    this.tied = false;
    for (let agent = Math.max(basis.leaver, 0), content = 0; content < agents; ) {
      const m = this.mostMispriced(agent);
      if (m === NONE) {
        content++;
        if (++agent === agents) agent = 0;
        continue;
      }
      if (--pivotsLeft < 0) throw new Error(UNSETTLED);
      basis.pivot(agent, m);
      content = 0;
      this.tied = false;
    }
  }

  /** The resource on which the agent's request is furthest from the price rule, or NONE. Notes ties in passing. */
  private mostMispriced(agent: number): number {
    const { basis, resources } = this;
    const { valuation, status, level } = basis;
    let bestEmpty = -Infinity;
    let worstFull = Infinity;
    let wanted = NONE;
    let unwanted = NONE;
    for (let m = 0, request = agent * resources; m < resources; m++, request++) {
      const worth = valuation[request] * level[m];
      if (status[request] === EMPTY && worth > bestEmpty) {
        bestEmpty = worth;
        wanted = m;
      } else if (status[request] === FULL && worth < worstFull) {
        worstFull = worth;
        unwanted = m;
      }
    }
    if (agent === basis.leaver) bestEmpty = -Infinity;
    const utility = basis.potential(agent);
    const error = Math.max(bestEmpty - utility, utility - worstFull);
    if (error > MISPRICED * Math.abs(utility)) return bestEmpty - utility >= error ? wanted : unwanted;
    if (error > -PRICE_TIE * utility) this.tied = true;
    return NONE;
  }
}
