import { DOUBLE } from "../../support/arrays.js";
import { Forest } from "./forest.js";
import { NONE, Pools } from "./pools.js";
import { Workspace } from "./workspace.js";

/** How far a request is served. A closed one is out of play: it is worthless, or its resource is not scarce. */
export const CLOSED = 0;
export const EMPTY = 1;
export const PARTIAL = 2;
export const FULL = 3;

/** The weight of a leaving agent's logarithm: too small to show in a double, yet safe to divide by. */
const WEIGHTLESS = 1e-40;

/**
 * A feasible allocation whose partly served requests form a forest, as in the network simplex method. Every scarce
 * resource keeps at least one of them, which gives it a price. Request (i, m) has the index `i · resources + m`.
 */
export class Basis {
  /** By request. */
  readonly valuation: Float64Array;
  readonly demand: Float64Array;
  readonly status: Int32Array;
  /** By agent: its utility from the past and from resources that are not scarce. */
  readonly held: Float64Array;
  /** By agent: that, and its fully served requests. */
  readonly base: Float64Array;
  /** By resource: the budget less its fully served requests. */
  readonly spare: Float64Array;
  /** By resource: 1 / price. */
  readonly level: Float64Array;
  readonly workspace: Workspace;
  leaver = NONE;
  private endowment = DOUBLE;
  private readonly pools: Pools;
  private readonly forest: Forest;
  private readonly resources: number;
  /** The outcome of a ratio test: how far the move goes, and the request that stops it. */
  private step = DOUBLE;
  private blockingEdge = NONE;
  private blockingMember = NONE;
  private blockedAt = EMPTY;

  constructor(
    agents: number,
    resources: number,
    readonly weight: Float64Array,
  ) {
    const workspace = new Workspace(Math.ceil((agents * resources) / 2) + 6 * agents + 14 * resources + 12);
    this.workspace = workspace;
    this.resources = resources;
    this.valuation = new Float64Array(agents * resources);
    this.demand = new Float64Array(agents * resources);
    this.held = new Float64Array(agents);
    this.status = workspace.integers(agents * resources);
    this.base = workspace.reals(agents);
    this.spare = workspace.reals(resources);
    this.level = workspace.reals(resources);
    this.pools = new Pools(workspace, weight, resources);
    this.forest = new Forest(workspace, agents, resources);
  }

  clear(): void {
    this.leaver = NONE;
    this.pools.clear();
    this.forest.clear();
  }

  /** The agent's utility over its weight. A request is worth serving while `valuation · level` is above this. */
  potential(agent: number): number {
    const m = this.pools.resource[agent];
    if (m !== NONE) return this.valuation[agent * this.resources + m] * this.level[m];
    if (this.forest.degree[this.resources + agent] > 0) return this.forest.potential[this.resources + agent];
    return agent === this.leaver ? this.endowment / WEIGHTLESS : this.base[agent] / this.weight[agent];
  }

  /** Writes the amounts of the partly served requests. */
  readPartial(amounts: Float64Array): void {
    const { pools, forest, resources } = this;
    for (let agent = 0; agent < this.base.length; agent++) {
      const m = pools.resource[agent];
      if (m !== NONE)
        amounts[agent * resources + m] = this.weight[agent] * (this.level[m] - pools.floor[agent]);
    }
    for (let edge = 0; edge < forest.size; edge++) {
      amounts[forest.agent[edge] * resources + forest.resource[edge]] = forest.amount[edge];
    }
  }

  /** Makes a request partly served. */
  open(agent: number, m: number, amount: number): void {
    const request = agent * this.resources + m;
    const edge = this.forest.add(agent, m);
    this.forest.valuation[edge] = this.valuation[request];
    this.forest.amount[edge] = amount;
    this.status[request] = PARTIAL;
  }

  /** Lets an empty or full request move, and goes to the best allocation that the partly served ones allow. */
  pivot(agent: number, m: number): void {
    const request = agent * this.resources + m;
    const wasFull = this.status[request] === FULL;
    this.unpool(agent);
    this.open(agent, m, wasFull ? this.demand[request] : 0);
    if (wasFull) {
      this.spare[m] += this.demand[request];
      this.rebase(agent);
    }
    this.settle(wasFull ? -1 : 1);
  }

  /** Stops counting an agent, so that pivots pass what it holds to the others. */
  dismiss(agent: number): void {
    // With wealth but no weight, its best amounts are below 0, so they reach 0 rather than hover by it.
    this.endowment = this.weight[agent] * this.potential(agent);
    this.leaver = agent;
    this.unpool(agent);
    this.settle(0);
  }

  /** Moves toward the forest's optimum, fixing each request that meets a bound on the way, until it is reached. */
  settle(direction: number): void {
    do {
      this.blockingEdge = this.blockingMember = NONE;
      if (this.solveForest()) {
        this.step = 1;
        this.testEdges();
        this.movePools();
      } else {
        this.step = Infinity;
        this.forest.traceCycle(direction);
        this.testEdges();
      }
      const { amount, change, size } = this.forest;
      for (let edge = 0; edge < size; edge++) amount[edge] += this.step * change[edge];
    } while (this.fixBlocker());
    this.poolLeaves();
  }

  private solveForest(): boolean {
    const { forest, pools, resources } = this;
    for (let m = 0; m < resources; m++) {
      forest.weight[m] = pools.weightSum[m];
      forest.wealth[m] = this.spare[m] + pools.floorSum[m];
    }
    for (let edge = 0; edge < forest.size; edge++) {
      const agent = forest.agent[edge];
      forest.weight[resources + agent] = agent === this.leaver ? WEIGHTLESS : this.weight[agent];
      forest.wealth[resources + agent] = this.base[agent] + (agent === this.leaver ? this.endowment : 0);
    }
    return forest.solve();
  }

  /** A resource's only partly served request cannot move, whatever rounding says. */
  private isShared(m: number): boolean {
    return this.forest.degree[m] + this.pools.size[m] > 1;
  }

  private testEdges(): void {
    const { agent, resource, amount, change, size } = this.forest;
    for (let edge = 0; edge < size; edge++) {
      const rising = change[edge] > 0;
      const room = rising
        ? this.demand[agent[edge] * this.resources + resource[edge]] - amount[edge]
        : amount[edge];
      const speed = Math.abs(change[edge]);
      if (speed > 0 && room < this.step * speed && this.isShared(resource[edge])) {
        this.step = Math.max(room / speed, 0);
        this.blockingEdge = edge;
        this.blockedAt = rising ? FULL : EMPTY;
      }
    }
  }

  private movePools(): void {
    const { pools, level, resources } = this;
    const target = this.forest.potential;
    for (let m = 0; m < resources; m++) {
      if (pools.size[m] === 0) continue;
      const rising = target[m] > level[m];
      const member = rising ? pools.firstToFill[m] : pools.firstToEmpty[m];
      const room = rising ? pools.top[member] - level[m] : level[m] - pools.floor[member];
      const speed = Math.abs(target[m] - level[m]);
      if (speed > 0 && room < this.step * speed && this.isShared(m)) {
        this.step = Math.max(room / speed, 0);
        this.blockingMember = member;
        this.blockedAt = rising ? FULL : EMPTY;
      }
    }
    for (let m = 0; m < resources; m++) {
      const arrives = this.step === 1 || pools.size[m] === 0;
      level[m] = arrives ? target[m] : level[m] + this.step * (target[m] - level[m]);
    }
  }

  private fixBlocker(): boolean {
    const { forest, pools, blockingEdge, blockingMember } = this;
    if (blockingMember !== NONE) {
      this.fix(blockingMember, pools.resource[blockingMember]);
      pools.leave(blockingMember);
    } else if (blockingEdge !== NONE) {
      this.fix(forest.agent[blockingEdge], forest.resource[blockingEdge]);
      forest.remove(blockingEdge);
    } else return false;
    return true;
  }

  private fix(agent: number, m: number): void {
    const request = agent * this.resources + m;
    this.status[request] = this.blockedAt;
    if (this.blockedAt === EMPTY) return;
    this.spare[m] -= this.demand[request];
    this.base[agent] += this.valuation[request] * this.demand[request];
  }

  /** Adds up afresh, since subtracting a large request would leave its rounding behind. */
  private rebase(agent: number): void {
    let base = this.held[agent];
    for (let request = agent * this.resources; request < (agent + 1) * this.resources; request++) {
      if (this.status[request] === FULL) base += this.valuation[request] * this.demand[request];
    }
    this.base[agent] = base;
  }

  private poolLeaves(): void {
    const { forest, pools, resources } = this;
    for (let edge = forest.size - 1; edge >= 0; edge--) {
      const agent = forest.agent[edge];
      if (forest.degree[resources + agent] > 1 || agent === this.leaver) continue;
      const m = forest.resource[edge];
      pools.floor[agent] = this.base[agent] / (forest.valuation[edge] * this.weight[agent]);
      pools.top[agent] = pools.floor[agent] + this.demand[agent * resources + m] / this.weight[agent];
      pools.join(agent, m);
      forest.remove(edge);
    }
  }

  private unpool(agent: number): void {
    const m = this.pools.resource[agent];
    if (m === NONE) return;
    this.open(agent, m, this.weight[agent] * (this.level[m] - this.pools.floor[agent]));
    this.pools.leave(agent);
  }
}
