import { below, stream } from "./random.js";

/** A figure over episodes. What is undefined, or too large or small for a double, is null. */
export interface Stat {
  mean: number | null;
  std: number | null;
  ci95: [low: number | null, high: number | null];
  n: number;
}

const RESAMPLES = 2000;
/** A resampled mean stays between the least and the greatest value, which is too narrow for 95% with fewer. */
const FEWEST_RESAMPLED = 6;
/** Past this many values the bootstrap and Student's interval agree, so values need not be kept. */
const MOST_RESAMPLED = 5000;

/** Gathers a `Stat` in constant memory (Welford's method). One NaN makes the whole figure undefined. */
export class Tally {
  private count = 0;
  private average = 0;
  private squares = 0;
  /** Deviations are squared in units of the largest so far, since an NSW of 1e200 has no square. */
  private unit = Number.MIN_VALUE;
  private readonly values: number[] = [];

  add(value: number): void {
    this.count++;
    const deviation = value - this.average;
    this.average += deviation / this.count;
    if (Math.abs(deviation) > this.unit) {
      this.squares *= (this.unit / deviation) ** 2;
      this.unit = Math.abs(deviation);
    }
    this.squares += (deviation / this.unit) * ((value - this.average) / this.unit);
    if (this.count <= MOST_RESAMPLED) this.values.push(value);
  }

  /** With Student's interval for the mean. */
  stat(): Stat {
    const mean = this.count > 0 ? this.average : Number.NaN;
    const std = this.count > 1 ? this.unit * Math.sqrt(this.squares / (this.count - 1)) : Number.NaN;
    const margin = (studentQuantile(this.count - 1) * std) / Math.sqrt(this.count);
    const ci95: Stat["ci95"] = [finite(mean - margin), finite(mean + margin)];
    return { mean: finite(mean), std: finite(std), ci95, n: this.count };
  }

  /**
   * With a percentile bootstrap interval, which suits skewed gains. The plain one is too narrow for few episodes,
   * so its tails are widened to Student's (Hesterberg's expanded interval). Tallies of one length resample the
   * same episodes, so their intervals are paired.
   */
  bootstrap(): Stat {
    const stat = this.stat();
    const { values, count } = this;
    if (!stat.std || count < FEWEST_RESAMPLED || count > MOST_RESAMPLED) return stat;
    const random = stream("bootstrap", count);
    const means = Float64Array.from({ length: RESAMPLES }, () => {
      let total = 0;
      for (let draw = 0; draw < count; draw++) total += values[below(random, count)] / count;
      return total;
    }).sort();
    const reach = studentQuantile(count - 1) * Math.sqrt(count / (count - 1));
    const tail = Math.floor((RESAMPLES * (1 - studentCoverage(reach, NEARLY_NORMAL))) / 2);
    return { ...stat, ci95: [means[tail], means[RESAMPLES - 1 - tail]] };
  }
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
