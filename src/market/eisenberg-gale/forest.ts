import type { Workspace } from "./workspace.js";

/**
 * The partly served requests of agents that are in no pool, as edges between agents and resources. Resource m is
 * node m, and agent i is node `resources + i`.
 *
 * At the best allocation that changes only these requests, every edge has `utility / weight = valuation · level`, where a
 * resource's level is 1 / its price. Each tree then has one unknown, and one equation fixes it: its agents share
 * its wealth by weight. Folding leaves into their parents solves all trees in one pass.
 */
export class Forest {
  /** By edge. */
  readonly agent: Int32Array;
  readonly resource: Int32Array;
  readonly valuation: Float64Array;
  readonly amount: Float64Array;
  /** By edge: where `solve` or `traceCycle` would move its amount. */
  readonly change: Float64Array;
  /** By node: its number of edges. */
  readonly degree: Int32Array;
  /** By node: an agent's utility over its weight, or a resource's level, as of the last `solve`. */
  readonly potential: Float64Array;
  /** By node, set by the caller before each `solve`: the weight of the agents that it stands for, and what they share. */
  readonly weight: Float64Array;
  readonly wealth: Float64Array;
  /** By node: the XOR of its edges, which names the edge once only one is left. */
  private readonly link: Int32Array;
  private readonly unfolded: Int32Array;
  private readonly order: Int32Array;
  private readonly count: Int32Array;
  private readonly resources: number;

  constructor(workspace: Workspace, agents: number, resources: number) {
    // Agents that join two resources have at most 2(M − 1) edges; a pivot and a leaving agent add three.
    const edges = 2 * resources + 2;
    const nodes = agents + resources;
    this.resources = resources;
    this.count = workspace.integers(1);
    this.agent = workspace.integers(edges);
    this.resource = workspace.integers(edges);
    this.valuation = workspace.reals(edges);
    this.amount = workspace.reals(edges);
    this.degree = workspace.integers(nodes);
    this.potential = workspace.reals(nodes);
    this.change = new Float64Array(edges);
    this.order = new Int32Array(edges);
    this.weight = new Float64Array(nodes);
    this.wealth = new Float64Array(nodes);
    this.link = new Int32Array(nodes);
    this.unfolded = new Int32Array(nodes);
  }

  get size(): number {
    return this.count[0];
  }

  clear(): void {
    while (this.size > 0) this.remove(this.size - 1);
  }

  /** Returns the new edge, whose valuation and amount the caller sets. */
  add(agent: number, m: number): number {
    const edge = this.count[0]++;
    this.agent[edge] = agent;
    this.resource[edge] = m;
    this.degree[m]++;
    this.degree[this.resources + agent]++;
    return edge;
  }

  /** The last edge takes the place of the removed one. */
  remove(edge: number): void {
    const last = --this.count[0];
    this.degree[this.resource[edge]]--;
    this.degree[this.resources + this.agent[edge]]--;
    this.agent[edge] = this.agent[last];
    this.resource[edge] = this.resource[last];
    this.valuation[edge] = this.valuation[last];
    this.amount[edge] = this.amount[last];
  }

  /** Sets every potential and change. Returns false, having set neither, if the edges hold a cycle. */
  solve(): boolean {
    const { agent, resource, resources, size, degree, unfolded, link, potential, weight, wealth } = this;
    for (let m = 0; m < resources; m++) {
      link[m] = 0;
      unfolded[m] = degree[m];
      if (degree[m] === 0) potential[m] = wealth[m] / weight[m];
    }
    for (let edge = 0; edge < size; edge++) link[resources + agent[edge]] = 0;
    for (let edge = 0; edge < size; edge++) {
      const node = resources + agent[edge];
      unfolded[node] = degree[node];
      link[node] ^= edge;
      link[resource[edge]] ^= edge;
    }
    let folded = 0;
    for (let edge = 0; edge < size; edge++) {
      folded = this.foldFrom(resource[edge], folded);
      folded = this.foldFrom(resources + agent[edge], folded);
    }
    if (folded < size) return false;
    while (folded > 0) this.unfold(this.order[--folded]);
    return true;
  }

  /**
   * After `solve` has met a cycle: sets the changes that go round it from the last edge, which changes by
   * `direction`. They keep every resource's total, and every utility but that of the last edge's agent.
   */
  traceCycle(direction: number): void {
    const { agent, resource, resources, valuation, change, link } = this;
    const first = this.size - 1;
    for (let edge = 0; edge < first; edge++) change[edge] = 0;
    change[first] = direction;
    for (let gaining = first; ; ) {
      const giving = link[resource[gaining]] ^ gaining;
      change[giving] = -change[gaining];
      gaining = link[resources + agent[giving]] ^ giving;
      if (gaining === first) return;
      change[gaining] = (-change[giving] * valuation[giving]) / valuation[gaining];
    }
  }

  private foldFrom(leaf: number, foldedBefore: number): number {
    const { resources, unfolded, link, weight, wealth } = this;
    let folded = foldedBefore;
    for (let node = leaf; unfolded[node] === 1; ) {
      const edge = link[node];
      const isResource = node < resources;
      const parent = isResource ? resources + this.agent[edge] : this.resource[edge];
      weight[parent] += weight[node];
      wealth[parent] += isResource
        ? wealth[node] * this.valuation[edge]
        : wealth[node] / this.valuation[edge];
      link[parent] ^= edge;
      unfolded[node] = 0;
      if (--unfolded[parent] === 0) this.potential[parent] = wealth[parent] / weight[parent];
      this.order[folded++] = node;
      node = parent;
    }
    return folded;
  }

  private unfold(node: number): void {
    const { resources, potential, weight, wealth } = this;
    const edge = this.link[node];
    const valuation = this.valuation[edge];
    if (node < resources) {
      potential[node] = potential[resources + this.agent[edge]] / valuation;
      this.change[edge] = wealth[node] - weight[node] * potential[node] - this.amount[edge];
    } else {
      potential[node] = potential[this.resource[edge]] * valuation;
      this.change[edge] = (weight[node] * potential[node] - wealth[node]) / valuation - this.amount[edge];
    }
  }
}
