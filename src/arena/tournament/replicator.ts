import { sum, times } from "../../market/arrays.js";
import type { Matrix } from "../../market/types.js";

/**
 * Replicator dynamics in a symmetric game with payoffs A: dx[i]/dt = x[i] · ((Ax)[i] − x·Ax). They are integrated in
 * log-weights, dy/dt = A · softmax(y), where no share can turn negative or die of rounding.
 */

/** The error allowed in a log-weight at each step. */
const ACCURACY = 1e-9;

export interface Moment {
  time: number;
  shares: number[];
}

export function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function fitnesses(payoffs: Matrix, shares: number[]): number[] {
  return payoffs.map((row) => dot(row, shares));
}

export function normalised(weights: number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function softmax(logarithms: number[]): number[] {
  const top = Math.max(...logarithms);
  return normalised(logarithms.map((logarithm) => Math.exp(logarithm - top)));
}

/** The most that choosing one's strategy can change a payoff. */
export function stakesOf(payoffs: Matrix): number {
  const columns = times(payoffs.length, (rivals) => payoffs.map((row) => row[rivals]));
  return Math.max(...columns.map((column) => Math.max(...column) - Math.min(...column)));
}

/** The population at each step, by Runge-Kutta with step doubling. No share of `start` may be 0. */
export function* replicate(
  payoffs: Matrix,
  start: number[],
  until: number = Infinity,
  accuracy: number = ACCURACY,
): Generator<Moment> {
  const along = (from: number[], slope: number[], span: number): number[] =>
    from.map((value, k) => value + span * slope[k]);
  const slopeAt = (weights: number[]): number[] => {
    const shares = softmax(weights);
    const fitness = fitnesses(payoffs, shares);
    const average = dot(shares, fitness);
    return fitness.map((value) => value - average);
  };
  const advance = (weights: number[], span: number): number[] => {
    const a = slopeAt(weights);
    const b = slopeAt(along(weights, a, span / 2));
    const c = slopeAt(along(weights, b, span / 2));
    const d = slopeAt(along(weights, c, span));
    return weights.map((value, k) => value + (span * (a[k] + 2 * b[k] + 2 * c[k] + d[k])) / 6);
  };
  let weights = start.map(Math.log);
  let span = 0.1 / (stakesOf(payoffs) || 1);
  for (let time = 0; time < until; ) {
    span = Math.min(span, until - time);
    const [rough, fine] = [advance(weights, span), advance(advance(weights, span / 2), span / 2)];
    const error = Math.max(...fine.map((value, k) => Math.abs(value - rough[k]) / (1 + Math.abs(value))));
    if (!(error > accuracy)) {
      weights = fine;
      time += span;
      yield { time, shares: softmax(weights) };
    }
    span *= Math.min(0.9 * (accuracy / error) ** 0.2, 2);
  }
}
