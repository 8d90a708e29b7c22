import { withoutFailed } from "../../runner/failures.js";
import type { Reducer } from "../../runner/job.js";
import { ROUNDING } from "../../support/tolerances.js";
import type { MixtureEntry } from "./mixture-task.js";
import { ranked } from "./ranks.js";
import type { Standing, TournamentResult, TournamentSettings, TournamentSummary } from "./summary.js";
import { TournamentTally } from "./tally.js";
import type { TournamentEntry } from "./task.js";

interface TournamentReducer extends Reducer<TournamentSummary, TournamentEntry | MixtureEntry> {
  /** In the mechanisms' order. */
  tallies: TournamentTally[];
}

export function tournamentReducer(settings: TournamentSettings): TournamentReducer {
  const { scenario, search, mechanisms, names } = settings;
  const strategies = settings.strategies.map(({ label }) => label);
  const tallies = mechanisms.map(({ name }) => new TournamentTally(name, names, strategies));
  return {
    tallies,
    accumulate(entries) {
      for (const entry of entries) tallies.find(({ mechanism }) => mechanism === entry.mechanism)?.add(entry);
    },
    summary(final, failed) {
      const whole = withoutFailed(tallies, failed);
      const results = whole.map((tally) => tally.result(final));
      return { version: 1, scenario, search, strategies, standings: standingsOf(whole, results), results };
    },
  };
}

/** By NSW at the first equilibrium, or by the geometric mean if some NSW is beyond a double. */
function standingsOf(tallies: TournamentTally[], results: TournamentResult[]): Standing[] {
  const reached = results.map(({ equilibria }) => equilibria[0]);
  const measure = reached.every(({ nsw }) => nsw.mean !== null) ? "nsw" : "geometricMean";
  const welfare = tallies.map((tally, k) => {
    const population = tally.population(0, reached[k].shares);
    return new Map(population.episodes.map((episode, place) => [episode, population[measure][place]]));
  });
  // The ranks come from a paired test. Until the work is finished, some mechanisms may lack some episodes.
  const begun = welfare.filter(({ size }) => size > 0);
  const common = [...(begun[0]?.keys() ?? [])].filter((episode) => begun.every((own) => own.has(episode)));
  const series = welfare.map((own) => common.flatMap((episode) => own.get(episode) ?? []));
  return ranked(series, ROUNDING).map(({ index, rank }) => ({
    mechanism: results[index].mechanism,
    rank,
    nsw: reached[index].nsw,
    truthfulNsw: (reached[index].measured?.truthful ?? results[index]).nsw,
  }));
}
