import { factorise, substitute } from "../../support/linear-system.js";
import { ACCEPTABLE_IMBALANCE, BALANCED, LEAST_DAMPING } from "../../support/tolerances.js";
import { WaterFilling } from "../../support/water-filling.js";
import { type Basis, CLOSED } from "./basis.js";

const MOST_STEPS = 200;

/**
 * Chooses among equally good allocations. Requests whose worth equals their price can trade amounts without
 * changing any utility. The choice is the one with the least `Σ price · amount² / demand`: it is unique, takes no
 * notice of order or units, and serves tied requests in proportions as even as can be.
 *
 * There, request (i, m) is served in the proportion `clip(α[i] + γ[m], 0, 1)`. Given γ, each α is a water level,
 * and Newton's method finds the γ that balances every resource.
 */
export class TieBreaker {
  /** The tied requests of agents that have several, agent by agent; `ends` closes each agent's run. */
  private readonly request: Int32Array;
  private readonly resource: Int32Array;
  private readonly cost: Float64Array;
  private readonly proportion: Float64Array;
  private readonly ends: Int32Array;
  private readonly spending: Float64Array;
  private traders = 0;
  /** By resource, in money. */
  private readonly asked: Float64Array;
  private readonly supplied: Float64Array;
  private readonly shortfall: Float64Array;
  private readonly gamma: Float64Array;
  private readonly direction: Float64Array;
  private readonly hessian: Float64Array;
  private readonly filling: WaterFilling;

  constructor(
    private readonly basis: Basis,
    private readonly agents: number,
    private readonly resources: number,
  ) {
    this.request = new Int32Array(agents * resources);
    this.resource = new Int32Array(agents * resources);
    this.cost = new Float64Array(agents * resources);
    this.proportion = new Float64Array(agents * resources);
    this.ends = new Int32Array(agents);
    this.spending = new Float64Array(agents);
    this.asked = new Float64Array(resources);
    this.supplied = new Float64Array(resources);
    this.shortfall = new Float64Array(resources);
    this.gamma = new Float64Array(resources);
    this.direction = new Float64Array(resources);
    this.hessian = new Float64Array(resources * resources);
    this.filling = new WaterFilling(resources);
  }

  /** Rewrites optimal `amounts`. Worths within the relative `tolerance` of their price count as tied. */
  spread(amounts: Float64Array, tolerance: number): void {
    const count = this.gather(amounts, tolerance);
    if (this.traders < 2) return;
    this.serve(0);
    for (let step = 0; step < MOST_STEPS && this.imbalance() > BALANCED; step++) {
      this.aim();
      if (!this.advance()) break;
    }
    // Failing that, the amounts stay as they were: just as good, though no longer the even choice.
    if (!(this.imbalance() <= ACCEPTABLE_IMBALANCE)) return;
    for (let tie = 0; tie < count; tie++) {
      amounts[this.request[tie]] = this.proportion[tie] * this.basis.demand[this.request[tie]];
    }
  }

  private gather(amounts: Float64Array, tolerance: number): number {
    const { basis, resources, asked, supplied } = this;
    const { valuation, demand, status, level } = basis;
    for (let m = 0; m < resources; m++) asked[m] = supplied[m] = this.direction[m] = 0;
    this.traders = 0;
    let count = 0;
    for (let i = 0; i < this.agents; i++) {
      const utility = basis.potential(i);
      let end = count;
      for (let m = 0, request = i * resources; m < resources; m++, request++) {
        if (status[request] === CLOSED) continue;
        if (Math.abs(valuation[request] * level[m] - utility) > tolerance * utility) continue;
        this.request[end] = request;
        this.resource[end++] = m;
      }
      if (end - count < 2) continue;
      let spending = 0;
      for (; count < end; count++) {
        const m = this.resource[count];
        const paid = amounts[this.request[count]] / level[m];
        this.cost[count] = demand[this.request[count]] / level[m];
        asked[m] += this.cost[count];
        supplied[m] += paid;
        spending += paid;
      }
      this.spending[this.traders] = spending;
      this.ends[this.traders++] = end;
    }
    for (let m = 0; m < resources; m++) this.gamma[m] = asked[m] > 0 ? supplied[m] / asked[m] : 0;
    return count;
  }

  /** Serves every trader at `γ + distance · direction`, and returns the dual's slope along the direction. */
  private serve(distance: number): number {
    const { resources, resource, cost, proportion, shortfall, gamma, direction, filling } = this;
    for (let m = 0; m < resources; m++) shortfall[m] = this.supplied[m];
    for (let trader = 0, start = 0; trader < this.traders; start = this.ends[trader++]) {
      const count = this.ends[trader] - start;
      for (let k = 0; k < count; k++) {
        filling.floor[k] = -gamma[resource[start + k]] - distance * direction[resource[start + k]];
        filling.width[k] = cost[start + k];
      }
      const alpha = filling.level(count, this.spending[trader]);
      for (let k = 0; k < count; k++) {
        proportion[start + k] = filling.height(k, alpha);
        shortfall[resource[start + k]] -= cost[start + k] * proportion[start + k];
      }
    }
    return this.slope();
  }

  private slope(): number {
    let slope = 0;
    for (let m = 0; m < this.resources; m++) slope += this.direction[m] * this.shortfall[m];
    return slope;
  }

  private imbalance(): number {
    let worst = 0;
    for (let m = 0; m < this.resources; m++) {
      if (this.asked[m] > 0) worst = Math.max(worst, Math.abs(this.shortfall[m]) / this.asked[m]);
    }
    return worst;
  }

  /** Newton's direction. The Hessian is a graph Laplacian, and so singular: damping makes it definite. */
  private aim(): void {
    const { resources, resource, cost, proportion, hessian, direction, asked } = this;
    const damping = Math.max(this.imbalance() / 100, LEAST_DAMPING);
    for (let cell = 0; cell < hessian.length; cell++) hessian[cell] = 0;
    for (let m = 0; m < resources; m++) {
      hessian[m * resources + m] = asked[m] > 0 ? damping * asked[m] : 1;
      direction[m] = this.shortfall[m];
    }
    for (let trader = 0, start = 0; trader < this.traders; start = this.ends[trader++]) {
      const end = this.ends[trader];
      let free = 0;
      for (let k = start; k < end; k++) if (proportion[k] > 0 && proportion[k] < 1) free += cost[k];
      for (let k = start; k < end; k++) {
        if (proportion[k] <= 0 || proportion[k] >= 1) continue;
        for (let l = k + 1; l < end; l++) {
          if (proportion[l] <= 0 || proportion[l] >= 1) continue;
          const coupling = (cost[k] * cost[l]) / free;
          hessian[resource[k] * resources + resource[l]] -= coupling;
          hessian[resource[k] * (resources + 1)] += coupling;
          hessian[resource[l] * (resources + 1)] += coupling;
        }
      }
    }
    factorise(hessian, resources);
    substitute(hessian, direction);
  }

  /** Moves γ along the direction until the slope has mostly gone. Returns false if rounding hides the slope. */
  private advance(): boolean {
    const initial = this.slope();
    let low = 0;
    let high = Infinity;
    let distance = 1;
    for (let probe = 0; probe < 60; probe++) {
      const slope = this.serve(distance);
      if ((slope <= initial / 2 && slope >= -initial / 100) || this.imbalance() <= BALANCED) {
        for (let m = 0; m < this.resources; m++) this.gamma[m] += distance * this.direction[m];
        return true;
      }
      if (slope > 0) low = distance;
      else high = distance;
      distance = high === Infinity ? 4 * distance : (low + high) / 2;
    }
    this.serve(0);
    return false;
  }
}
