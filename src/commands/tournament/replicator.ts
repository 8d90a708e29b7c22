import { argmax, dot, type Matrix, sum, times } from "../../support/arrays.js";
import { TRAJECTORY_ACCURACY } from "../../support/tolerances.js";

/**
 * Replicator dynamics in a symmetric game with payoffs A: dx[i]/dt = x[i] · ((Ax)[i] − x·Ax). They are integrated in
 * log-weights, dy/dt = A · softmax(y), where no share can turn negative or die of rounding.
 */

interface Moment {
  time: number;
  shares: number[];
}

export function fitnesses(payoffs: Matrix, shares: number[]): number[] {
  return payoffs.map((row) => dot(row, shares));
}

export function normalised(weights: number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function softmax(logarithms: number[]): number[] {
  const top = logarithms[argmax(logarithms)];
  return normalised(logarithms.map((logarithm) => Math.exp(logarithm - top)));
}

/** The most that choosing one's strategy can change a payoff. */
export function payoffSpread(payoffs: Matrix): number {
  const columns = times(payoffs.length, (rivals) => payoffs.map((row) => row[rivals]));
  return Math.max(...columns.map((column) => Math.max(...column) - Math.min(...column)));
}

/** The population at each step of the Bogacki-Shampine method. No share of `start` may be 0. */
export function replicate(
  payoffs: Matrix,
  start: number[],
  until: number = Infinity,
  accuracy: number = TRAJECTORY_ACCURACY,
): Generator<Moment> {
  return follow((shares) => fitnesses(payoffs, shares), payoffSpread(payoffs), start, until, accuracy);
}

/** The same for any fitness in place of Ax. `spread` is about the most by which two strategies' fitness can differ. */
export function* follow(
  fitnessOf: (shares: number[]) => number[],
  spread: number,
  start: number[],
  until: number,
  accuracy: number,
): Generator<Moment> {
  const pointAt = (weights: number[]) => {
    const shares = softmax(weights);
    const fitness = fitnessOf(shares);
    const average = dot(shares, fitness);
    return { weights, shares, slope: fitness.map((value) => value - average) };
  };
  let here = pointAt(start.map(Math.log));
  let span = 0.1 / (spread || 1);
  for (let time = 0; time < until; ) {
    span = Math.min(span, until - time);
    const { weights, slope: a } = here;
    const toward = (slope: (k: number) => number) =>
      pointAt(weights.map((value, k) => value + span * slope(k)));
    const { slope: b } = toward((k) => a[k] / 2);
    const { slope: c } = toward((k) => 0.75 * b[k]);
    const next = toward((k) => (2 * a[k] + 3 * b[k] + 4 * c[k]) / 9);
    const errors = next.slope.map(
      (d, k) =>
        (span * Math.abs(-5 * a[k] + 6 * b[k] + 8 * c[k] - 9 * d)) / 72 / (1 + Math.abs(next.weights[k])),
    );
    const error = Math.max(...errors);
    if (!(error > accuracy)) {
      here = next;
      time += span;
      yield { time, shares: here.shares };
    }
    span *= Math.min(0.9 * Math.cbrt(accuracy / error), 2);
  }
}
