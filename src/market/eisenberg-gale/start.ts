import type { Problem } from "../problem.js";
import { type Basis, CLOSED, EMPTY, FULL } from "./basis.js";

/** Loads a problem into a basis, with a first allocation that is cheap to find and not far from the best. */
export class Start {
  /** By resource: the share of its demand that the budget covers, or 0 if it is not scarce. */
  private readonly coverage: Float64Array;
  /** By agent: a guess at its final utility. */
  private readonly guess: Float64Array;
  private readonly priority: Float64Array;
  private readonly queue: Int32Array;

  constructor(
    private readonly basis: Basis,
    private readonly agents: number,
    private readonly resources: number,
  ) {
    this.coverage = new Float64Array(resources);
    this.guess = new Float64Array(agents);
    this.priority = new Float64Array(agents);
    this.queue = new Int32Array(agents);
  }

  /** Writes the amounts of the closed requests, and returns whether any others are left to decide. */
  load({ valuations, demands, budget, past }: Problem, amounts: Float64Array): boolean {
    const { basis, agents, resources, coverage, guess } = this;
    const { valuation, demand, status, held, base, spare } = basis;
    basis.clear();
    for (let m = 0; m < resources; m++) coverage[m] = 0;
    for (let i = 0, request = 0; i < agents; i++) {
      const values = valuations[i];
      const asked = demands[i];
      const received = past[i];
      let utility = 0;
      for (let m = 0; m < resources; m++, request++) {
        valuation[request] = values[m];
        demand[request] = values[m] > 0 ? Math.min(asked[m], budget[m]) : 0;
        coverage[m] += demand[request];
        utility += values[m] * received[m];
      }
      held[i] = utility;
    }
    let contested = false;
    for (let m = 0; m < resources; m++) {
      spare[m] = budget[m];
      coverage[m] = coverage[m] > budget[m] ? budget[m] / coverage[m] : 0;
      if (coverage[m] > 0) contested = true;
    }
    for (let i = 0, request = 0; i < agents; i++) {
      let hoped = 0;
      for (let m = 0; m < resources; m++, request++) {
        const open = coverage[m] > 0 && demand[request] > 0;
        status[request] = open ? EMPTY : CLOSED;
        amounts[request] = open ? 0 : demand[request];
        if (open) hoped += valuation[request] * demand[request] * coverage[m];
        else held[i] += valuation[request] * demand[request];
      }
      base[i] = held[i];
      guess[i] = held[i] + hoped;
    }
    for (let m = 0; m < resources; m++) if (coverage[m] > 0) this.fill(m);
    return contested;
  }

  /** Serves requests whole in order of valuation / guessed utility, by selection rather than sorting. */
  private fill(m: number): void {
    const { basis, agents, resources, guess, priority, queue } = this;
    const { valuation, demand, status, spare } = basis;
    let end = 0;
    for (let i = 0, request = m; i < agents; i++, request += resources) {
      if (status[request] === CLOSED) continue;
      priority[i] = (basis.weight[i] * valuation[request]) / guess[i];
      guess[i] = Math.max(guess[i] - valuation[request] * demand[request] * this.coverage[m], 0);
      queue[end++] = i;
    }
    let start = 0;
    while (end - start > 1) {
      const split = this.partition(start, end);
      let asked = 0;
      for (let place = start; place < split; place++) asked += demand[queue[place] * resources + m];
      if (asked >= spare[m]) {
        end = split;
        continue;
      }
      spare[m] -= asked;
      for (; start < split; start++) {
        const i = queue[start];
        const worth = valuation[i * resources + m] * demand[i * resources + m];
        status[i * resources + m] = FULL;
        basis.base[i] += worth;
        guess[i] += worth;
      }
    }
    const last = queue[start];
    guess[last] += valuation[last * resources + m] * spare[m];
    basis.open(last, m, spare[m]);
  }

  /** Hoare's partition, higher priorities first. Neither side is empty. */
  private partition(start: number, end: number): number {
    const { queue, priority } = this;
    const pivot = priority[queue[(start + end - 1) >> 1]];
    for (let left = start, right = end - 1; ; left++, right--) {
      while (priority[queue[left]] > pivot) left++;
      while (priority[queue[right]] < pivot) right--;
      if (left >= right) return right + 1;
      const moved = queue[left];
      queue[left] = queue[right];
      queue[right] = moved;
    }
  }
}
