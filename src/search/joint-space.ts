import { z } from "zod";
import { allowedDemand, clampReport } from "../market/lies.js";
import { withLie } from "../market/market.js";
import { type Instance, type LieBounds, type Report, ranges } from "../market/types.js";
import { clamp, cloneVector, type Range, times, zeroVector } from "../support/arrays.js";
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
 * has a row for each agent's truth, and then one for each liar's report.
 *
 * The best lies sit on a cliff beside a rival's valuations. So false valuations are held as multiples of the next
 * agent's, and follow when those move.
 */
export class JointSpace {
  readonly low: Point;
  readonly high: Point;
  /** The least value above 0. It is above `low` for a demand that is either 0 or within its range. */
  private readonly least: Point;
  /** The coordinates that can change. */
  private readonly free: number[];
  private readonly agents: number;
  private readonly resources: number;
  private readonly rows: number;
  private readonly layout: ReportLayout;
  private readonly claims: { resources: number; low: Point; high: Point };
  private readonly claim: number[];

  constructor(
    { valuations, demands, silent }: Ranges,
    private readonly lies: LieBounds,
    private readonly liars: number[],
    private readonly rounds: number,
  ) {
    this.agents = valuations.length;
    this.resources = lies.demand.length;
    this.rows = this.agents + liars.length;
    this.layout = new ReportLayout(liars.length * this.resources, rounds);
    const widest = lies.about === "demands" ? 1 : WIDEST_TILT;
    const tilts = liars.map(() => times(this.resources, (): Range => [1 / widest, widest]));
    const bounds = [
      ...valuations,
      ...tilts,
      ...times(rounds, () => [...demands, ...liars.map(() => lies.demand)]).flat(),
    ].flat();
    this.least = bounds.map(([low]) => low);
    this.low = this.least.map((low, k) =>
      silent && this.blockAt(k) > 0 && this.rowAt(k) < this.agents ? 0 : low,
    );
    this.high = bounds.map(([, high]) => high);
    this.free = [...bounds.keys()].filter((k) => this.low[k] < this.high[k]);
    this.claims = {
      resources: this.resources,
      low: lies.valuation.map(([low]) => low),
      high: lies.valuation.map(([, high]) => high),
    };
    this.claim = zeroVector(this.resources);
  }

  pointOf(instance: Instance, lie: Report): Point {
    const { valuations, demands } = withLie(instance, this.liars, lie);
    const tilts = this.liars.map((liar) =>
      valuations[liar].map((value, m) => value / instance.valuations[this.rivalOf(liar)][m] || 1),
    );
    const rounds = instance.demands.flatMap((round, t) => [
      ...round,
      ...this.liars.map((liar) => demands[t][liar]),
    ]);
    return cloneVector([...instance.valuations, ...tilts, ...rounds].flat());
  }

  /** Writes the point's instance, and the liars' truth and lie as points of their own space. */
  decode(point: Point, instance: Instance, truth: Point, lie: Point): void {
    const { agents, resources, liars, lies, layout, claims, claim } = this;
    for (let block = 0; block <= this.rounds; block++) {
      const rows = block === 0 ? instance.valuations : instance.demands[block - 1];
      for (let i = 0; i < agents; i++)
        for (let m = 0; m < resources; m++) rows[i][m] = point[this.index(block, i, m)];
    }
    for (const [member, liar] of liars.entries()) {
      for (let m = 0; m < resources; m++)
        claim[m] = point[this.index(0, agents + member, m)] * instance.valuations[this.rivalOf(liar)][m];
      fitValuations(claims, claim);
      for (let m = 0, column = member * resources; m < resources; m++, column++) {
        const k = layout.valuationIndex(column);
        truth[k] = instance.valuations[liar][m];
        lie[k] =
          lies.about === "demands"
            ? truth[k]
            : onLattice(
                clamp(claim[m], lies.valuation[m]),
                claims.low[m],
                claims.high[m],
                agents * resources + column,
              );
        for (let round = 0; round < this.rounds; round++) {
          const need = instance.demands[round][liar][m];
          truth[layout.demandIndex(round, column)] = need;
          lie[layout.demandIndex(round, column)] = clampReport(
            point[this.index(round + 1, agents + member, m)],
            need,
            allowedDemand(lies, m, need),
          );
        }
      }
    }
  }

  /** True valuations go on lattices too, or a hunt would drive two agents to an exact tie at a bound. */
  admit(point: Point): void {
    const { low, least, high, agents, resources } = this;
    for (let k = 0; k < point.length; k++) {
      if (point[k] >= least[k] && point[k] <= high[k]) continue;
      // The truth may always be told, whatever the bounds on lies.
      const liar = this.blockAt(k) > 0 ? this.liars[this.rowAt(k) - agents] : undefined;
      if (liar !== undefined && point[k] === point[this.index(this.blockAt(k), liar, k % resources)])
        continue;
      point[k] = point[k] < least[k] / 2 ? low[k] : Math.min(Math.max(point[k], least[k]), high[k]);
    }
    for (let k = 0; k < agents * resources; k++) point[k] = onLattice(point[k], low[k], high[k], k);
  }

  /** Draws a random neighbour. When `polishing`, half of the neighbours are much nearer. */
  neighbour(from: Point, random: Random, polishing: boolean): Point {
    const { agents, resources, rounds, low, high, free } = this;
    const point = from.slice();
    if (free.length === 0) return point;
    const reach = polishing && random() < 0.5 ? 1000 ** -random() : 1;
    do {
      const k = free[below(random, free.length)];
      const [block, row, m] = [this.blockAt(k), this.rowAt(k), k % resources];
      const isTilt = block === 0 && row >= agents;
      const choice = random();
      if (isTilt && choice < 0.4)
        point[k] =
          point[this.index(0, row, below(random, resources))] * PAST_A_TIE ** (random() < 0.5 ? 1 : -1);
      else if (choice < 0.1) point[k] = low[k];
      else if (choice < 0.2) point[k] = high[k];
      else if (choice < 0.3 && !isTilt) point[k] = between(random, low[k], high[k]);
      else point[k] += reach * stride(random) * (point[k] || high[k]);
      if (block === 0) continue;
      // A change often pays only if it is made in every round, or in both the truth and the report.
      const follow = random();
      const member = this.liars.indexOf(row);
      if (follow < 0.15)
        for (let other = 1; other <= rounds; other++) point[this.index(other, row, m)] = point[k];
      else if (follow < 0.4 && member >= 0) point[this.index(block, agents + member, m)] = point[k];
    } while (random() < 0.4);
    return point;
  }

  private rivalOf(liar: number): number {
    return (liar + 1) % this.agents;
  }

  private index(block: number, row: number, m: number): number {
    return (block * this.rows + row) * this.resources + m;
  }

  private blockAt(k: number): number {
    return Math.floor(k / this.resources / this.rows);
  }

  private rowAt(k: number): number {
    return Math.floor(k / this.resources) % this.rows;
  }
}
