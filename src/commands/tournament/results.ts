import type { Names } from "../../market/types.js";
import type { Welfare } from "../../market/welfare.js";
import { argmax, dot, largest, type Matrix, mean, sum, times } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { NON_NEGATIVE, SIGNED, statOf } from "../../support/statistics.js";
import { beyondRounding, ROUNDING } from "../../support/tolerances.js";
import { RunTally } from "../run/results.js";
import { alphaRank } from "./alpha-rank.js";
import { areAlike, equilibriaOf, invaded } from "./equilibria.js";
import type { MixtureEntry } from "./mixture-task.js";
import { expectedIn, isMixed } from "./mixtures.js";
import { ranked } from "./ranks.js";
import { fitnesses } from "./replicator.js";
import type { Equilibrium, Standing, TournamentResult } from "./summary.js";
import type { TableEntry, TournamentEntry } from "./task.js";

/** Alpha-rank's α, for payoffs in units of the truthful utility, and the size of its population. */
const SELECTION = 100;
const POPULATION = 50;

type Table = Omit<TableEntry, "memories" | "lessons">;

/** How a population fares, episode by episode. Welfare is of the episodes in which anyone needs anything. */
interface Population extends Record<keyof Welfare, number[]> {
  shares: number[];
  /** What each strategy earns in it. */
  fitness: Matrix;
  measured?: Equilibrium["measured"];
}

/** One mechanism's tables. Each episode's is kept, since an equilibrium's weights are known only at the end. */
export class TournamentTally {
  private readonly truthful: RunTally;
  private readonly tables: Table[] = [];
  /** The plays that score a mixture, by the place of the table's equilibrium that it set out from. */
  private readonly scores: MixtureEntry[][] = [];
  private interim?: TournamentResult;

  constructor(
    mechanism: string,
    private readonly names: Names,
    private readonly strategies: string[],
  ) {
    this.truthful = new RunTally(mechanism, names, false);
  }

  add(entry: TournamentEntry | MixtureEntry): void {
    this.interim = undefined;
    if (entry.type === "episode") this.truthful.add(entry, []);
    else if (entry.type === "table") {
      const { memories, lessons, ...table } = entry;
      this.tables.push(table);
    } else if (typeof entry.stage !== "number") {
      // Only the last stage counts, since the earlier ones chose the mixture.
      this.scores[entry.place] ??= [];
      this.scores[entry.place].push(entry);
    }
  }

  /** `[own][rivals]`, averaged over the episodes. */
  payoffs(): Matrix {
    const { length } = this.strategies;
    return times(length, (own) => times(length, (rivals) => this.average(({ gains }) => gains[own][rivals])));
  }

  /** Until it is `final`, only the first equilibrium is sought. */
  result(final: boolean): TournamentResult {
    if (final) return this.analysed(equilibriaOf);
    this.interim ??= this.analysed((payoffs) => [invaded(payoffs, 0)]);
    return this.interim;
  }

  /** From the plays that scored it if there are any, and otherwise from the table with these `shares`. */
  population(place: number, shares: number[]): Population {
    const scores = this.scores[place];
    if (scores) return measuredPopulation(scores);
    const { tables } = this;
    const played = tables.filter(({ geometricMean }) => geometricMean[0][0] !== null);
    const welfare = (measure: keyof Welfare): number[] =>
      played.map((table) =>
        meanIn(
          shares,
          table[measure].map((row) => meanIn(shares, row)),
        ),
      );
    const fitness = tables.map(({ gains }) => fitnesses(gains, shares));
    return { shares, fitness, nsw: welfare("nsw"), geometricMean: welfare("geometricMean") };
  }

  private average(of: (table: Table) => number): number {
    return this.tables.length > 0 ? mean(this.tables.map(of)) : 0;
  }

  private analysed(solve: (payoffs: Matrix) => number[][]): TournamentResult {
    const { tables, strategies } = this;
    const payoffs = this.payoffs();
    const gains = strategies.map((_, own) => tables.map((table) => table.gains[own][0]));
    const ranking = ranked(gains).map(({ index, rank }) => ({
      strategy: strategies[index],
      rank,
      gain: statOf(gains[index], SIGNED),
    }));
    const truthfulUtility = this.average(({ truthful }) => truthful);
    const populations = solve(payoffs).map((shares, place) => this.population(place, shares));
    const equilibria = populations
      .filter(
        ({ shares }, place) => !populations.slice(0, place).some((other) => areAlike(other.shares, shares)),
      )
      .map(({ shares, fitness, nsw, geometricMean, measured }): Equilibrium => {
        // The table's rivals all play one strategy, so it cannot give the regret of a mixture among several rivals.
        const isKnown = measured || !isMixed(shares) || this.names.agents.length < 3;
        return {
          shares,
          regret: regretOf(shares, isKnown ? fitness : [], truthfulUtility),
          nsw: statOf(nsw, NON_NEGATIVE),
          geometricMean: statOf(geometricMean, NON_NEGATIVE),
          ...(measured && { measured }),
        };
      });
    return {
      ...this.truthful.result(),
      ranking,
      truthfulUtility,
      payoffs,
      truthfulRegret: statOf(gains[strategies.indexOf(ranking[0].strategy)], NON_NEGATIVE),
      equilibria,
      alphaRank: alphaRank(payoffs, SELECTION / (truthfulUtility || 1), POPULATION),
      bestSeat: this.bestSeat(),
    };
  }

  private bestSeat(): TournamentResult["bestSeat"] {
    // An earlier release's tables lack the seats' own gains, and the rest could hide what those held.
    if (this.tables.some(({ bySeat }) => !bySeat)) return null;
    const turns = this.names.agents.map((): NonNullable<Table["bySeat"]> => []);
    for (const { seats, bySeat = [] } of this.tables)
      for (const [k, turn] of bySeat.entries()) turns[seats[k]].push(turn);
    const candidates = [...turns.entries()]
      .filter(([, own]) => own.length > 0)
      .flatMap(([agent, own]) =>
        this.strategies.map((strategy, k) => ({
          agent,
          strategy,
          own,
          gains: own.map(({ gains }) => gains[k]),
        })),
      );
    if (candidates.length === 0) return null;
    const { agent, strategy, own, gains } = candidates[argmax(candidates.map(({ gains }) => mean(gains)))];
    return {
      agent,
      strategy,
      gain: statOf(gains, SIGNED),
      truthfulUtility: mean(own.map(({ truthful }) => truthful)),
    };
  }
}

function meanIn(shares: number[], values: (number | null)[]): number {
  return sum(shares.map((share, k) => (share > 0 ? share * (values[k] ?? Number.NaN) : 0)));
}

function measuredPopulation(scores: MixtureEntry[]): Population {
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
function regretOf(shares: number[], fitness: Matrix, scale: number): Stat {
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

/** By NSW at the first equilibrium, or by the geometric mean if some NSW is beyond a double. */
export function standingsOf(tallies: TournamentTally[], results: TournamentResult[]): Standing[] {
  const reached = results.map(({ equilibria }) => equilibria[0]);
  const measure = reached.every(({ nsw }) => nsw.mean !== null) ? "nsw" : "geometricMean";
  const series = tallies.map((tally, k) => tally.population(0, reached[k].shares)[measure]);
  return ranked(series, ROUNDING).map(({ index, rank }) => ({
    mechanism: results[index].mechanism,
    rank,
    nsw: reached[index].nsw,
    truthfulNsw: (reached[index].measured?.truthful ?? results[index]).nsw,
  }));
}
