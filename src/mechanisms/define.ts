import type { Market, Matrix } from "../market/types.js";

/** What a one-shot mechanism is asked. Every number is a report, and may be false. */
export interface Problem {
  valuations: Matrix;
  demands: Matrix;
  budget: number[];
  /** What each agent has already received. */
  past: Matrix;
}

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
  /** Called for each episode. `episode` is for the arena's own messages, and a plug-in is not told it. */
  create(market: Market, episode?: number): Solve | BatchSolver | Promise<Solve | BatchSolver>;
}

/** Far above the rounding of 64-bit arithmetic, and far below any gain that matters. */
const DEFAULT_TOLERANCE = 1e-8;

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
    tolerance: DEFAULT_TOLERANCE,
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
  /** The rule's own notes, empty at first. What-ifs copy and rewind it, so it is the only place for state. */
  memory: number[];
}

/**
 * A round in two halves, around one call of the one-shot mechanism. The split lets the arena gather the problems
 * of many what-ifs into one batch. Either half may return a reused buffer.
 */
export interface Rule {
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
  create(market: Market, episode?: number): Rule;
}

export function defineSequential(
  name: string,
  create: (market: Market) => Rule,
  traits: Partial<SequentialTraits> = {},
): Sequential {
  return { kind: "sequential", name, label: name, description: "", ...traits, create };
}
