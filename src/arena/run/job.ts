import { times } from "../../market/arrays.js";
import { InputError } from "../../market/errors.js";
import { episodeOf } from "../../scenario/scenario.js";
import { checkLimits, distributionOf, seasonOf } from "../seats.js";
import {
  type RunOptions,
  type ScenarioInput,
  type SearchPlan,
  type Settings,
  type Setup,
  setUp,
} from "../setup.js";
import type { Job } from "../work/job.js";
import type { EpisodeEntry, FindingEntry } from "./entries.js";
import { Figures, type RunResult } from "./figures.js";
import type { RunUnit } from "./task.js";

export interface RunSummary<Result = RunResult> {
  version: 1;
  scenario: Settings["scenario"];
  search: SearchPlan;
  results: Result[];
}

/** Episodes with no search take microseconds, so a unit holds up to this many cells of them. */
const CELLS_PER_CHEAP_UNIT = 4000;

export async function runJob(input: ScenarioInput, options: RunOptions): Promise<Job<Settings, RunSummary>> {
  return runJobOf(await setUp(input, options, "quick"));
}

export function runJobOf({ scenario, arena, rules, settings }: Setup): Job<Settings, RunSummary> {
  const { agents, resources, rounds, episodes } = settings.scenario;
  const { mechanisms, seats } = scenario;
  if (seats.length > agents) {
    throw new InputError(
      `${seats.length} strategies were given for ${agents} agents. Give at most one for each.`,
    );
  }
  const searched = settings.search.agents;
  const entrants = seats.map((seat) => arena.entrant(seat));
  entrants.forEach(checkLimits);
  const isCheap =
    searched === 0 && entrants.every(({ strategy }) => strategy.knows === "own" && !strategy.learn);
  const span = isCheap ? Math.ceil(CELLS_PER_CHEAP_UNIT / (rounds * agents * resources)) : seasonOf(entrants);
  const distribution = distributionOf(scenario);
  const figures = mechanisms.map((mechanism) => new Figures(mechanism, searched > 0));
  return {
    command: "run",
    settings,
    size: Math.ceil(episodes / span) * mechanisms.length,
    *units(): Generator<RunUnit> {
      for (let first = 0; first < episodes; first += span) {
        const batch = times(Math.min(span, episodes - first), (k) => episodeOf(scenario, first + k));
        for (const mechanism of mechanisms)
          yield { task: "run", mechanism, episodes: batch, rules, distribution, seats, searched };
      }
    },
    absorb(entries) {
      const findings = entries.filter((entry): entry is FindingEntry => entry.type === "finding");
      for (const played of entries.filter((entry): entry is EpisodeEntry => entry.type === "episode")) {
        const own = findings.filter(({ episode }) => episode === played.episode);
        figures[mechanisms.indexOf(played.mechanism)].add(played, own);
      }
    },
    summary: () => ({
      version: 1,
      scenario: settings.scenario,
      search: settings.search,
      results: figures.map((gathered) => gathered.result()),
    }),
  };
}
