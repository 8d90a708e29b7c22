import { copyVector, times, zeroVector } from "../../market/arrays.js";
import type { Lie, LieBounds, Matrix } from "../../market/types.js";
import type { Point } from "./search.js";

/** What the liar may falsify. */
export type Channel = "both" | "valuations" | "demands";

/**
 * False valuations lie on a lattice with this relative step, offset for each resource. A search therefore cannot
 * settle on an exact tie with a rival, or creep to within rounding of one.
 */
export const LATTICE_STEP = 2e-5;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** A lie as a point: its valuations, then its demands round by round. */
export function pointOf({ valuations, demands }: Lie): Point {
  return copyVector([...valuations, ...demands.flat()], zeroVector(valuations.length * (demands.length + 1)));
}

export function lieOf(point: Point, resources: number): Lie {
  const [valuations, ...demands] = times(point.length / resources, (row) =>
    point.slice(row * resources, (row + 1) * resources),
  );
  return { valuations, demands };
}

/** The lies open to one agent. A number may be the truth, or anything within its bounds. */
export class LieSpace {
  readonly resources: number;
  readonly rounds: number;
  readonly truth: Point;
  readonly low: Point;
  readonly high: Point;
  /** The coordinates that can be false. */
  readonly free: number[];
  readonly freeDemands: number[];

  /** `rivals` are the others' valuations: utility has cliffs where the liar's ratios pass theirs. */
  constructor(
    truth: Lie,
    bounds: LieBounds,
    readonly rivals: Matrix,
    readonly channel: Channel = "both",
  ) {
    this.resources = truth.valuations.length;
    this.rounds = truth.demands.length;
    this.truth = pointOf(truth);
    const corner = (end: 0 | 1): Point =>
      pointOf({
        valuations: channel === "demands" ? truth.valuations : bounds.valuation.map((range) => range[end]),
        demands: truth.demands.map((need) =>
          channel === "valuations" ? need : bounds.demand.map((range) => range[end]),
        ),
      });
    this.low = corner(0);
    this.high = corner(1);
    this.free = times(this.truth.length, (k) => k).filter(
      (k) => this.low[k] !== this.truth[k] || this.high[k] !== this.truth[k],
    );
    this.freeDemands = this.free.filter((k) => k >= this.resources);
  }

  demandIndex(round: number, m: number): number {
    return (round + 1) * this.resources + m;
  }

  clip(point: Point): Point {
    const { truth, low, high } = this;
    for (let k = 0; k < point.length; k++) {
      if (point[k] !== truth[k]) point[k] = point[k] > low[k] ? Math.min(point[k], high[k]) : low[k];
    }
    return point;
  }

  /** Clips a point, and puts its valuations on the lattice. */
  admit(point: Point): void {
    this.clip(point);
    for (let m = 0; m < this.resources; m++) point[m] = onLattice(point[m], this.low[m], this.high[m], m);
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
