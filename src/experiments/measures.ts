import { type Usage, usage, type Welfare, welfare } from "../market/welfare.js";
import { mapValues, type Range } from "../support/arrays.js";
import { NON_NEGATIVE, SHARE } from "../support/statistics.js";
import type { EpisodeEntry } from "./entries.js";

// The measures of a played episode. Results, CSV, screens and pages all read this one table.

/** What the measures are taken from. */
interface Observation extends Usage {
  /** Both are undefined for an episode in which nobody needs anything, which has no welfare to average. */
  welfare?: Welfare;
  hindsight?: Welfare;
}

export function observationOf(episode: EpisodeEntry): Observation {
  const achieved = welfare(episode, episode.utilities);
  const used = usage(episode, episode.allocations);
  if (Number.isNaN(achieved.geometricMean)) return used;
  return { ...used, welfare: achieved, hindsight: welfare(episode, episode.hindsight) };
}

interface MeasureDefinition {
  /** Undefined leaves the episode out. */
  of(observation: Observation): number | undefined;
  /** What its true mean can be. */
  range: Range;
  /** Its column in CSV, if it has one. */
  csv?: string;
  /** Its column in tables, if it has one: the place from the left, and headings for screens and pages. */
  column?: {
    place: number;
    short: string;
    long: string;
    shown: "interval" | "mean" | "percent" | "nswOverThis";
  };
}

export const MEASURES = {
  /** Nash social welfare: the product of the agents' utilities. */
  nsw: {
    of: ({ welfare }) => welfare?.nsw,
    range: NON_NEGATIVE,
    csv: "nsw",
    column: { place: 1, short: "NSW", long: "NSW", shown: "interval" },
  },
  /** Of the agents' utilities. */
  geometricMean: {
    of: ({ welfare }) => welfare?.geometricMean,
    range: NON_NEGATIVE,
    csv: "geometric_mean",
    column: { place: 2, short: "geo. mean", long: "Geometric mean", shown: "mean" },
  },
  /** The share of the supply that is handed out. */
  efficiency: {
    of: ({ efficiency }) => efficiency,
    range: SHARE,
    csv: "efficiency",
    column: { place: 4, short: "used", long: "Used", shown: "percent" },
  },
  /** The share of the supply that is handed out beyond true demand. */
  waste: {
    of: ({ waste }) => waste,
    range: SHARE,
    csv: "waste",
    column: { place: 5, short: "wasted", long: "Wasted", shown: "percent" },
  },
  /** The best NSW of any feasible allocation. */
  hindsightNsw: {
    of: ({ hindsight }) => hindsight?.nsw,
    range: NON_NEGATIVE,
    csv: "hindsight_nsw",
    column: { place: 3, short: "of best", long: "Of best", shown: "nswOverThis" },
  },
  /** Hindsight NSW less the mechanism's. */
  regret: {
    of: ({ welfare, hindsight }) => welfare && hindsight && hindsight.nsw - welfare.nsw,
    range: NON_NEGATIVE,
  },
} satisfies Record<string, MeasureDefinition>;

export type MeasureName = keyof typeof MEASURES;

/** One value for each measure, in the table's order. */
export function byMeasure<Value>(make: (measure: MeasureDefinition, name: MeasureName) => Value): {
  [Name in keyof typeof MEASURES]: Value;
} {
  return mapValues<MeasureName, MeasureDefinition, Value>(MEASURES, make);
}
