import { bayesian } from "../../agents/bayesian.js";
import { ALLOWANCES, affordableSeats } from "../../arena/effort.js";
import type { Participant, Registry } from "../../arena/registry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { scenarioSchema } from "../../scenario/schema.js";
import { validate, within } from "../../support/validate.js";
import { cellsOf } from "../shared/progress.js";
import { distributionOf, seasonOf } from "../shared/seats.js";
import { type RunOptions, type ScenarioInput, type Setup, setUp } from "../shared/setup.js";
import { contestantsOf } from "./contestants.js";
import { CROWD, type Memories } from "./line-ups.js";
import type { MixtureEntry, MixtureUnit } from "./mixture-task.js";
import { MixtureSearch } from "./mixture-units.js";
import { tournamentReducer } from "./reducer.js";
import type { TournamentSettings, TournamentSummary } from "./summary.js";
import type { Tested, TournamentEntry, TournamentUnit } from "./task.js";

const FEWEST_TESTED = 2;

export async function tournamentJob(
  registry: Registry,
  input: ScenarioInput,
  options: RunOptions,
): Promise<
  Job<TournamentSettings, TournamentSummary, TournamentUnit | MixtureUnit, TournamentEntry | MixtureEntry>
> {
  const setup = await setUp(registry, input, { ...options, strategies: undefined }, "quick");
  const { scenario, rules, settings } = setup;
  const { mechanisms, episodes } = scenario;
  const named = validate(
    scenarioSchema,
    { version: 1, strategies: options.strategies },
    within("the options"),
  );
  const strategies = contestantsOf(registry, settings, named.strategies);
  const participants = strategies.map((seat) => registry.participant(seat));

  const season = seasonOf(participants);
  const tested = testedOf(setup, options.sample);
  const search = { ...settings.search, agents: tested.amongTruthful, countsShort: undefined };
  const distribution = distributionOf(scenario);
  const own: TournamentSettings = {
    ...settings,
    seats: [],
    notes: [...settings.notes, ...notesOf(setup, participants)],
    search,
    strategies,
    tested,
    season,
  };
  const reducer = tournamentReducer(own);
  /** Learners' memories, by mechanism and then by the episode that needs them. */
  const handed = mechanisms.map(() => new Map<number, Memories>());
  const mixtures = new MixtureSearch(scenario, settings, { rules, distribution, strategies, tested });
  return {
    command: "tournament",
    settings: own,
    get size() {
      return episodes * mechanisms.length + mixtures.size;
    },
    scopes: mechanisms.map((mechanism) => ({ mechanism })),
    followEpisodes: ["tested.amongLiars"],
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
      yield* mixtures.units(reducer.tallies);
    },
    accumulate(entries) {
      reducer.accumulate(entries);
      for (const entry of entries) {
        const [k, next] = [mechanisms.indexOf(entry.mechanism), entry.episode + 1];
        if (entry.type === "mixture") mixtures.add(entry);
        if (entry.type !== "table" || next % season === 0) continue;
        handed[k].set(next, entry.memories);
        mixtures.remember(entry.mechanism, next, entry.lessons ?? {});
      }
    },
    summary: reducer.summary,
  };
}

/** How many seats to test: among truthful rivals, all that the effort allows; among many liars, enough to give each seat a turn over the episodes. */
function testedOf({ settings: { scenario, search }, hasSample }: Setup, sample?: number): Tested {
  const { agents, episodes } = scenario;
  const affordable =
    hasSample || search.effort === "none" ? search.agents : affordableSeats(search.effort, cellsOf(scenario));
  const amongTruthful = Math.min(sample ?? Math.max(affordable, FEWEST_TESTED), agents);
  const enough = agents < CROWD ? agents : Math.max(Math.ceil(agents / episodes), FEWEST_TESTED);
  return { amongTruthful, amongLiars: Math.min(sample ?? enough, amongTruthful) };
}

function notesOf({ scenario: { source, episodes }, settings }: Setup, participants: Participant[]): string[] {
  const { agents, resources, rounds } = settings.scenario;
  const notes: string[] = [];
  const blind =
    source.kind === "listed" ? source.episodes.slice(0, episodes).filter(({ forecast }) => !forecast) : [];
  if (blind.length > 0 && participants.some(({ strategy }) => strategy === bayesian)) {
    notes.push(
      `With no forecast in ${blind.length} of ${episodes} episodes, bayesian has no prior there and tells the truth.`,
    );
  }
  const searchers = participants.filter(({ strategy }) => strategy.knows !== "own");
  if (searchers.length > 0 && agents * (rounds * agents * resources) > ALLOWANCES.quick.cells) {
    notes.push(
      `All ${agents} agents play each strategy, which is slow in a market this large for those that search. ` +
        "To be quicker, name a few with --strategy, or give fewer --episodes.",
    );
  }
  return notes;
}
