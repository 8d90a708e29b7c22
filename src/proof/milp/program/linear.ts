import type { Range } from "../../../support/arrays.js";
import { NEGLIGIBLE } from "../../../support/tolerances.js";

/** `constant + Σ coefficient · variable`, with a range that holds its value in every real play. */
export interface Linear {
  readonly constant: number;
  /** Coefficients by variable. */
  readonly terms: ReadonlyMap<number, number>;
  readonly range: Range;
}

export function constant(value: number): Linear {
  return { constant: value, terms: new Map(), range: [value, value] };
}

export const ZERO = constant(0);
export const ONE = constant(1);

export function scaledRange([low, high]: Range, factor: number): Range {
  return factor < 0 ? [factor * high, factor * low] : [factor * low, factor * high];
}

/** `Σ factor · part`. Its range follows by interval arithmetic. */
export function combination(parts: [factor: number, part: Linear][]): Linear {
  const terms = new Map<number, number>();
  let [offset, low, high] = [0, 0, 0];
  for (const [factor, part] of parts) {
    if (factor === 0) continue;
    const range = scaledRange(part.range, factor);
    [offset, low, high] = [offset + factor * part.constant, low + range[0], high + range[1]];
    for (const [variable, coefficient] of part.terms) {
      const earlier = terms.get(variable) ?? 0;
      const summed = earlier + factor * coefficient;
      if (Math.abs(summed) > NEGLIGIBLE * Math.abs(earlier)) terms.set(variable, summed);
      else terms.delete(variable);
    }
  }
  return terms.size === 0 ? constant(offset) : { constant: offset, terms, range: [low, high] };
}

export function total(parts: Linear[]): Linear {
  return combination(parts.map((part) => [1, part]));
}

export function plus(a: Linear, b: Linear): Linear {
  return total([a, b]);
}

export function minus(a: Linear, b: Linear): Linear {
  return combination([
    [1, a],
    [-1, b],
  ]);
}

export function scaleBy(a: Linear, factor: number): Linear {
  return combination([[factor, a]]);
}

export function evaluate({ constant: offset, terms }: Linear, values: ArrayLike<number>): number {
  let value = offset;
  for (const [variable, coefficient] of terms) value += coefficient * values[variable];
  return value;
}

/** Expressions whose terms are in proportion have the same `key`. `factor` is the coefficient of the first variable. */
export function directionOf({ terms }: Linear): { key: string; factor: number } {
  const sorted = [...terms].sort(([a], [b]) => a - b);
  const factor = sorted[0]?.[1] ?? 1;
  const key = sorted.map(
    ([variable, coefficient]) => `${variable}:${(coefficient / factor).toPrecision(13)}`,
  );
  return { key: key.join(), factor };
}
