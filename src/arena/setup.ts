import { createHash } from "node:crypto";
import type { Method } from "../agents/search/methods.js";
import { InputError } from "../market/errors.js";
import { marketOf } from "../market/market.js";
import type { LieBounds, Names } from "../market/types.js";
import { loadScenario, type Overrides } from "../scenario/load.js";
import { episodeOf, type Scenario, type Seat } from "../scenario/scenario.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { type Arena, createArena } from "./container.js";
import { ALLOWANCES, EFFORTS, type Effort, METHODS } from "./effort.js";
import type { Rules } from "./game.js";
import type { WorkOptions } from "./work/execute.js";

/** A scenario or trace file, a bundled scenario's name, or a scenario as an object. */
export type ScenarioInput = string | ScenarioDocument;

/** Any key of a scenario may be given too, and takes the place of the scenario's own. */
export interface RunOptions extends Overrides, WorkOptions {
  effort?: Effort;
  /** `grid` and `random` are baselines, far weaker than the default. */
  search?: Method;
  /** How many agents to search in each episode. By default all, unless they are too many for the effort. */
  sample?: number;
}

/** How hard the run looks for lies. */
export interface SearchPlan {
  effort: Effort;
  method: Method;
  /** For each agent in each episode. */
  trials: number;
  /** Searched in each episode. Fewer than the scenario has means a sample. */
  agents: number;
  lies: LieBounds;
}

/** Everything that decides a result, and nothing that does not. It heads the log. */
export interface Settings {
  scenario: {
    name: string;
    agents: number;
    resources: number;
    rounds: number;
    episodes: number;
    seed: number;
  };
  names: Names;
  notes: string[];
  /** A digest of the distribution, instances or trace. */
  source: string;
  lambda: number;
  mechanisms: { name: string; label: string }[];
  seats: Seat[];
  search: SearchPlan;
}

/** A scenario that has been checked against the mechanisms and strategies on offer. */
export interface Setup {
  scenario: Scenario;
  arena: Arena;
  rules: Rules;
  settings: Settings;
}

export async function setUp(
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
  const arena = await createArena(options);
  const { name, names, notes, rounds, episodes, seed, lambda, lies, seats } = scenario;
  const [agents, resources] = [names.agents.length, names.resources.length];
  const compositions = scenario.mechanisms.map((mechanism) => arena.composition(mechanism));
  for (const seat of seats) arena.entrant(seat);
  const { trials, cells } = ALLOWANCES[effort];
  const affordable = Math.max(Math.floor(cells / (rounds * agents * resources)), 2);
  const searched = effort === "none" ? 0 : Math.min(sample ?? affordable, agents);
  // A model that does not fit is bad input, and is better met now than in a worker.
  const market = marketOf(episodeOf(scenario, 0), lambda);
  for (const { oneShot } of compositions) await oneShot.create(market);
  return {
    scenario,
    arena,
    rules: { seed, lambda, lies, method, trials },
    settings: {
      scenario: { name, agents, resources, rounds, episodes, seed },
      names,
      notes,
      source: createHash("sha256").update(JSON.stringify(scenario.source)).digest("hex"),
      lambda,
      mechanisms: compositions.map(({ name, label }) => ({ name, label })),
      seats,
      search: { effort, method, trials, agents: searched, lies },
    },
  };
}
