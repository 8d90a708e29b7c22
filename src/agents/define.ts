import type { Instance, LieBounds, Market, Report } from "../market/types.js";
import type { Matrix } from "../support/arrays.js";
import type { Random } from "../support/random.js";
import type { Tunable, Tuning } from "../support/settings.js";

/** What every agent knows when an episode starts. */
export interface OwnView
  extends Pick<Market, "agents" | "resources" | "rounds" | "budget" | "capacity" | "weights" | "utility"> {
  agent: number;
  /** Its own true valuations. */
  valuations: number[];
  /** The arena clips every false number to these. */
  lies: LieBounds;
  random: Random;
  /** What `learn` last returned. It is empty when a season starts. */
  memory: number[];
}

/** `OwnView`, plus the demand forecast and a simulator for sampled instances. */
export interface PriorView extends OwnView {
  forecast: Market["forecast"];
  expectedValuations: Matrix;
  /** An instance from the distribution, with its own valuations. Null if nothing is known of demand. */
  draw: (() => Instance) | null;
  /** How many lies the run's effort allows it to try. */
  trials: number;
  /** Its utility from each lie in an instance, while the others are truthful. */
  simulate(instance: Instance, lies: Report[]): Promise<number[]>;
  /** A tournament plays each episode against many rivals. This makes a plan the first time, and recalls it after. */
  once<Plan>(make: () => Promise<Plan>): Promise<Plan>;
}

/** `PriorView`, plus the true instance, as in the paper's Definition 3. */
export interface FullView extends PriorView {
  instance: Instance;
  /** The most profitable lie that the audit's search finds, while the others are truthful. */
  bestLie(): Promise<Report>;
  /** The most profitable report for the present round alone, after the rounds as they were really played. */
  bestReport(): Promise<RoundReport>;
}

/** The view that a strategy is given, by what it `knows`. */
export interface Views {
  own: OwnView;
  prior: PriorView;
  everything: FullView;
}

/** What a strategy knows: `"own"`, `"prior"` or `"everything"`. */
export type Knowledge = keyof Views;

/** What an agent has seen when an episode is over. Both tables are indexed `[round][resource]`. */
export interface OwnLesson {
  needs: number[][];
  received: number[][];
  utility: number;
}

/** `OwnLesson`, plus a way to try other reports on the episode that is over. */
export interface PriorLesson extends OwnLesson {
  /** The utility that each lie would have had, against the reports that the others really made. */
  replay(lies: Report[]): Promise<number[]>;
}

export interface Lessons {
  own: OwnLesson;
  prior: PriorLesson;
  everything: PriorLesson;
}

/** What a strategy is told in each round. */
export interface Turn {
  /** Counted from 0. */
  round: number;
  /** Its true demand in this round. */
  need: number[];
  /** Its bundle in each earlier round. */
  received: number[][];
}

/** What an agent reports in one round. */
export interface RoundReport {
  /** The truth if left out. Valuations count only with the agent's first request. */
  valuations?: number[];
  demand: number[];
}

/** Reports for one agent, in each round of one episode. */
export type Player = (turn: Turn) => RoundReport | Promise<RoundReport>;

/** How an agent chooses its reports. `defineStrategy` makes one. */
export interface Strategy<Knows extends Knowledge = Knowledge, Own extends Tuning = Tuning>
  extends Tunable<Own> {
  kind: "strategy";
  name: string;
  description: string;
  /** Which view `play` is given. The arena builds only that view. */
  knows: Knows;
  /** Called once for each episode. */
  play(view: Views[Knows], settings: Own): Player | Promise<Player>;
  /** Called after each episode, for the memory of the next. A setting named `season` says how many it lasts. */
  learn?(view: Views[Knows], lesson: Lessons[Knows], settings: Own): number[] | Promise<number[]>;
}

/** How an agent reports. `play` is called for each episode, and returns the function that reports in each round. */
export function defineStrategy<Knows extends Knowledge, Own extends Tuning = Tuning>(
  name: string,
  definition: Pick<Strategy<Knows, Own>, "knows" | "limits" | "play" | "learn"> & {
    description?: string;
    settings?: Own;
  },
): Strategy {
  return { kind: "strategy", name, description: "", settings: {}, ...definition };
}
