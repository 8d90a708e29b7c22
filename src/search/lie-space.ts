import { allowedDemand, allowedValuation } from "../market/lies.js";
import type { LieBounds, Report } from "../market/types.js";
import { type Matrix, times } from "../support/arrays.js";
import { LATTICE_STEP } from "../support/tolerances.js";
import { pointOf, ReportLayout } from "./report-vector.js";
import type { Point } from "./search.js";

/** What the liar may falsify. */
export type Channel = "both" | "valuations" | "demands";

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The lies open to one agent. A number may be the truth, or anything within its bounds. */
export class LieSpace extends ReportLayout {
  readonly truth: Point;
  readonly low: Point;
  readonly high: Point;
  readonly channel: Channel;
  /** How many agents lie together. */
  readonly members: number;
  /** The coordinates that can be false. */
  readonly free: number[];
  readonly freeDemands: number[];

  /** `rivals` are the others' valuations: utility has cliffs where the liar's ratios pass theirs. */
  constructor(
    truth: Report,
    bounds: LieBounds,
    readonly rivals: Matrix,
    channel: Channel = "both",
  ) {
    super(truth.valuations.length, truth.demands.length);
    this.channel = channel === "both" ? (bounds.about ?? channel) : channel;
    this.members = this.resources / bounds.demand.length;
    this.truth = pointOf(truth);
    const corner = (end: 0 | 1): Point =>
      pointOf({
        valuations: truth.valuations.map((real, m) =>
          channel === "demands" ? real : allowedValuation(bounds, m, real)[end],
        ),
        demands: truth.demands.map((need) =>
          need.map((real, m) => (channel === "valuations" ? real : allowedDemand(bounds, m, real)[end])),
        ),
      });
    this.low = corner(0);
    this.high = corner(1);
    this.free = times(this.truth.length, (k) => k).filter(
      (k) => this.low[k] !== this.truth[k] || this.high[k] !== this.truth[k],
    );
    this.freeDemands = this.free.filter((k) => !this.isValuation(k));
  }

  clipped(k: number, value: number): number {
    if (value === this.truth[k]) return value;
    return value > this.low[k] ? Math.min(value, this.high[k]) : this.low[k];
  }

  clip(point: Point): Point {
    for (let k = 0; k < point.length; k++) point[k] = this.clipped(k, point[k]);
    return point;
  }

  /** Clips a point, and puts its valuations on the lattice. */
  admit(point: Point): void {
    this.clip(point);
    for (let k = 0; this.isValuation(k); k++) point[k] = onLattice(point[k], this.low[k], this.high[k], k);
  }
}

/** The nearest value on lattice number `k` that is within the bounds. A value outside them is left alone. */
export function onLattice(value: number, low: number, high: number, k: number): number {
  if (value === 0 || value < low || value > high || high < low * (1 + 4 * LATTICE_STEP)) return value;
  const offset = ((k + 1) * GOLDEN) % 1;
  const nearest = Math.round(Math.log(value) / LATTICE_STEP - offset);
  const snapped = Math.exp((nearest + offset) * LATTICE_STEP);
  const inward = snapped > high ? -1 : snapped < low ? 1 : 0;
  return inward === 0 ? snapped : Math.exp((nearest + inward + offset) * LATTICE_STEP);
}
