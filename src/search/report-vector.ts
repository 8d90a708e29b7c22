import type { Report } from "../market/types.js";
import { cloneVector, times } from "../support/arrays.js";
import type { Point } from "./search.js";

// A report as a vector: its valuations, then its demands round by round. So valuation m is always `point[m]`.
// A coalition counts as one agent, with a "resource" for each member and resource.

/** Where each number of a report stands. */
export class ReportLayout {
  readonly size: number;

  constructor(
    readonly resources: number,
    readonly rounds: number,
  ) {
    this.size = (rounds + 1) * resources;
  }

  valuationIndex(m: number): number {
    return m;
  }

  demandIndex(round: number, m: number): number {
    return (round + 1) * this.resources + m;
  }

  isValuation(k: number): boolean {
    return k < this.resources;
  }

  /** The round that number k belongs to, or -1 for a valuation. */
  roundAt(k: number): number {
    return Math.floor(k / this.resources) - 1;
  }

  resourceAt(k: number): number {
    return k % this.resources;
  }

  /** The point with other valuations. */
  withValuations(point: Point, valuations: number[]): Point {
    return valuations.concat(point.slice(this.resources));
  }

  /** A point that covers more rounds, cut to these. */
  truncated(point: Point): Point {
    return point.slice(0, this.size);
  }
}

export function pointOf({ valuations, demands }: Report): Point {
  return cloneVector([...valuations, ...demands.flat()]);
}

export function reportOf(point: Point, resources: number): Report {
  const [valuations, ...demands] = times(point.length / resources, (row) =>
    point.slice(row * resources, (row + 1) * resources),
  );
  return { valuations, demands };
}

/** A copy of the point, with each valuation multiplied by its factor. */
export function scaleValuations(point: Point, factors: number[]): Point {
  const scaled = point.slice();
  for (let m = 0; m < factors.length; m++) scaled[m] *= factors[m];
  return scaled;
}

/** Reads one member's valuations from a joint report. */
export function readValuations(point: Point, member: number, into: number[]): void {
  for (let m = 0, k = member * into.length; m < into.length; m++, k++) into[m] = point[k];
}

export function writeDemand(
  from: number[],
  round: number,
  member: number,
  members: number,
  point: Point,
): void {
  for (let m = 0, k = ((round + 1) * members + member) * from.length; m < from.length; m++, k++)
    point[k] = from[m];
}

/** Copies the numbers of the rounds from `first` to `last`. Round -1 stands for the valuations. */
export function copyRounds(from: Point, to: Point, resources: number, first: number, last: number): void {
  for (let k = (first + 1) * resources; k < (last + 2) * resources; k++) to[k] = from[k];
}

export function readDemand(
  point: Point,
  round: number,
  member: number,
  members: number,
  into: number[],
): void {
  for (let m = 0, k = ((round + 1) * members + member) * into.length; m < into.length; m++, k++)
    into[m] = point[k];
}
