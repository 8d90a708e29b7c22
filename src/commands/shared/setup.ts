import { createHash } from "node:crypto";
import type { z } from "zod";
import {
  ALLOWANCES,
  affordableSearches,
  annealingBudget,
  EFFORTS,
  type Effort,
  METHODS,
} from "../../arena/effort.js";
import type { GameRules } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { marketOf } from "../../market/market.js";
import type { Instance } from "../../market/types.js";
import type { Extensions } from "../../plugins/extensions.js";
import type { WorkOptions } from "../../runner/executor.js";
import { loadScenario, type Overrides } from "../../scenario/load/load.js";
import type { ScenarioInput } from "../../scenario/load/read.js";
import { episodeOf, type Scenario } from "../../scenario/scenario.js";
import type { Method } from "../../search/methods.js";
import { columnSums } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { counted } from "../../support/text.js";
import type { searchedSchema } from "./agents.js";
import { earlierSample } from "./earlier-sample.js";
import type { Settings } from "./settings.js";

export type { ScenarioInput };

/** The options of `run` and `tournament`. Any key of a scenario may be given too, and takes the place of the scenario's own. */
export interface RunOptions extends Overrides, WorkOptions, Extensions {
  /** How hard to search for lies. By default `quick`, and `standard` for an audit or a proof. */
  effort?: Effort;
  /** `grid` and `random` are baselines, far weaker than the default. */
  search?: Method;
  /** How many agents to search in each episode. By default all, unless too many are left short for the effort. */
  sample?: number;
}

/** A scenario that has been checked against the mechanisms and strategies on offer. */
export interface Setup {
  scenario: Scenario;
  registry: Registry;
  rules: GameRules;
  settings: Settings;
  /** Whether the number of agents to search was asked for, or taken from an older log. */
  hasSample: boolean;
  /** What units say of the agents to search. */
  searching: z.infer<typeof searchedSchema>;
}

/** How an experiment on a scenario makes its job. */
export type JobFactory<Options, OwnJob> = (
  registry: Registry,
  input: ScenarioInput,
  options: Options,
) => Promise<OwnJob>;

export async function setUp(
  registry: Registry,
  input: ScenarioInput,
  options: RunOptions,
  defaultEffort: Effort,
): Promise<Setup> {
  const { effort = defaultEffort, search: method = "adaptive", sample, ...rest } = options;
  const { jobs, log, resume, paused, redis, plugins, model, externals, timeout, ...overrides } = rest;
  if (!EFFORTS.includes(effort)) throw new InputError(`effort must be one of ${EFFORTS.join(", ")}.`);
  if (!METHODS.includes(method)) throw new InputError(`search must be one of ${METHODS.join(", ")}.`);
  if (sample !== undefined && !(Number.isSafeInteger(sample) && sample > 0))
    throw new InputError("sample must be a whole number, 1 or more.");
  const scenario = await loadScenario(input, overrides);

  const { name, names, notes, rounds, episodes, seed, lambda, lies, seats } = scenario;
  const [agents, resources] = [names.agents.length, names.resources.length];
  const specs = scenario.mechanisms.map((mechanism) => registry.mechanism(mechanism));
  for (const seat of seats) registry.participant(seat);
  const { trials } = ALLOWANCES[effort];
  const affordable = affordableSearches(effort, rounds * agents * resources);
  const asked = sample ?? (await earlierSample(options, effort, { agents, resources, rounds }));
  const searched = effort === "none" ? 0 : Math.min(asked ?? affordable, agents);
  const sampling = searched > 0 && searched < agents && asked === undefined && { countsShort: true };
  // A model that does not fit is bad input, and is better met now than in a worker.
  const first = episodeOf(scenario, 0);
  const market = marketOf(first, lambda);
  for (const { parts } of specs) await parts[1]?.prepare?.(market);
  return {
    scenario,
    registry,
    rules: { seed, lambda, lies, method, trials },
    hasSample: asked !== undefined,
    searching: {
      searched,
      ...sampling,
    },
    settings: {
      scenario: { name, agents, resources, rounds, episodes, seed },
      names,
      notes: searched > 0 ? [...notes, ...durationNotes(scenario, trials)] : notes,
      source: createHash("sha256").update(JSON.stringify(scenario.source)).digest("hex"),
      lambda,
      ...marketSettings(first.instance),
      mechanisms: specs.map(({ name, label }) => ({ name, label })),
      seats,
      search: { effort, method, trials, agents: searched, ...sampling, lies },
    },
  };
}

/** The paper's market adds nothing, so that its logs from every release have the same settings. */
function marketSettings({ capacity, weights, utility }: Instance): Pick<Settings, "market"> {
  if (!capacity && !weights && !utility) return {};
  const varies = capacity?.some((row) => row.some((amount, m) => amount !== capacity[0][m]));
  const average =
    capacity && (varies ? columnSums(capacity).map((total) => total / capacity.length) : capacity[0]);
  return { market: { capacity: average, varies, weights, utility } };
}

/** A search is slow if it plays more than this many agents × resources × rounds, which take about half a minute. */
const SLOW_SEARCH = 5e8;

function durationNotes({ names, rounds }: Scenario, trials: number): string[] {
  const { trials: most, rounds: work } = annealingBudget(trials, rounds);
  const cells = names.agents.length * names.resources.length * Math.min(work, (most * rounds) / 2);
  if (cells < SLOW_SEARCH && rounds <= 2000) return [];
  return [
    `An episode of ${counted(rounds, "round")} is slow to search, up to minutes for each agent that is left short, and the ` +
      "search is weaker in it. For a trace, --window cuts shorter episodes and --group makes longer rounds.",
  ];
}
