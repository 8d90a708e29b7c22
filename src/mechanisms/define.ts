import type { Problem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import type { Matrix } from "../support/arrays.js";
import { DEFAULT_GAIN_TOLERANCE } from "../support/tolerances.js";

/** Answers one problem. The answer is read before the next call, so it may be a reused buffer. */
export type Solve = (problem: Problem) => Matrix;

/** Answers many problems at once, for mechanisms that are cheap only in bulk. */
export interface BatchSolver {
  solveAll(problems: Problem[]): Promise<Matrix[]>;
}

export interface OneShotTraits {
  /** How tables show it, such as "PF". */
  label: string;
  description: string;
  /** Gains under this share of what an agent could possibly get are put down to rounding. */
  tolerance: number;
}

export interface OneShot extends OneShotTraits {
  kind: "one-shot";
  name: string;
  /** The arena sets this on a user's code or model, which it then tests for repeatability in every episode. */
  isUntrusted?: boolean;
  /** Of a built-in: refuses a market that it cannot serve, before any work starts. */
  prepare?(market: Market): Promise<unknown>;
  /** Called for each episode. `episode` is for the arena's own messages, and a plug-in is not told it. */
  create(market: Market, episode?: number): Solve | BatchSolver | Promise<Solve | BatchSolver>;
}

/** A mechanism for a single round. `create` is called for each episode, and returns the function that allocates. */
export function defineOneShot(
  name: string,
  create: (market: Market) => ReturnType<OneShot["create"]>,
  traits: Partial<OneShotTraits> = {},
): OneShot {
  return {
    kind: "one-shot",
    name,
    label: name,
    description: "",
    tolerance: DEFAULT_GAIN_TOLERANCE,
    ...traits,
    create,
  };
}

/** All that a sequential mechanism sees in a round. */
export interface Round {
  /** Counted from 0. */
  round: number;
  /** As reported with each agent's first request; zeros until then. */
  valuations: Matrix;
  /** Whether each agent has made a request yet. */
  heard: boolean[];
  demands: Matrix;
  remaining: number[];
  past: Matrix;
  /** The rule's own state, empty at first. A search copies and restores it, so all state must be kept here. */
  memory: number[];
}

/**
 * A round in two halves, around one call of the one-shot mechanism. The split lets the arena gather the problems
 * of many what-ifs into one batch. Either half may return a reused buffer.
 */
export interface SequentialRule {
  pose(round: Round): Problem;
  /** Turns the one-shot answer into the round's allocation. Without it, the answer is the allocation. */
  settle?(round: Round, answer: Matrix): Matrix;
}

interface SequentialTraits {
  label: string;
  description: string;
}

export interface Sequential extends SequentialTraits {
  kind: "sequential";
  name: string;
  isUntrusted?: boolean;
  create(market: Market, episode?: number): SequentialRule;
}

/** A rule that turns any one-shot mechanism into one for many rounds. `create` is called for each episode. */
export function defineSequential(
  name: string,
  create: (market: Market) => SequentialRule,
  traits: Partial<SequentialTraits> = {},
): Sequential {
  return { kind: "sequential", name, label: name, description: "", ...traits, create };
}
