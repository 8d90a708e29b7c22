import type { Reporter } from "../base/reporter.js";
import { resultFields } from "../run/csv.js";
import { episodesSoFar } from "../shared/blocks/scenario.js";
import { resultsCsv, statFields } from "../shared/csv.js";
import type { Settings } from "../shared/settings.js";
import { tournamentBoard } from "./board.js";
import { tournamentDocument } from "./document.js";
import { tournamentReducer } from "./reducer.js";
import type { TournamentSettings, TournamentSummary } from "./summary.js";
import { tournamentSettingsSchema, tournamentSummarySchema } from "./summary.js";

export const tournamentReporter: Reporter<TournamentSettings, TournamentSummary> = {
  settings: tournamentSettingsSchema,
  summary: tournamentSummarySchema,
  reducer: tournamentReducer,
  unfinished(settings, summary) {
    const part = episodesSoFar(settings, summary);
    return part && { ...part, caveat: `${part.caveat} They are ranked on the episodes that all have done.` };
  },
  document: tournamentDocument,
  board: () => tournamentBoard,
  csv: tournamentCsv,
};

/** A row for each mechanism and strategy, the best strategy first. */
function tournamentCsv(_: Settings, summary: TournamentSummary): string {
  return resultsCsv(summary, (result) => {
    const [equilibrium] = result.equilibria;
    const standing = summary.standings.find(({ mechanism }) => mechanism === result.mechanism);
    return result.ranking.map(({ strategy, rank, gain }) => {
      const index = summary.strategies.indexOf(strategy);
      return [
        ...resultFields(result),
        ["truthful_utility", result.truthfulUtility],
        ["mechanism_rank", standing?.rank],
        ...statFields("equilibrium_nsw", equilibrium.nsw),
        ...statFields("equilibrium_geometric_mean", equilibrium.geometricMean),
        ...statFields("equilibrium_regret", equilibrium.regret),
        ["strategy", strategy],
        ["strategy_rank", rank],
        ...statFields("strategy_gain", gain),
        ["strategy_equilibrium_share", equilibrium.shares[index]],
        ["strategy_alpha_rank", result.alphaRank[index]],
        ["best_seat_agent", result.bestSeat?.agent],
        ["best_seat_strategy", result.bestSeat?.strategy],
        ...statFields("best_seat_gain", result.bestSeat?.gain),
      ];
    });
  });
}
