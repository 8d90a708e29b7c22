import type { Random } from "../support/random.js";

export type Point = number[];

export interface Evaluation {
  point: Point;
  score: number;
  /** What the liar gets, laid out like the point, if that has been asked for. */
  received?: Point;
}

/** A black box to maximise. */
export interface Objective {
  /** A search that reaches this score can stop. */
  enough: number;
  /** How many points to score at once, if that is much cheaper than one by one. */
  batch?: number;
  /** Moves a point, in place, to the nearest one that may be tried. */
  admit(point: Point): void;
  score(points: Point[]): Promise<number[]>;
  /** What the liar got from one of the points that were scored last. */
  received?(index: number): Point;
}

/** Spends a budget of trials on an objective, and remembers each record that is set. */
export class Search {
  spent = 0;
  /** Each point that beat all those before it, oldest first. */
  readonly records: Evaluation[] = [];

  constructor(
    readonly objective: Objective,
    readonly trials: number,
    readonly random: Random,
  ) {}

  get best(): Evaluation {
    return this.records[this.records.length - 1];
  }

  /** Whether there is work left before `deadline`, a count of trials spent. */
  continues(deadline: number = this.trials): boolean {
    return this.spent < Math.min(deadline, this.trials) && !(this.best?.score >= this.objective.enough);
  }

  /** Tries as many of the points as the budget allows. */
  evaluate(proposed: Point[]): Promise<Evaluation[]> {
    return this.evaluateBeyondBudget(proposed.slice(0, Math.max(this.trials - this.spent, 0)));
  }

  /** Tries all the points. It is for a method that keeps a budget of its own. */
  async evaluateBeyondBudget(points: Point[]): Promise<Evaluation[]> {
    for (const point of points) this.objective.admit(point);
    this.spent += points.length;
    const scores = await this.objective.score(points);
    const evaluations: Evaluation[] = [];
    for (let k = 0; k < points.length; k++) {
      evaluations.push({ point: points[k], score: scores[k] });
      if (this.records.length === 0 || scores[k] > this.best.score) this.records.push(evaluations[k]);
    }
    return evaluations;
  }
}

export function bestFirst(a: Evaluation, b: Evaluation): number {
  return b.score - a.score;
}
