import { clamp, type Range, times } from "../../../support/arrays.js";
import { DAY, HOUR, MINUTE } from "../../../traces/cells/dates.js";
import type { Estimate, Quantity } from "../../chart.js";

/** Vega is handed places on a linear scale, so that it never meets numbers such as 1e300. */
export interface Axis {
  title: string;
  domain: Range;
  place(value: number): number;
  ticks: { values?: number[]; format?: string; labelExpr?: string; grid?: boolean; tickMinStep?: number };
}

/** Means further apart than this factor get a logarithmic scale. */
const WIDEST_LINEAR = 50;
const MOST_TICKS = 6;
const POWER_LABEL = "abs(datum.value) < 5 ? format(pow(10, datum.value), ',~f') : '1e' + datum.value";

export function axisFor({ title, isShare, isProduct, spans }: Quantity, own: Estimate[]): Axis {
  const estimates = spans ?? own;
  const means = estimates.flatMap(({ mean }) => mean ?? []);
  const ends = estimates.flatMap(({ mean, ci95 }) => (mean === null ? [] : ci95.flatMap((end) => end ?? [])));
  const [least, most] = extent(means);
  if (isProduct && least > 0 && most / least > WIDEST_LINEAR) {
    return logarithmic(title, extent([...means, ...ends.filter((end) => end > least / 10)]));
  }
  const isPercent = isShare && least >= 0 && most <= 1;
  // An interval in an old log can reach past what is possible, such as below 0 for a figure that is never negative.
  const possible: Range = [least < 0 ? -Infinity : 0, isPercent ? 1 : Infinity];
  const held = [...means, ...ends.map((end) => clamp(end, possible)), ...(isProduct || isShare ? [] : [0])];
  const [lowest, highest] = extent(held);
  const power = Math.floor(Math.log10(Math.max(-lowest, highest, 1e-300)));
  const exponent = isPercent || Math.abs(power) < 5 || (lowest === 0 && highest === 0) ? 0 : power;
  const unit = 10 ** exponent;
  const [low, high] = [lowest / unit, highest / unit];
  const margin = high - low > 1e-9 ? 0.06 * (high - low) : Math.max(Math.abs(high), 1) / 10;
  const domain: Range = [clamp(low - margin, possible), clamp(high + margin, possible)];
  return {
    title: exponent === 0 ? title : `${title} (× 1e${exponent})`,
    domain,
    place: (value) => clamp(value / unit, domain),
    ticks: isPercent ? { format: "~%" } : {},
  };
}

function logarithmic(title: string, [low, high]: Range): Axis {
  const domain: Range = [Math.log10(low), Math.log10(high)];
  const margin = 0.06 * (domain[1] - domain[0]);
  domain[0] -= margin;
  domain[1] += margin;
  const step = Math.ceil((domain[1] - domain[0]) / MOST_TICKS);
  const first = Math.ceil(domain[0] / step);
  const values = times(Math.floor(domain[1] / step) - first + 1, (k) => (first + k) * step);
  return {
    title: `${title} (log scale)`,
    domain,
    place: (value) => clamp(Math.log10(Math.max(value, 0)), domain),
    ticks: { values, labelExpr: POWER_LABEL },
  };
}

/** The least and the greatest value, or [0, 0] if there are none. */
export function extent(values: number[]): Range {
  const [first = 0] = values;
  return values.reduce<Range>(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [first, first],
  );
}

/** Where the mean and the ends of its interval go. Without an interval, both ends are at the mean. */
export function placesOf(axis: Axis, { mean, ci95: [low, high] }: Estimate): [at: number, ...Range] | null {
  if (mean === null) return null;
  const ends: Range = low === null || high === null ? [mean, mean] : [low, high];
  return [axis.place(mean), axis.place(ends[0]), axis.place(ends[1])];
}

/** Up to four ticks, on whole days, hours or minutes in UTC. */
export function dateTicks(first: number, last: number): Axis["ticks"] {
  const unit = [DAY, HOUR].find((length) => last - first >= 3 * length) ?? MINUTE;
  const start = unit * Math.ceil(first / unit);
  const step = unit * Math.max(Math.floor((last - start) / 3 / unit), 1);
  const values = times(4, (k) => start + k * step).filter((time) => time <= last);
  return { values, labelExpr: `utcFormat(datum.value, '${unit === DAY ? "%-d %b %y" : "%-d %b %H:%M"}')` };
}
