import type { Registry } from "../../arena/registry.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { EpisodeEntry, RoundEntry } from "../shared/entries.js";
import { distributionOf, seasonOf } from "../shared/seats.js";
import type { Settings } from "../shared/settings.js";
import { type RunOptions, type ScenarioInput, type Setup, setUp } from "../shared/setup.js";
import { runReducer } from "./reducer.js";
import type { RunSummary } from "./summary.js";
import type { RunEntry, RunUnit } from "./task.js";

/** An episode with no search takes microseconds, so one unit holds episodes of up to this many agents × resources × rounds in all. */
const CELLS_PER_CHEAP_UNIT = 4000;

type RunJob = Job<Settings, RunSummary, RunUnit, RunEntry>;

export async function runJob(registry: Registry, input: ScenarioInput, options: RunOptions): Promise<RunJob> {
  return runJobOf(await setUp(registry, input, options, "quick"));
}

/** The same, with each round passed on from the worker as it is played. */
export async function runJobWithRounds(...given: Parameters<typeof runJob>): Promise<RunJob> {
  const job = await runJob(...given);
  return {
    ...job,
    *units() {
      for (const unit of job.units()) yield unit === BARRIER ? unit : { ...unit, derived: { rounds: true } };
    },
    unlogged: {
      type: "round",
      restore: (entries) =>
        entries.flatMap((entry): RunEntry[] =>
          entry.type === "episode" ? [...roundsOf(entry), entry] : [entry],
        ),
    },
  };
}

/** The rounds of an episode that a resumed log holds, and that is not played again. */
function roundsOf({ mechanism, episode, allocations, demands, reports }: EpisodeEntry): RoundEntry[] {
  const asked = reports?.demands ?? demands;
  return allocations.map((allocation, round) => ({
    type: "round",
    mechanism,
    episode,
    round,
    demands: asked[round],
    allocation,
  }));
}

export function runJobOf({ scenario, registry, rules, settings, searching }: Setup): RunJob {
  const { agents, resources, rounds, episodes } = settings.scenario;
  const { mechanisms, seats } = scenario;
  if (seats.length > agents) {
    throw new InputError(
      `${seats.length} strategies were given for ${agents} agents. Give at most one for each.`,
    );
  }
  const searched = settings.search.agents;
  const participants = seats.map((seat) => registry.participant(seat));

  const isCheap =
    searched === 0 && participants.every(({ strategy }) => strategy.knows === "own" && !strategy.learn);
  const span = isCheap
    ? Math.ceil(CELLS_PER_CHEAP_UNIT / (rounds * agents * resources))
    : seasonOf(participants);
  const distribution = distributionOf(scenario);
  return {
    command: "run",
    settings,
    size: Math.ceil(episodes / span) * mechanisms.length,
    scopes: mechanisms.map((mechanism) => ({ mechanism })),
    *units(): Generator<RunUnit> {
      for (let first = 0; first < episodes; first += span) {
        const batch = times(Math.min(span, episodes - first), (k) => episodeOf(scenario, first + k));
        for (const mechanism of mechanisms)
          yield { task: "run", mechanism, episodes: batch, rules, distribution, seats, ...searching };
      }
    },
    ...runReducer(settings),
  };
}
