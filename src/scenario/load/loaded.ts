import type { Episode, LieBounds, Names } from "../../market/types.js";
import { InputError } from "../../support/errors.js";
import type { Locate } from "../../support/validate.js";
import { episodeOf, type Scenario } from "../scenario.js";

/** A scenario before it is checked, and where it came from. */
export interface RawScenario {
  content: unknown;
  /** The name to use if it gives none. */
  name: string;
  /** What its paths are relative to. */
  folder: string;
  locate: Locate;
}

/** What `loadScenario` gives: a scenario with its defaults filled in. It can be passed wherever a scenario is taken. */
export class LoadedScenario {
  readonly name: string;
  /** The names of the agents and the resources, in the order of every array. */
  readonly names: Names;
  /** The rounds in each episode. */
  readonly rounds: number;
  /** How many episodes a run plays. */
  readonly episodes: number;
  readonly seed: number;
  readonly mechanisms: readonly string[];
  /** What a liar may report. */
  readonly lies: LieBounds;
  /** Sentences on what was read from a trace, and what was assumed. */
  readonly notes: readonly string[];
  readonly #scenario: Scenario;
  readonly #raw: RawScenario;

  /** @internal */
  constructor(scenario: Scenario, raw: RawScenario) {
    this.name = scenario.name;
    this.names = scenario.names;
    this.rounds = scenario.rounds;
    this.episodes = scenario.episodes;
    this.seed = scenario.seed;
    this.mechanisms = scenario.mechanisms;
    this.lies = scenario.lies;
    this.notes = scenario.notes;
    this.#scenario = scenario;
    this.#raw = raw;
  }

  /** A copy of the episode that a run plays at this index, counted from 0. */
  episode(index: number): Episode {
    const { name, episodes } = this.#scenario;
    if (!(Number.isInteger(index) && index >= 0 && index < episodes))
      throw new InputError(`${name} has no episode ${index}. Give a whole number from 0 to ${episodes - 1}.`);
    // Unlike structuredClone, JSON also separates rows that are shared, such as those of a constant capacity.
    return JSON.parse(JSON.stringify(episodeOf(this.#scenario, index)));
  }

  /** @internal */
  get raw(): RawScenario {
    return this.#raw;
  }
}
