import { bayesian } from "../../agents/bayesian.js";
import { episodeOf } from "../../scenario/scenario.js";
import { scenarioSchema } from "../../scenario/schema.js";
import { validate, within } from "../../scenario/validate.js";
import type { Entrant } from "../container.js";
import { ALLOWANCES } from "../effort.js";
import { checkLimits, distributionOf, seasonOf } from "../seats.js";
import { type RunOptions, type ScenarioInput, type Settings, type Setup, setUp } from "../setup.js";
import { BARRIER, type Job } from "../work/job.js";
import { type Contestant, contestantsOf } from "./contestants.js";
import { standingsOf, TournamentFigures } from "./figures.js";
import { CROWD, type Memories } from "./line-ups.js";
import type { TournamentSummary } from "./summary.js";
import type { Tested } from "./task.js";

export interface TournamentSettings extends Settings {
  strategies: Contestant[];
  tested: Tested;
  /** Episodes for which a learner's memory lasts; 1 if none is entered. */
  season: number;
}

const FEWEST_TESTED = 2;

export async function tournamentJob(
  input: ScenarioInput,
  options: RunOptions,
): Promise<Job<TournamentSettings, TournamentSummary>> {
  const setup = await setUp(input, { ...options, strategies: undefined }, "quick");
  const { scenario, arena, rules, settings } = setup;
  const { mechanisms, episodes } = scenario;
  const named = validate(
    scenarioSchema,
    { version: 1, strategies: options.strategies },
    within("the options"),
  );
  const strategies = contestantsOf(arena, scenario.seats, named.strategies);
  const labels = strategies.map(({ label }) => label);
  const entrants = strategies.map((seat) => arena.entrant(seat));
  entrants.forEach(checkLimits);
  const season = seasonOf(entrants);
  const tested = testedOf(settings, options.sample);
  const search = { ...settings.search, agents: tested.amongTruthful };
  const distribution = distributionOf(scenario);
  const figures = mechanisms.map((mechanism) => new TournamentFigures(mechanism, labels));
  /** By mechanism and then by the episode that needs them. */
  const handed = mechanisms.map(() => new Map<number, Memories>());
  return {
    command: "tournament",
    settings: {
      ...settings,
      seats: [],
      notes: [...settings.notes, ...notesOf(setup, entrants)],
      search,
      strategies,
      tested,
      season,
    },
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
      const standings = standingsOf(figures, results);
      return { version: 1, scenario: settings.scenario, search, strategies: labels, standings, results };
    },
  };
}

/** Among truthful rivals, all the seats that the effort allows. In a crowd of liars, enough to give each a turn. */
function testedOf({ scenario: { agents, episodes }, search }: Settings, sample?: number): Tested {
  const amongTruthful = Math.min(sample ?? Math.max(search.agents, FEWEST_TESTED), agents);
  const enough = agents < CROWD ? agents : Math.max(Math.ceil(agents / episodes), FEWEST_TESTED);
  return { amongTruthful, amongLiars: Math.min(sample ?? enough, amongTruthful) };
}

function notesOf({ scenario: { source, episodes }, settings }: Setup, entrants: Entrant[]): string[] {
  const { agents, resources, rounds } = settings.scenario;
  const notes: string[] = [];
  const blind =
    source.kind === "listed" ? source.episodes.slice(0, episodes).filter(({ forecast }) => !forecast) : [];
  if (blind.length > 0 && entrants.some(({ strategy }) => strategy === bayesian)) {
    notes.push(
      `With no forecast in ${blind.length} of ${episodes} episodes, bayesian has no prior there and tells the truth.`,
    );
  }
  const searchers = entrants.filter(({ strategy }) => strategy.knows !== "own");
  if (searchers.length > 0 && agents * (rounds * agents * resources) > ALLOWANCES.quick.cells) {
    notes.push(
      `All ${agents} agents play each strategy, which is slow in a market this large for those that search. ` +
        "To be quicker, name a few with --strategy, or give fewer --episodes.",
    );
  }
  return notes;
}
