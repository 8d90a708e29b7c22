import type { Workspace } from "./workspace.js";

export const NONE = -1;

/**
 * Agents with exactly one partly served request, pooled by its resource. Each holds `weight · (level − floor)` of it, so a
 * whole pool moves with one number, and a pivot does not have to visit its members.
 */
export class Pools {
  /** By agent: the resource it is pooled on, or NONE. */
  readonly resource: Int32Array;
  /** By agent: the levels at which its request is empty and full. */
  readonly floor: Float64Array;
  readonly top: Float64Array;
  /** By resource. */
  readonly size: Int32Array;
  readonly weightSum: Float64Array;
  /** The sum of each member's floor times its weight. */
  readonly floorSum: Float64Array;
  readonly firstToEmpty: Int32Array;
  readonly firstToFill: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;

  constructor(
    workspace: Workspace,
    private readonly weight: Float64Array,
    resources: number,
  ) {
    const agents = weight.length;
    this.resource = workspace.integers(agents);
    this.floor = workspace.reals(agents);
    this.top = workspace.reals(agents);
    this.next = workspace.integers(agents);
    this.size = workspace.integers(resources);
    this.weightSum = workspace.reals(resources);
    this.floorSum = workspace.reals(resources);
    this.firstToEmpty = workspace.integers(resources);
    this.firstToFill = workspace.integers(resources);
    this.head = workspace.integers(resources);
  }

  clear(): void {
    for (let agent = 0; agent < this.resource.length; agent++) this.resource[agent] = NONE;
    for (let m = 0; m < this.head.length; m++) this.drain(m);
  }

  join(agent: number, m: number): void {
    const first = this.size[m]++ === 0;
    if (first || this.floor[agent] > this.floor[this.firstToEmpty[m]]) this.firstToEmpty[m] = agent;
    if (first || this.top[agent] < this.top[this.firstToFill[m]]) this.firstToFill[m] = agent;
    this.weightSum[m] += this.weight[agent];
    this.floorSum[m] += this.weight[agent] * this.floor[agent];
    this.resource[agent] = m;
    this.next[agent] = this.head[m];
    this.head[m] = agent;
  }

  /** Gathers the pool anew, since subtracting a large floor would leave its rounding behind. */
  leave(agent: number): void {
    const m = this.resource[agent];
    let member = this.head[m];
    this.drain(m);
    this.resource[agent] = NONE;
    while (member !== NONE) {
      const following = this.next[member];
      if (member !== agent) this.join(member, m);
      member = following;
    }
  }

  private drain(m: number): void {
    this.head[m] = NONE;
    this.size[m] = 0;
    this.weightSum[m] = 0;
    this.floorSum[m] = 0;
  }
}
