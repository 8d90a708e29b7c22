import type { Stat } from "../support/schemas.js";
import { grouped } from "../support/text.js";
import { beyondRounding } from "../support/tolerances.js";

const NOTHING = "–";

/** Three significant digits, with an exponent only when the number is very large or small. */
export function figure(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return NOTHING;
  if (value === 0) return "0";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size >= 1e6 || size < 1e-4) return value.toExponential(digits - 1).replace("e+", "e");
  return size >= 10 ** digits ? grouped(rounded) : value.toPrecision(digits);
}

/** Up to six digits, with no trailing zeros. */
export function exact(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function percent(share: number | null | undefined, decimals = 0): string {
  return typeof share === "number" && Number.isFinite(share)
    ? `${Math.round(100 * 10 ** decimals * share) / 10 ** decimals}%`
    : NOTHING;
}

export function signed(value: number): string {
  return `${value > 0 ? "+" : ""}${figure(value)}`;
}

export function change(before: number, after: number): string {
  return signed(beyondRounding(after - before, before));
}

/** Both ends of an interval, which need not lie evenly about the mean. It is empty if there is none. */
export function interval({ ci95: [low, high] }: Pick<Stat, "ci95">, show = figure): string {
  return low === null || high === null || low === high ? "" : `[${show(low)}, ${show(high)}]`;
}

export function withInterval(stat: Pick<Stat, "mean" | "ci95">, show = figure): string {
  return `${show(stat.mean)} ${interval(stat, show)}`.trimEnd();
}

const BARS = "▁▂▃▄▅▆▇█";

/** One character as high as a share from 0 to 1. Nothing at all is a dot. */
export function bar(share: number): string {
  return share > 0 ? BARS[Math.min(Math.floor(share * BARS.length), BARS.length - 1)] : "·";
}

/** A ratio of lying to truthful utility as a gain, such as +2.2%. Null is a gain where the truth gets nothing. */
export function gainPercent(ratio: number | null): string {
  if (ratio === null) return "+∞";
  return ratio > 1
    ? `+${ratio >= 1.1 ? grouped(Math.round(100 * (ratio - 1))) : figure(100 * (ratio - 1), 2)}%`
    : "none";
}

/** A short name for a row of the table, and for the column of the same strategy. */
export function letterOf(place: number): string {
  return `${place < 26 ? "" : letterOf(Math.floor(place / 26) - 1)}${String.fromCharCode(97 + (place % 26))}`;
}

/** A mechanism's short name, in capitals so that it is not taken for a strategy's. */
export function mechanismLetter(index: number): string {
  return letterOf(index).toUpperCase();
}
