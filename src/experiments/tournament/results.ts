import type { Names } from "../../market/types.js";
import { argmax, dot, type Matrix, mean, sum, times } from "../../support/arrays.js";
import { NON_NEGATIVE, SIGNED, statOf } from "../../support/statistics.js";
import { beyondRounding, ROUNDING } from "../../support/tolerances.js";
import { RunTally } from "../run/results.js";
import { alphaRank } from "./alpha-rank.js";
import { equilibriaOf, invaded } from "./equilibria.js";
import { ranked } from "./ranks.js";
import { fitnesses } from "./replicator.js";
import type { Equilibrium, Standing, TournamentResult } from "./summary.js";
import type { TableEntry } from "./task.js";

/** Alpha-rank's α, for payoffs in units of the truthful utility, and the size of its population. */
const SELECTION = 100;
const POPULATION = 50;

type Table = Omit<TableEntry, "memories">;
type Measure = "nsw" | "geometricMean";

/** One mechanism's tables. Each episode's is kept, since an equilibrium's weights are known only at the end. */
export class TournamentTally {
  readonly truthful: RunTally;
  private readonly tables: Table[] = [];
  private interim?: TournamentResult;

  constructor(
    mechanism: string,
    names: Names,
    private readonly strategies: string[],
  ) {
    this.truthful = new RunTally(mechanism, names, false);
  }

  add({ memories, ...table }: TableEntry): void {
    this.tables.push(table);
    this.interim = undefined;
  }

  /** Until it is `final`, only the first equilibrium is sought. */
  result(final: boolean): TournamentResult {
    if (final) return this.analysed(equilibriaOf);
    this.interim ??= this.analysed((payoffs) => [invaded(payoffs, 0)]);
    return this.interim;
  }

  /** In each episode in which anyone needs anything, the expected welfare of a population. */
  welfare(measure: Measure, shares: number[]): number[] {
    const expected = (values: (number | null)[]): number =>
      sum(shares.map((share, k) => (share > 0 ? share * (values[k] ?? Number.NaN) : 0)));
    return this.tables
      .filter(({ geometricMean }) => geometricMean[0][0] !== null)
      .map((table) => expected(table[measure].map(expected)));
  }

  private analysed(solve: (payoffs: Matrix) => number[][]): TournamentResult {
    const { tables, strategies } = this;
    const average = (of: (table: Table) => number): number => (tables.length > 0 ? mean(tables.map(of)) : 0);
    const payoffs = strategies.map((_, own) =>
      times(strategies.length, (rivals) => average(({ gains }) => gains[own][rivals])),
    );
    const gains = strategies.map((_, own) => tables.map((table) => table.gains[own][0]));
    const ranking = ranked(gains).map(({ index, rank }) => ({
      strategy: strategies[index],
      rank,
      gain: statOf(gains[index], SIGNED),
    }));
    const truthfulUtility = average(({ truthful }) => truthful);
    const equilibrium = (shares: number[]): Equilibrium => {
      const reply = argmax(fitnesses(payoffs, shares));
      const regrets = tables.map((table) => {
        const fitness = fitnesses(table.gains, shares);
        return dot(
          shares,
          fitness.map((earned) => fitness[reply] - earned),
        );
      });
      // The best reply can lose in an episode, though never on average.
      const regret = statOf(
        regrets.map((value) => beyondRounding(value, truthfulUtility)),
        NON_NEGATIVE,
      );
      return {
        shares,
        regret: Math.abs(regret.mean ?? 1) <= ROUNDING * truthfulUtility ? { ...regret, mean: 0 } : regret,
        nsw: statOf(this.welfare("nsw", shares), NON_NEGATIVE),
        geometricMean: statOf(this.welfare("geometricMean", shares), NON_NEGATIVE),
      };
    };
    return {
      ...this.truthful.result(),
      ranking,
      truthfulUtility,
      payoffs,
      truthfulRegret: statOf(gains[strategies.indexOf(ranking[0].strategy)], NON_NEGATIVE),
      equilibria: solve(payoffs).map(equilibrium),
      alphaRank: alphaRank(payoffs, SELECTION / (truthfulUtility || 1), POPULATION),
    };
  }
}

/** By NSW at the first equilibrium, or by the geometric mean if some NSW is beyond a double. */
export function standingsOf(tallies: TournamentTally[], results: TournamentResult[]): Standing[] {
  const reached = results.map(({ equilibria }) => equilibria[0]);
  const measure = reached.every(({ nsw }) => nsw.mean !== null) ? "nsw" : "geometricMean";
  const series = tallies.map((tally, k) => tally.welfare(measure, reached[k].shares));
  return ranked(series, ROUNDING).map(({ index, rank }) => ({
    mechanism: results[index].mechanism,
    rank,
    nsw: reached[index].nsw,
    truthfulNsw: results[index].nsw,
  }));
}
