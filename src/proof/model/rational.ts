// Between doubles and exact fractions. Never give a double to a `Fraction`'s own methods, which only approximate it.

import Fraction from "fraction.js";

export const ZERO = new Fraction(0n);
export const ONE = new Fraction(1n);

/** The rational number that a double is. */
export function exactly(value: number): Fraction {
  if (!Number.isFinite(value)) throw new Error(`${value} is not a rational number`);
  let [numerator, doublings] = [value, 0n];
  for (; !Number.isInteger(numerator); doublings++) numerator *= 2;
  return new Fraction(BigInt(numerator), 1n << doublings);
}

/** The larger of a double and the decimal that it is written as. So 1.2 reaches 6/5, though its double is just below. */
export function asWritten(value: number): Fraction {
  const [digits, exponent] = value.toExponential().split("e");
  const decimal = new Fraction(digits).mul(new Fraction(10n).pow(BigInt(exponent)));
  return greatest([decimal, exactly(value)]);
}

export function bitsOf(whole: bigint): number {
  return whole.toString(2).length;
}

/** The nearest double, even where the numerator and the denominator are beyond one. */
export function approximately({ s, n, d }: Fraction): number {
  const shift = 80 - bitsOf(n) + bitsOf(d);
  const quotient = shift > 0 ? (n << BigInt(shift)) / d : n / (d << BigInt(-shift));
  return Number(s * quotient) * 2 ** -80 * 2 ** (80 - shift);
}

/** Rounds up to a double, so that an upper bound is still an upper bound. */
export function roundedUp(value: Fraction): number {
  const nearest = approximately(value);
  const step = Math.max(2 ** Math.floor(Math.log2(Math.abs(nearest))) * Number.EPSILON, Number.MIN_VALUE);
  return asWritten(nearest).gte(value) ? nearest : nearest + step;
}

export function total(values: Fraction[]): Fraction {
  return values.reduce((sum, value) => sum.add(value), ZERO);
}

export function least(values: Fraction[]): Fraction {
  return values.reduce((lowest, value) => (value.lt(lowest) ? value : lowest));
}

export function greatest(values: Fraction[]): Fraction {
  return values.reduce((highest, value) => (value.gt(highest) ? value : highest));
}

/** The fraction with the smallest denominator from `low` to `high`, by their continued fractions. */
export function simplestBetween(low: Fraction, high: Fraction): Fraction {
  const whole = low.ceil();
  if (whole.lte(high)) return whole;
  const below = low.floor();
  return below.add(simplestBetween(high.sub(below).inverse(), low.sub(below).inverse()).inverse());
}

/** `1 + gain / truthful`. It is undefined, for no bound, if the truth may get nothing and a lie something. */
export function ratioCeiling(gain: Fraction, truthful: Fraction): Fraction | undefined {
  if (gain.equals(ZERO)) return ONE;
  return truthful.gt(ZERO) ? ONE.add(gain.div(truthful)) : undefined;
}
