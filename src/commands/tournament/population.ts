import type { Welfare } from "../../market/welfare.js";
import type { Matrix } from "../../support/arrays.js";
import { argmax, dot, largest, sum } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { NON_NEGATIVE, SIGNED, statOf } from "../../support/statistics.js";
import { beyondRounding, ROUNDING } from "../../support/tolerances.js";
import type { MixtureEntry } from "./mixture-task.js";
import { expectedIn } from "./mixtures.js";
import { fitnesses } from "./replicator.js";
import type { Equilibrium } from "./summary.js";
import type { TableEntry } from "./task.js";

export type PayoffTable = Omit<TableEntry, "memories" | "lessons">;

/** How a population fares, episode by episode. Welfare is of the episodes in which anyone needs anything. */
export interface Population extends Record<keyof Welfare, number[]> {
  shares: number[];
  /** The episode of each figure of welfare. */
  episodes: number[];
  /** What each strategy earns in it. */
  fitness: Matrix;
  measured?: Equilibrium["measured"];
}

/** As the tables have it, in which all rivals play one strategy. */
export function tabledPopulation(tables: PayoffTable[], shares: number[]): Population {
  const played = tables.filter(({ geometricMean }) => geometricMean[0][0] !== null);
  const welfare = (measure: keyof Welfare): number[] =>
    played.map((table) =>
      meanIn(
        shares,
        table[measure].map((row) => meanIn(shares, row)),
      ),
    );
  return {
    shares,
    episodes: played.map(({ episode }) => episode),
    fitness: tables.map(({ gains }) => fitnesses(gains, shares)),
    nsw: welfare("nsw"),
    geometricMean: welfare("geometricMean"),
  };
}

function meanIn(shares: number[], values: (number | null)[]): number {
  return sum(shares.map((share, k) => (share > 0 ? share * (values[k] ?? Number.NaN) : 0)));
}

/** From plays in which the rivals draw their strategies independently. */
export function measuredPopulation(scores: MixtureEntry[]): Population {
  const [{ shares, stage }] = scores;
  const played = scores.filter(({ truthful }) => Number.isFinite(truthful.geometricMean));
  const welfare = (measure: keyof Welfare): number[] =>
    played.map(({ meetings }) => meanIn(shares, expectedIn(meetings, shares, measure)));
  const ifTruthful = (measure: keyof Welfare): Stat =>
    statOf(
      played.map(({ truthful }) => truthful[measure] ?? Number.NaN),
      NON_NEGATIVE,
    );
  return {
    shares,
    episodes: played.map(({ episode }) => episode),
    fitness: scores.map(({ meetings }) => expectedIn(meetings, shares, "gains")),
    nsw: welfare("nsw"),
    geometricMean: welfare("geometricMean"),
    measured: {
      isFresh: stage === "fresh",
      truthful: { nsw: ifTruthful("nsw"), geometricMean: ifTruthful("geometricMean") },
    },
  };
}

/**
 * What the best reply gains over the population. Another strategy may be the true best, so the interval reaches as high
 * as any strategy's does.
 */
export function regretStat(shares: number[], fitness: Matrix, scale: number): Stat {
  const leadsOf = (reply: number): number[] =>
    fitness.map((earned) =>
      beyondRounding(
        dot(
          shares,
          earned.map((each) => earned[reply] - each),
        ),
        scale,
      ),
    );
  const leads = shares.map((_, reply) => statOf(leadsOf(reply), SIGNED));
  // The best reply can lose in an episode, though never on average.
  const best = statOf(leadsOf(argmax(leads.map((lead) => lead.mean ?? 0))), NON_NEGATIVE);
  const [low, high] = best.ci95;
  return {
    ...best,
    mean: Math.abs(best.mean ?? 1) <= ROUNDING * scale ? 0 : best.mean,
    ci95: [low, high === null ? null : largest([high, ...leads.map(({ ci95 }) => ci95[1] ?? 0)])],
  };
}
