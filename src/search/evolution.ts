import { argmax, clamp, dot, sum, times, zeroVector } from "../support/arrays.js";
import { normal, shuffled } from "../support/random.js";
import type { Point, Search } from "./search.js";

/** A run costs the square of its dimension for each trial, so it takes at most this many coordinates. */
const MOST_AXES = 32;
/** Steps this much smaller than the first have found all that they will. */
const CONVERGED = 1e-4;

/**
 * CMA-ES, restarted from the best point so far until `deadline`. It learns the ridges along which several numbers have
 * to move together, where changing one or two at a time stalls. `stepOf` sizes a coordinate's first step.
 */
export async function evolve(
  search: Search,
  coordinates: number[],
  stepOf: (k: number) => number,
  deadline: number,
): Promise<void> {
  while (coordinates.length > 0 && search.continues(deadline)) {
    const axes = shuffled(search.random, coordinates).slice(0, MOST_AXES);
    const strategy = new EvolutionStrategy(search, axes, axes.map(stepOf));
    while (search.continues(deadline) && (await strategy.generation()));
  }
}

/** The matrix adaptation form (Beyer and Sendhoff 2017), which needs no eigendecomposition: `x = centre + σ M z`. */
class EvolutionStrategy {
  private readonly centre: Point;
  private readonly shape: number[][];
  private readonly path: number[];
  private size = 1;
  private readonly weights: number[];
  private readonly effectiveParents: number;

  constructor(
    private readonly search: Search,
    private readonly axes: number[],
    steps: number[],
  ) {
    this.centre = search.best.point.slice();
    this.shape = steps.map((step, row) => zeroVector(axes.length).fill(step, row, row + 1));
    this.path = zeroVector(axes.length);
    const parents = 2 + Math.floor(1.5 * Math.log(axes.length));
    const ranks = times(parents, (rank) => Math.log((parents + 0.5) / (rank + 1)));
    this.weights = ranks.map((weight) => weight / sum(ranks));
    this.effectiveParents = 1 / dot(this.weights, this.weights);
  }

  /** Returns whether another is worth making. */
  async generation(): Promise<boolean> {
    const { search, axes, weights } = this;
    const draws = times(2 * weights.length, () => axes.map(() => normal(search.random)));
    const moves = draws.map((draw) => this.transform(draw));
    const scores = (await search.evaluate(moves.map((move) => this.shifted(move)))).map(({ score }) => score);
    if (scores.length < draws.length || Math.min(...scores) === scores[argmax(scores)]) return false;
    const parents = times(draws.length, (k) => k)
      .sort((a, b) => scores[b] - scores[a])
      .slice(0, weights.length);
    this.adapt(
      parents.map((k) => draws[k]),
      parents.map((k) => moves[k]),
    );
    return this.size > CONVERGED;
  }

  private adapt(draws: number[][], moves: number[][]): void {
    const { axes, centre, shape, path, weights, effectiveParents: mu } = this;
    const { low, high } = this.search.objective;
    const n = axes.length;
    const pathRate = (mu + 2) / (n + mu + 5);
    const rankOne = 2 / ((n + 1.3) ** 2 + mu);
    const rankMany = Math.min(1 - rankOne, (2 * (mu - 2 + 1 / mu)) / ((n + 2) ** 2 + mu));
    const blend = (vectors: number[][], j: number): number =>
      weights.reduce((total, weight, rank) => total + weight * vectors[rank][j], 0);
    for (const [j, k] of axes.entries()) {
      // The centre may stray a little past a bound, so that most samples then sit on it.
      const margin = this.size * Math.sqrt(dot(shape[j], shape[j]));
      centre[k] = clamp(centre[k] + this.size * blend(moves, j), [low[k] - margin, high[k] + margin]);
      path[j] = (1 - pathRate) * path[j] + Math.sqrt(mu * pathRate * (2 - pathRate)) * blend(draws, j);
    }
    const pathMove = this.transform(path);
    for (const [j, row] of shape.entries()) {
      addScaled(row, row, -(rankOne + rankMany) / 2);
      addScaled(row, path, (rankOne / 2) * pathMove[j]);
      for (let rank = 0; rank < weights.length; rank++)
        addScaled(row, draws[rank], (rankMany / 2) * weights[rank] * moves[rank][j]);
    }
    this.size *= Math.exp((pathRate / 2) * (dot(path, path) / n - 1));
  }

  private transform(vector: number[]): number[] {
    return this.shape.map((row) => dot(row, vector));
  }

  private shifted(move: number[]): Point {
    const point = this.centre.slice();
    for (let j = 0; j < move.length; j++) point[this.axes[j]] += this.size * move[j];
    return point;
  }
}

function addScaled(target: number[], source: number[], factor: number): void {
  for (let j = 0; j < target.length; j++) target[j] += factor * source[j];
}
