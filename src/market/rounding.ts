/** The share of a quantity that is put down to rounding. */
export const ROUNDING = 1e-9;

/** Gives 1.2000000000000002 as 1.2, while numbers that really differ stay apart. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** Gives 0 in place of a value that is only the rounding of numbers as large as `scale`. */
export function beyondRounding(value: number, scale: number): number {
  return Math.abs(value) <= ROUNDING * Math.abs(scale) ? 0 : value;
}
