import { z } from "zod";
import { allowedDemand, permitted } from "../market/lies.js";
import { type Instance, type LieBounds, type Report, ranges } from "../market/types.js";
import { type Range, times } from "../support/arrays.js";
import { below, between, type Random } from "../support/random.js";
import { onLattice } from "./lie-space.js";
import { stride } from "./moves.js";
import { ReportLayout } from "./report-vector.js";
import type { Point } from "./search.js";
import { fitValuations, PAST_A_TIE } from "./starts.js";

export const huntRangesSchema = z.object({
  valuations: z.array(ranges),
  demands: z.array(ranges),
  /** Whether a demand may also be 0. */
  silent: z.boolean().optional(),
});
/** The true valuations and demands that a hunt may choose, by agent and resource. */
export type Ranges = z.infer<typeof huntRangesSchema>;

/** The widest tilt, as a factor, of a claimed valuation against the rival's. */
const WIDEST_TILT = 30;

/**
 * An instance and a lie as one point. It has a block of rows for the valuations and then one for each round. A block
 * has a row for each agent's truth, and a last row for the liar's report.
 *
 * The best lies sit on a cliff beside a rival's valuations. So false valuations are held as multiples of the next
 * agent's, and follow when those move.
 */
export class JointSpace {
  readonly low: Point;
  readonly high: Point;
  /** The least value above 0. It is above `low` for a demand that is either 0 or within its range. */
  private readonly least: Point;
  private readonly agents: number;
  private readonly resources: number;
  private readonly rounds: number;
  private readonly rival: number;
  private readonly layout: ReportLayout;
  private readonly claims: { resources: number; low: Point; high: Point };

  constructor(
    { valuations, demands, silent }: Ranges,
    private readonly lies: LieBounds,
    private readonly agent: number,
    rounds: number,
  ) {
    this.agents = valuations.length;
    this.resources = lies.demand.length;
    this.rounds = rounds;
    this.layout = new ReportLayout(this.resources, rounds);
    this.rival = (agent + 1) % this.agents;
    const tilts = times(this.resources, (): Range => [1 / WIDEST_TILT, WIDEST_TILT]);
    const bounds = [...valuations, tilts, ...times(rounds, () => [...demands, lies.demand]).flat()].flat();
    this.least = bounds.map(([low]) => low);
    this.low = this.least.map((low, k) => (silent && this.isNeed(k) ? 0 : low));
    this.high = bounds.map(([, high]) => high);
    this.claims = {
      resources: this.resources,
      low: lies.valuation.map(([low]) => low),
      high: lies.valuation.map(([, high]) => high),
    };
  }

  pointOf({ valuations, demands }: Instance, lie: Report): Point {
    const tilts = lie.valuations.map((value, m) => value / valuations[this.rival][m] || 1);
    return [...valuations, tilts, ...demands.flatMap((round, t) => [...round, lie.demands[t]])].flat();
  }

  /** Writes the point's instance, and the liar's truth and lie as points of its own space. */
  decode(point: Point, instance: Instance, truth: Point, lie: Point): void {
    const { agents, resources, agent, claims } = this;
    for (let block = 0; block <= this.rounds; block++) {
      const rows = block === 0 ? instance.valuations : instance.demands[block - 1];
      for (let m = 0; m < resources; m++) {
        for (let i = 0; i < agents; i++) rows[i][m] = point[this.index(block, i, m)];
        const k = block === 0 ? this.layout.valuationIndex(m) : this.layout.demandIndex(block - 1, m);
        truth[k] = rows[agent][m];
        lie[k] = point[this.index(block, agents, m)] * (block === 0 ? rows[this.rival][m] : 1);
      }
    }
    const { lies, layout } = this;
    for (let k = layout.demandIndex(0, 0); k < lie.length; k++)
      lie[k] = permitted(lie[k], truth[k], allowedDemand(lies, layout.resourceAt(k), truth[k]));
    if (lies.about === "demands") {
      for (let m = 0; m < resources; m++) lie[m] = truth[m];
      return;
    }
    fitValuations(claims, lie);
    for (let m = 0; m < resources; m++) {
      const within = Math.min(Math.max(lie[m], claims.low[m]), claims.high[m]);
      lie[m] = onLattice(within, claims.low[m], claims.high[m], agents * resources + m);
    }
  }

  /** True valuations go on lattices too, or a hunt would drive two agents to an exact tie at a bound. */
  admit(point: Point): void {
    const { low, least, high, agents, resources } = this;
    for (let k = 0; k < point.length; k++) {
      const isDemandReport = k >= (agents + 1) * resources && !this.isNeed(k);
      // The truth may always be told, whatever the bounds on lies.
      if (isDemandReport && point[k] === point[k - (agents - this.agent) * resources]) continue;
      point[k] = point[k] < least[k] / 2 ? low[k] : Math.min(Math.max(point[k], least[k]), high[k]);
      if (k < agents * resources) point[k] = onLattice(point[k], low[k], high[k], k);
    }
  }

  neighbour(from: Point, random: Random): Point {
    const { agents, resources, rounds, low, high } = this;
    const point = from.slice();
    do {
      const k = below(random, point.length);
      const [block, m] = [Math.floor(k / resources / (agents + 1)), k % resources];
      const choice = random();
      if (this.isTilt(k) && choice < 0.4) {
        point[k] =
          point[this.index(0, agents, below(random, resources))] * PAST_A_TIE ** (random() < 0.5 ? 1 : -1);
      } else if (choice < 0.1) point[k] = low[k];
      else if (choice < 0.2) point[k] = high[k];
      else if (choice < 0.3 && !this.isTilt(k)) point[k] = between(random, low[k], high[k]);
      else point[k] += stride(random) * (point[k] || high[k]);
      if (block === 0) continue;
      // A change often pays only if it is made in every round, or in both the truth and the report.
      const follow = random();
      const row = Math.floor(k / resources) % (agents + 1);
      if (follow < 0.15)
        for (let other = 1; other <= rounds; other++) point[this.index(other, row, m)] = point[k];
      else if (follow < 0.4 && row === this.agent) point[this.index(block, agents, m)] = point[k];
    } while (random() < 0.4);
    return point;
  }

  private index(block: number, row: number, m: number): number {
    return (block * (this.agents + 1) + row) * this.resources + m;
  }

  /** Whether it is a true demand. */
  private isNeed(k: number): boolean {
    const row = Math.floor(k / this.resources);
    return row > this.agents && row % (this.agents + 1) < this.agents;
  }

  private isTilt(k: number): boolean {
    return Math.floor(k / this.resources) === this.agents;
  }
}
