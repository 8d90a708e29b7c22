import { clamp, columnSums, largest, mean, sum, times } from "../../support/arrays.js";
import { factorise, substitute } from "../../support/linear-system.js";
import { HINDSIGHT_AIM, HINDSIGHT_GAP, ROUNDING } from "../../support/tolerances.js";

/**
 * The best Nash social welfare when requests compete in separate blocks, such as the rounds of a capacity. Request j
 * is served in the share y[j], and `U[i] = held[i] + Σ over its requests of worth[j] · y[j]`:
 *
 *     maximise Σ w[i] log U[i]    subject to    Σ over a block's j of load[j][r] · y[j] ≤ 1,    0 ≤ y ≤ 1
 *
 * It is solved by a primal-dual interior-point method (Wright 1997). Blocks meet only in the agents' marginal
 * utilities π = w / U, so each Newton step eliminates the blocks one by one and solves for π. That takes time linear in
 * the blocks. For any prices p ≥ 0 and any π > 0, duality bounds the optimum by
 *
 *     Σ p + Σ over j of max(π · worth[j] − p · load[j], 0) + Σ over i of (π · held + w log(w / π) − w)
 *
 * and the answer is given only if it is within `HINDSIGHT_GAP` of that bound.
 */

export interface PackingRequest {
  agent: number;
  worth: number;
  /** As a share of each of its block's resources. */
  load: number[];
}

export interface Packing {
  weights: number[];
  /** Each agent's utility from what is not contested. */
  held: number[];
  blocks: PackingRequest[][];
}

const MOST_STEPS = 150;
/** A step solves a dense system with a row for each agent that is contested. */
const MOST_AGENTS = 1000;
/** How much of the way to a bound a step may go. */
const STEP_SHARE = 0.99;

/** The best utilities, or undefined if they could not be certified. */
export function solvePacking(packing: Packing): number[] | undefined {
  const agents = [...new Set(packing.blocks.flatMap((requests) => requests.map(({ agent }) => agent)))];
  if (agents.length === 0) return packing.held;
  if (agents.length > MOST_AGENTS) return undefined;
  const method = new InteriorPoint(packing, agents);
  let best = { gap: Infinity, utilities: packing.held };
  for (let step = 0; step < MOST_STEPS && best.gap > HINDSIGHT_AIM; step++) {
    const gap = method.gap();
    if (gap < best.gap) best = { gap, utilities: method.utilities() };
    // Past this point rounding has taken over.
    else if (best.gap <= HINDSIGHT_GAP || Number.isNaN(gap)) break;
    method.step();
  }
  return best.gap <= HINDSIGHT_GAP ? best.utilities : undefined;
}

/** A block's requests are consecutive, as are its rows of prices. */
interface PackingBlock {
  first: number;
  end: number;
  /** The distinct agents among them. */
  members: number[];
}

class InteriorPoint {
  private readonly blocks: PackingBlock[] = [];
  private readonly rows: number;
  /** By request: its data, its share y, 1 − y, and the multipliers of those two bounds. */
  private readonly owner: Int32Array;
  private readonly worth: Float64Array;
  private readonly load: Float64Array;
  private readonly share: Float64Array;
  private readonly rest: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** By block and resource. */
  private readonly price: Float64Array;
  private readonly slack: Float64Array;
  /** By contested agent. Utilities are counted in units of the agent's starting utility. */
  private readonly weight: Float64Array;
  private readonly held: Float64Array;
  private readonly unit: Float64Array;
  private readonly utility: Float64Array;
  private readonly marginal: Float64Array;
  /** The share of the mean complementarity that the next step aims for. */
  private centring = 0.3;

  constructor(
    private readonly packing: Packing,
    private readonly agents: number[],
  ) {
    const requests = packing.blocks.flat();
    const places = new Map(agents.map((agent, place) => [agent, place]));
    const meanWeight = mean(packing.weights);
    this.rows = requests[0].load.length;
    this.owner = Int32Array.from(requests, ({ agent }) => places.get(agent) ?? 0);
    this.worth = Float64Array.from(requests, ({ worth }) => worth);
    this.load = Float64Array.from(requests.flatMap(({ load }) => load));
    this.share = new Float64Array(requests.length);
    this.price = new Float64Array(packing.blocks.length * this.rows);
    this.slack = new Float64Array(this.price.length);
    this.weight = Float64Array.from(agents, (agent) => packing.weights[agent] / meanWeight);
    this.held = Float64Array.from(agents, (agent) => packing.held[agent]);
    this.utility = new Float64Array(agents.length);
    for (const block of packing.blocks) {
      const first = this.blocks.at(-1)?.end ?? 0;
      const end = first + block.length;
      this.blocks.push({ first, end, members: [...new Set(this.owner.subarray(first, end))] });
      this.share.fill(0.5 / largest(columnSums(block.map(({ load }) => load))), first, end);
    }
    this.rest = this.share.map((share) => 1 - share);
    this.total();
    this.unit = this.utility.slice();
    this.worth = this.worth.map((worth, j) => worth / this.unit[this.owner[j]]);
    this.held = this.held.map((held, i) => held / this.unit[i]);
    this.total();
    this.marginal = this.weight.slice();
    const barrier = sum([...this.weight]) / requests.length;
    this.lower = this.share.map((share) => barrier / share);
    this.upper = this.rest.map((rest) => barrier / rest);
    this.price = this.slack.map((slack) => barrier / slack);
  }

  utilities(): number[] {
    const all = [...this.packing.held];
    for (const [i, agent] of this.agents.entries()) all[agent] = this.utility[i] * this.unit[i];
    return all;
  }

  /** How far the logarithm of the best NSW can be above that of the present point. */
  gap(): number {
    const { marginal, weight, price, slack, owner, worth } = this;
    let gap = 0;
    for (let row = 0; row < price.length; row++) gap += slack[row] >= -ROUNDING ? price[row] : Number.NaN;
    this.eachRequest((j, row) => {
      gap += Math.max(marginal[owner[j]] * worth[j] - this.cost(j, price, row), 0);
    });
    for (const [i, w] of weight.entries())
      gap += marginal[i] * this.held[i] + w * Math.log(w / marginal[i] / this.utility[i]) - w;
    return gap;
  }

  /** One damped Newton step toward the central path. */
  step(): void {
    const { share, rest, lower, upper, price, slack, marginal, owner, worth, load, rows } = this;
    let complementarity = 0;
    for (let j = 0; j < share.length; j++) complementarity += lower[j] * share[j] + upper[j] * rest[j];
    for (let row = 0; row < price.length; row++) complementarity += price[row] * slack[row];
    const barrier = (this.centring * complementarity) / (2 * share.length + price.length);
    // A request moves by `give · (residual + worth · dπ − load · dp)`.
    const give = share.map((y, j) => 1 / (lower[j] / y + upper[j] / rest[j]));
    const residual = new Float64Array(share.length);
    this.eachRequest((j, row) => {
      residual[j] =
        marginal[owner[j]] * worth[j] - this.cost(j, price, row) + barrier / share[j] - barrier / rest[j];
    });
    const [dMarginal, dPrice] = this.dualDirection(barrier, give, residual);
    const [dShare, dSlack] = [new Float64Array(share.length), new Float64Array(slack.length)];
    this.eachRequest((j, row) => {
      dShare[j] = give[j] * (residual[j] + worth[j] * dMarginal[owner[j]] - this.cost(j, dPrice, row));
      for (let r = 0; r < rows; r++) dSlack[row + r] -= load[j * rows + r] * dShare[j];
    });
    const moves = [
      [share, dShare],
      [rest, dShare.map((change) => -change)],
      [slack, dSlack],
      [lower, lower.map((z, j) => (barrier - z * dShare[j]) / share[j] - z)],
      [upper, upper.map((z, j) => (barrier + z * dShare[j]) / rest[j] - z)],
      [price, dPrice],
      [marginal, dMarginal],
    ];
    let length = 1;
    for (const [values, changes] of moves)
      for (let k = 0; k < values.length; k++)
        if (length * changes[k] < -STEP_SHARE * values[k]) length = (-STEP_SHARE * values[k]) / changes[k];
    for (const [values, changes] of moves)
      for (let k = 0; k < values.length; k++) values[k] += length * changes[k];
    this.centring = clamp((1 - length) ** 2, [0.05, 0.8]);
    this.total();
  }

  /** Solves for dπ through the Schur complement of the blocks, and then for each block's dp. */
  private dualDirection(
    barrier: number,
    give: Float64Array,
    residual: Float64Array,
  ): [Float64Array, Float64Array] {
    const { price, slack, marginal, utility, weight, owner, worth, load, rows } = this;
    const size = marginal.length;
    const schur = new Float64Array(size * size);
    const dMarginal = marginal.map((value, i) => weight[i] / value - utility[i]);
    for (let i = 0; i < size; i++) schur[i * (size + 1)] = utility[i] / marginal[i];
    const dPrice = price.map((value, row) => barrier / value - slack[row]);
    const normal = new Float64Array(rows * rows);
    const couplings = times(size, () => new Float64Array(rows));
    const response = new Float64Array(rows);
    // Leaves a block's factorised matrix in `normal`, and how each member's π loads its rows in `couplings`.
    const assemble = ({ first, end, members }: PackingBlock, row: number): void => {
      normal.fill(0);
      for (const i of members) couplings[i].fill(0);
      for (let r = 0; r < rows; r++) {
        normal[r * (rows + 1)] = slack[row + r] / price[row + r];
        for (let j = first; j < end; j++) {
          const scaled = give[j] * load[j * rows + r];
          couplings[owner[j]][r] += scaled * worth[j];
          for (let s = r; s < rows; s++) normal[r * rows + s] += scaled * load[j * rows + s];
        }
      }
      factorise(normal, rows);
    };
    this.eachRequest((j, row) => {
      schur[owner[j] * (size + 1)] += give[j] * worth[j] ** 2;
      dMarginal[owner[j]] -= give[j] * worth[j] * residual[j];
      for (let r = 0; r < rows; r++) dPrice[row + r] += give[j] * load[j * rows + r] * residual[j];
    });
    for (const [index, block] of this.blocks.entries()) {
      assemble(block, index * rows);
      for (const i of block.members) {
        response.set(couplings[i]);
        substitute(normal, response);
        for (let r = 0; r < rows; r++) {
          dMarginal[i] += response[r] * dPrice[index * rows + r];
          for (const other of block.members)
            if (other >= i) schur[i * size + other] -= response[r] * couplings[other][r];
        }
      }
    }
    factorise(schur, size);
    substitute(schur, dMarginal);
    for (const [index, block] of this.blocks.entries()) {
      assemble(block, index * rows);
      const own = dPrice.subarray(index * rows, (index + 1) * rows);
      for (const i of block.members) for (let r = 0; r < rows; r++) own[r] += couplings[i][r] * dMarginal[i];
      substitute(normal, own);
    }
    return [dMarginal, dPrice];
  }

  /** Works out utilities and slacks from the shares. */
  private total(): void {
    const { utility, slack, share, load, rows } = this;
    utility.set(this.held);
    slack.fill(1);
    this.eachRequest((j, row) => {
      utility[this.owner[j]] += this.worth[j] * share[j];
      for (let r = 0; r < rows; r++) slack[row + r] -= load[j * rows + r] * share[j];
    });
  }

  private cost(j: number, prices: Float64Array, row: number): number {
    let cost = 0;
    for (let r = 0; r < this.rows; r++) cost += this.load[j * this.rows + r] * prices[row + r];
    return cost;
  }

  /** `row` is the first of the request's block. */
  private eachRequest(visit: (request: number, row: number) => void): void {
    for (const [index, { first, end }] of this.blocks.entries())
      for (let j = first; j < end; j++) visit(j, index * this.rows);
  }
}
