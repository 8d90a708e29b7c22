import { RecordedRollout } from "../../arena/rollout.js";
import { marketOf } from "../../market/market.js";
import type { Instance } from "../../market/types.js";
import { needs, utilities } from "../../market/utility.js";
import { type Usage, usage, type Welfare, welfare } from "../../market/welfare.js";
import type { Solve, Step } from "../../mechanisms/define.js";
import { Mechanism } from "../../mechanisms/mechanism.js";
import { quota } from "../../mechanisms/one-shot/quota.js";
import { independent } from "../../mechanisms/sequential/independent.js";
import { compose } from "../../mechanisms/spec.js";
import { mapValues, type Range, sum } from "../../support/arrays.js";
import { NON_NEGATIVE, SHARE } from "../../support/statistics.js";
import type { EpisodeEntry } from "./entries.js";

// The measures of a played episode. Results, CSV, screens and pages all read this one table.

/** What the measures are taken from. */
export interface Observation extends Usage {
  /** Both are undefined for an episode in which nobody needs anything, which has no welfare to average. */
  welfare?: Welfare;
  hindsight?: Welfare;
  /** By agent: its utility, that of all it needs, and that of its fixed quota. */
  utilities: number[];
  needs: number[];
  quota: number[];
}

export function observationOf(episode: EpisodeEntry): Observation {
  const achieved = welfare(episode, episode.utilities);
  const used = {
    ...usage(episode, episode.allocations),
    utilities: episode.utilities,
    needs: needs(episode),
    quota: quotaUtilities(episode),
  };
  if (Number.isNaN(achieved.geometricMean)) return used;
  return { ...used, welfare: achieved, hindsight: welfare(episode, episode.hindsight) };
}

interface MeasureDefinition {
  /** Undefined leaves the episode out. */
  of(observation: Observation): number | undefined;
  /** What its true mean can be. */
  range: Range;
  /** The release that added it, if logs from earlier ones lack it. */
  since?: string;
  /** Its column in CSV, if it has one. */
  csv?: string;
  /**
   * Its column in tables, if it has one: the place from the left, and the headings for screens and for pages. If `shown`
   * names another measure, the column gives that one as a share of this one.
   */
  column?: {
    place: number;
    short: string;
    long: string;
    shown: "interval" | "mean" | "percent" | "nsw" | "geometricMean";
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
  /** The share of the supply that is handed out to no use. */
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
    column: { place: 3, short: "of best", long: "Of best", shown: "nsw" },
  },
  /** Hindsight NSW less the mechanism's. */
  regret: {
    of: ({ welfare, hindsight }) => welfare && hindsight && hindsight.nsw - welfare.nsw,
    range: NON_NEGATIVE,
  },
  /** The utility of all agents, as a share of the utility of all that they need. */
  demandMet: {
    of: ({ utilities, needs }) => ratio(sum(utilities), sum(needs)),
    range: SHARE,
    since: "0.2.0",
    csv: "demand_met",
    column: { place: 0, short: "need met", long: "Need met", shown: "percent" },
  },
  /** The geometric mean under the allocation with the best NSW. */
  hindsightGeometricMean: {
    of: ({ hindsight }) => hindsight?.geometricMean,
    since: "0.2.0",
    range: NON_NEGATIVE,
    column: { place: 3, short: "of best", long: "Of best", shown: "geometricMean" },
  },
} satisfies Record<string, MeasureDefinition>;

/** The measures of one agent. An episode in which the divisor is 0 is left out. */
export const AGENT_MEASURES = {
  /** Its utility, as a share of the utility of all that it needs. */
  demandMet: { of: ({ utilities, needs }, agent) => ratio(utilities[agent], needs[agent]), range: SHARE },
  /** Its utility over what `independent:quota` would have given it. Under 1, it would rather leave the pool. */
  versusQuota: {
    of: ({ utilities, quota }, agent) => ratio(utilities[agent], quota[agent]),
    range: NON_NEGATIVE,
  },
} satisfies Record<string, { of(observation: Observation, agent: number): number | undefined; range: Range }>;

function ratio(part: number, whole: number): number | undefined {
  return whole > 0 ? part / whole : undefined;
}

function quotaUtilities(instance: Instance): number[] {
  const market = marketOf({ index: 0, instance, forecast: null, expectedValuations: [] }, 0);
  const [rule, solve] = [independent.create(market, {}), quota.create(market, {}) as Solve];
  const step: Step = (round) => solve(rule.pose(round));
  const rollout = new RecordedRollout(new Mechanism(compose(independent, quota), market, 0, step), instance);
  rollout.playAlone(step);
  return utilities(instance, rollout.allocations);
}

export type MeasureName = keyof typeof MEASURES;

/** One value for each measure, in the table's order. */
export function byMeasure<Value>(make: (measure: MeasureDefinition, name: MeasureName) => Value): {
  [Name in keyof typeof MEASURES]: Value;
} {
  return mapValues<MeasureName, MeasureDefinition, Value>(MEASURES, make);
}
