import type { Random } from "../../market/random.js";

export type Point = number[];

export interface Attempt {
  point: Point;
  score: number;
}

/** A black box to maximise, within bounds. */
export interface Landscape {
  low: Point;
  high: Point;
  /** A search that reaches this score can stop. */
  ceiling: number;
  /** Moves a point, in place, to the nearest one that may be tried. */
  admit(point: Point): void;
  score(points: Point[]): Promise<number[]>;
}

/** Spends a budget of trials on a landscape, and remembers each record that is set. */
export class Search {
  spent = 0;
  /** Oldest first. */
  readonly records: Attempt[] = [];

  constructor(
    readonly landscape: Landscape,
    readonly trials: number,
    readonly random: Random,
  ) {}

  get best(): Attempt {
    return this.records[this.records.length - 1];
  }

  /** Whether there is work left before `deadline`, a count of trials spent. */
  continues(deadline: number = this.trials): boolean {
    return this.spent < Math.min(deadline, this.trials) && !(this.best?.score >= this.landscape.ceiling);
  }

  /** Tries as many of the points as the budget allows. */
  async attempt(proposed: Point[]): Promise<Attempt[]> {
    const points = proposed.slice(0, this.trials - this.spent);
    for (const point of points) this.landscape.admit(point);
    this.spent += points.length;
    const scores = await this.landscape.score(points);
    const attempts: Attempt[] = [];
    for (let k = 0; k < points.length; k++) {
      attempts.push({ point: points[k], score: scores[k] });
      if (this.records.length === 0 || scores[k] > this.best.score) this.records.push(attempts[k]);
    }
    return attempts;
  }
}

export function bestFirst(a: Attempt, b: Attempt): number {
  return b.score - a.score;
}
