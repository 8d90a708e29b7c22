import type { Point } from "./search.js";

/** The Markov chain of an annealer: a point whose neighbours are scored by playing only the rounds that they change. */
export interface Chain {
  readonly point: Point;
  readonly score: number;
  /** What the liar gets, laid out like the point. */
  readonly received: Point;
  /** The rounds played so far. */
  readonly work: number;
  /** Each holds a copy of the point, to be changed and then tried. */
  readonly proposals: Proposal[];
  moveTo(point: Point): Promise<void>;
  tryProposals(): Promise<void>;
  /** Moves to a proposal, or to none, and makes all of them copies of the point again. */
  accept(proposal?: Proposal): void;
}

export interface Proposal {
  point: Point;
  /** The first and the last round in which it differs from the chain's point. `last` is -1 if there is none. */
  first: number;
  last: number;
  changesValuations: boolean;
  /** These two are set when it is tried. `lateness` sums each round's change in utility, times how late it comes. */
  score: number;
  lateness: number;
}
