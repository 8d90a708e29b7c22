import type { Names } from "../../market/types.js";
import { argmax, type Matrix, mean, times } from "../../support/arrays.js";
import { NON_NEGATIVE, SIGNED, statOf } from "../../support/statistics.js";
import { RunTally } from "../run/reducer.js";
import { alphaRank } from "./alpha-rank.js";
import { areAlike, equilibriaOf, invaded } from "./equilibria.js";
import type { MixtureEntry } from "./mixture-task.js";
import { isMixed } from "./mixtures.js";
import type { PayoffTable, Population } from "./population.js";
import { measuredPopulation, regretStat, tabledPopulation } from "./population.js";
import { ranked } from "./ranks.js";
import type { Equilibrium, TournamentResult } from "./summary.js";
import type { TournamentEntry } from "./task.js";

/** Alpha-rank's α, for payoffs in units of the truthful utility, and the size of its population. */
const SELECTION = 100;
const POPULATION = 50;

/** One mechanism's tables. Each episode's is kept, since an equilibrium's weights are known only at the end. */
export class TournamentTally {
  private readonly truthful: RunTally;
  private readonly tables: PayoffTable[] = [];
  /** The plays that score a mixture, by the place of the table's equilibrium that it set out from. */
  private readonly scores: MixtureEntry[][] = [];
  private interim?: TournamentResult;

  constructor(
    readonly mechanism: string,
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
    return scores ? measuredPopulation(scores) : tabledPopulation(this.tables, shares);
  }

  private average(of: (table: PayoffTable) => number): number {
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
          regret: regretStat(shares, isKnown ? fitness : [], truthfulUtility),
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
    const turns = this.names.agents.map((): NonNullable<PayoffTable["bySeat"]> => []);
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
