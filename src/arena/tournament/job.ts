import { episodeOf } from "../../scenario/scenario.js";
import { checkLimits, distributionOf, seasonOf } from "../seats.js";
import { type RunOptions, type ScenarioInput, type Settings, setUp } from "../setup.js";
import { BARRIER, type Job } from "../work/job.js";
import { type Contestant, contestantsOf } from "./contestants.js";
import { standingsOf, TournamentFigures } from "./figures.js";
import type { TournamentSummary } from "./summary.js";
import type { Memories } from "./task.js";

/** Here `search.agents` is the number of seats tested in each episode. */
export interface TournamentSettings extends Settings {
  strategies: Contestant[];
  /** Episodes for which a learner's memory lasts; 1 if none is entered. */
  season: number;
}

const FEWEST_TESTED = 2;

export async function tournamentJob(
  input: ScenarioInput,
  options: RunOptions,
): Promise<Job<TournamentSettings, TournamentSummary>> {
  const { scenario, arena, rules, settings } = await setUp(
    input,
    { ...options, strategies: undefined },
    "quick",
  );
  const { mechanisms, episodes } = scenario;
  const { agents } = settings.scenario;
  const strategies = contestantsOf(arena, scenario.seats, options.strategies);
  const labels = strategies.map(({ label }) => label);
  const entrants = strategies.map((seat) => arena.entrant(seat));
  entrants.forEach(checkLimits);
  const season = seasonOf(entrants);
  // Enough for every seat to have a turn, if the effort can afford it.
  const enough = Math.max(Math.min(Math.ceil(agents / episodes), settings.search.agents), FEWEST_TESTED);
  const tested = Math.min(options.sample ?? enough, agents);
  const search = { ...settings.search, agents: tested };
  const distribution = distributionOf(scenario);
  const figures = mechanisms.map((mechanism) => new TournamentFigures(mechanism, labels));
  /** By mechanism and then by the episode that needs them. */
  const handed = mechanisms.map(() => new Map<number, Memories>());
  return {
    command: "tournament",
    settings: { ...settings, seats: [], search, strategies, season },
    size: episodes * mechanisms.length,
    // Seasons advance side by side, an episode at a time, each unit taking the memories that the one before left.
    *units() {
      for (let step = 0; step < Math.min(season, episodes); step++) {
        for (let index = step; index < episodes; index += season) {
          const episode = episodeOf(scenario, index);
          for (const [k, mechanism] of mechanisms.entries()) {
            const memories = handed[k].get(index) ?? {};
            handed[k].delete(index);
            yield {
              task: "tournament",
              mechanism,
              episode,
              rules,
              distribution,
              strategies,
              tested,
              memories,
            };
          }
        }
        yield BARRIER;
      }
    },
    absorb(entries) {
      for (const entry of entries) {
        if (entry.type === "episode") figures[mechanisms.indexOf(entry.mechanism)].truthful.add(entry, []);
        if (entry.type !== "table") continue;
        const [k, next] = [mechanisms.indexOf(entry.mechanism), entry.episode + 1];
        figures[k].add(entry);
        if (next % season > 0) handed[k].set(next, entry.memories);
      }
    },
    summary(final) {
      const results = figures.map((gathered) => gathered.result(final));
      const standings = standingsOf(figures, results, final);
      return { version: 1, scenario: settings.scenario, search, strategies: labels, standings, results };
    },
  };
}
