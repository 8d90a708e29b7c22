/**
 * Means over episodes, with 95% intervals that suit skewed figures with many zeros.
 *
 * The end on the short side is Student's, mean ∓ t·se with se = std/√n. The end on the long side is a gamma
 * distribution's, after Fay and Feuer (1997, Statistics in Medicine 16), who allow for one more observation of the
 * largest size. Measured from where the figure starts, with w = (largest − mean)/n, that gamma has the mean
 * m = mean + w and the coefficient of variation c = √(se² + w²)/m. Its quantile is m·(1 − c²/9 + t·c/3)³, which is
 * Wilson and Hilferty's (1931) with t for the normal quantile. Both ends are cut to the figure's range.
 */

import { clamp, type Range } from "./arrays.js";
import type { Stat } from "./schemas.js";

/** The ranges that a figure's true mean can have. */
export const NON_NEGATIVE: Range = [0, Infinity];
export const SHARE: Range = [0, 1];
export const RATIO: Range = [1, Infinity];
export const SIGNED: Range = [-Infinity, Infinity];

/** Gathers a `Stat` in constant memory (Welford's method). One NaN makes the whole figure undefined. */
export class Tally {
  private count = 0;
  private average = 0;
  private squares = 0;
  /** Deviations are squared in units of the largest so far, since an NSW of 1e200 has no square. */
  private unit = Number.MIN_VALUE;
  private least = Infinity;
  private greatest = -Infinity;

  constructor(private readonly range: Range) {}

  /** An undefined value stands for an episode without the figure, and is left out. */
  add(value: number | undefined): void {
    if (value === undefined) return;
    this.count++;
    const deviation = value - this.average;
    this.average += deviation / this.count;
    if (Math.abs(deviation) > this.unit) {
      this.squares *= (this.unit / deviation) ** 2;
      this.unit = Math.abs(deviation);
    }
    this.squares += (deviation / this.unit) * ((value - this.average) / this.unit);
    this.least = Math.min(this.least, value);
    this.greatest = Math.max(this.greatest, value);
  }

  stat(): Stat {
    const mean = this.count > 0 ? this.average : Number.NaN;
    const std = this.count > 1 ? this.unit * Math.sqrt(this.squares / (this.count - 1)) : Number.NaN;
    const [low, high] = this.interval(mean, std).map((end) => finite(clamp(end, this.range)));
    return { mean: finite(mean), std: finite(std), ci95: [low, high], n: this.count };
  }

  private interval(mean: number, std: number): Range {
    if (std === 0) return [mean, mean];
    const { count, least, greatest, range } = this;
    const [t, error] = [studentQuantile(count - 1), std / Math.sqrt(count)];
    const reach = (distance: number, farthest: number): number => {
      const extra = farthest / count;
      const variation = Math.hypot(error, extra) / (distance + extra);
      const quantile = (distance + extra) * (1 - variation ** 2 / 9 + (t * variation) / 3) ** 3;
      return Math.max(quantile - distance, t * error);
    };
    // A figure starts at the nearer end of its range or, if that has no ends, of the sample.
    const [floor, ceiling] = range.some(Number.isFinite)
      ? [Math.min(range[0], least), Math.max(range[1], greatest)]
      : [least, greatest];
    return mean - floor <= ceiling - mean
      ? [mean - t * error, mean + reach(mean - floor, greatest - mean)]
      : [mean - reach(ceiling - mean, mean - least), mean + t * error];
  }
}

/** A null is an episode without the figure, and is left out. */
export function statOf(values: (number | null)[], range: Range): Stat {
  const tally = new Tally(range);
  for (const value of values) if (value !== null) tally.add(value);
  return tally.stat();
}

/** Half the width of Student's interval, for a paired t-test. */
export function marginOf({ std, n }: Stat): number | null {
  return std === null ? null : finite(studentQuantile(n - 1) * (std / Math.sqrt(n)));
}

export function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Degrees of freedom at which Student's quantile is within 0.02% of the normal one. */
const NEARLY_NORMAL = 10_000;
const quantiles: number[] = [Number.NaN];

/** The t with P(|T| < t) = 0.95, by bisection. */
function studentQuantile(freedom: number): number {
  const degrees = Math.min(Math.max(freedom, 0), NEARLY_NORMAL);
  if (quantiles[degrees] === undefined) {
    let [low, high] = [1.9, 13];
    while (high - low > 1e-10) {
      const middle = (low + high) / 2;
      if (studentCoverage(middle, degrees) < 0.95) low = middle;
      else high = middle;
    }
    quantiles[degrees] = low;
  }
  return quantiles[degrees];
}

/** P(|T| < t), by the finite series for whole degrees of freedom (Abramowitz and Stegun 26.7.3 and 26.7.4). */
function studentCoverage(t: number, degrees: number): number {
  const angle = Math.atan(t / Math.sqrt(degrees));
  const cosine = Math.cos(angle);
  const odd = degrees % 2;
  let term = odd ? cosine : 1;
  let series = 0;
  for (let power = odd; power <= degrees - 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}
