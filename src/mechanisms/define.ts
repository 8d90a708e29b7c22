import type { Problem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import type { Matrix } from "../support/arrays.js";
import type { Tunable, Tuning } from "../support/settings.js";
import { DEFAULT_GAIN_TOLERANCE } from "../support/tolerances.js";
import type { LinearTerms, PiecewiseLinearSolve, PiecewiseLinearStep } from "./operations.js";

/** What any mechanism may say of itself. */
export interface Traits<Own extends Tuning = Tuning> extends Tunable<Own> {
  /** How tables show it, such as "PF". */
  label: string;
  description: string;
}

/** The traits of a one-shot or whole mechanism. */
export interface ExactTraits<Own extends Tuning = Tuning> extends Traits<Own> {
  /** Gains under this share of what an agent could possibly get are put down to rounding. */
  tolerance: number;
}

interface Defined<Made> extends Traits {
  name: string;
  /** @internal The arena sets this on a user's code or model, which it then tests for repeatability in every episode. */
  isUntrusted?: boolean;
  /** Called for each episode. `episode` is for the arena's own messages, and a plug-in is not told it. */
  create(market: Market, settings?: Tuning, episode?: number): Made;
}

/** Answers one problem. The answer is read before the next call, so it may be a reused buffer. */
export type Solve = (problem: Problem) => Matrix;

/** Answers many problems at once, for mechanisms that are cheap only in bulk. */
export interface BatchSolver {
  solveAll(problems: Problem[]): Promise<Matrix[]>;
}

/** A mechanism for a single round. */
export interface OneShot extends Defined<Solve | BatchSolver | Promise<Solve | BatchSolver>> {
  kind: "one-shot";
  tolerance: number;
  /** @internal Of a built-in: refuses a market that it cannot serve, before any work starts. */
  prepare?(market: Market): Promise<unknown>;
  /** @internal Its definition, if that is written with the piecewise-linear operations. */
  piecewiseLinear?: PiecewiseLinearSolve;
}

/** All that a mechanism sees in a round. */
export interface Round {
  /** Counted from 0. */
  round: number;
  /** As reported with each agent's first request; zeros until then. */
  valuations: Matrix;
  /** Whether each agent has made a request yet. */
  heard: boolean[];
  demands: Matrix;
  /** What may be handed out: the stock that is left, or this round's capacity. */
  remaining: number[];
  /** This round's capacity. With a stock, it is an even slice of the budget. */
  capacity: number[];
  /** What each agent has received so far. */
  past: Matrix;
  /** The mechanism's own state, empty at first. A search copies and restores it, so all state must be kept here. */
  memory: number[];
}

/**
 * A round in two halves, around one call of the one-shot mechanism. The split lets the arena gather the problems
 * of many rollouts into one batch. Either half may return a reused buffer.
 */
export interface SequentialRule {
  pose(round: Round): Problem;
  /** Turns the one-shot answer into the round's allocation. Without it, the answer is the allocation. */
  settle?(round: Round, answer: Matrix): Matrix;
}

/** A rule that turns any one-shot mechanism into one for many rounds. */
export interface Sequential extends Defined<SequentialRule> {
  kind: "sequential";
  /** @internal Its definition, if it is one of the linear rules. */
  linearTerms?(market: Market, settings: Tuning): LinearTerms;
}

/** Gives a round's allocation, and may change `round.memory`. The allocation may be a reused buffer. */
export type Step = (round: Round) => Matrix;

/** Plays one round of many episodes at once, for mechanisms that are cheap only in bulk. */
export interface BatchStep {
  playAll(rounds: Round[]): Promise<Matrix[]>;
}

/** A mechanism that plays whole rounds by itself, such as Karma. */
export interface WholeMechanism extends Defined<Step | BatchStep | Promise<Step | BatchStep>> {
  kind: "mechanism";
  tolerance: number;
  /** @internal Its definition, if that is written with the piecewise-linear operations. */
  piecewiseLinear?: PiecewiseLinearStep;
}

type Create<Definition extends Defined<unknown>, Own> = (
  market: Market,
  settings: Own,
) => ReturnType<Definition["create"]>;

function traitsOf<Own extends Tuning>(name: string, traits: Partial<Traits<Own>>): Traits & { name: string } {
  return { name, label: name, description: "", settings: {}, ...traits };
}

/** A mechanism for a single round. `create` is called for each episode, and returns the function that allocates. */
export function defineOneShot<Own extends Tuning = Tuning>(
  name: string,
  create: Create<OneShot, Own>,
  traits: Partial<ExactTraits<Own>> = {},
): OneShot {
  return { kind: "one-shot", tolerance: DEFAULT_GAIN_TOLERANCE, ...traitsOf(name, traits), create };
}

/** A rule that turns any one-shot mechanism into one for many rounds. `create` is called for each episode. */
export function defineSequential<Own extends Tuning = Tuning>(
  name: string,
  create: Create<Sequential, Own>,
  traits: Partial<Traits<Own>> = {},
): Sequential {
  return { kind: "sequential", ...traitsOf(name, traits), create };
}

/**
 * A whole mechanism. `create` is called for each episode, and returns the function that allocates in each round. All
 * state must be kept in `round.memory`.
 */
export function defineMechanism<Own extends Tuning = Tuning>(
  name: string,
  create: Create<WholeMechanism, Own>,
  traits: Partial<ExactTraits<Own>> = {},
): WholeMechanism {
  return { kind: "mechanism", tolerance: DEFAULT_GAIN_TOLERANCE, ...traitsOf(name, traits), create };
}
