import type { Market } from "../market/types.js";
import type { Budget } from "../search/anneal.js";

export const EFFORTS = ["none", "quick", "standard", "deep"] as const;
export const METHODS = ["adaptive", "grid", "random"] as const;
/** How hard to search for lies, or to work at a proof. */
export type Effort = (typeof EFFORTS)[number];

interface Allowance {
  /** The most lies tried in the search for one agent's best in a short episode. */
  trials: number;
  /** A tournament samples seats once their number times rounds × agents × resources is past this. */
  cells: number;
  /** The most coalitions searched in an episode. */
  coalitions: number;
}

const QUICK: Allowance = { trials: 600, cells: 20_000, coalitions: 10 };

/** With no effort nothing is measured, but a seated searcher still has to search. */
export const ALLOWANCES: Record<Effort, Allowance> = {
  none: QUICK,
  quick: QUICK,
  standard: { trials: 20_000, cells: 100_000, coalitions: 30 },
  deep: { trials: 200_000, cells: 1_000_000, coalitions: 200 },
};

/** How many seats a tournament tests in an episode of this many agents × resources × rounds. */
export function affordableSeats(effort: Effort, cells: number): number {
  return Math.max(Math.floor(ALLOWANCES[effort].cells / cells), 2);
}

/** How many of the agents that are left short are searched. That costs less than a seat, where every strategy plays. */
export function affordableSearches(effort: Effort, cells: number): number {
  return Math.max(Math.floor((25 * ALLOWANCES[effort].cells) / cells), 16);
}

/** An episode with more rounds than this is searched by annealing. */
export const LONGEST_SHORT_EPISODE = 8;

/** Up to this many rounds, the cost of playing lies in full may grow with the episode. Beyond it, fewer are played. */
const FULL_PLAY_ROUNDS = 100;

/** How many of `trials` may be played from the first round to the last. */
export function fullTrials(trials: number, rounds: number): number {
  return Math.ceil(Math.max(trials * Math.min(FULL_PLAY_ROUNDS / rounds, 1), Math.min(trials, 50)));
}

/** What annealing may spend, which grows with the root of the horizon. It stops at whichever it reaches first. */
export function annealingBudget(trials: number, rounds: number): Budget {
  return { trials: Math.ceil(trials * (1 + Math.sqrt(rounds) / 6)), rounds: 22 * trials * Math.sqrt(rounds) };
}

/** A search within one round has few numbers to falsify, so it needs few of the trials, unless it is the whole episode. */
export function roundTrials(trials: number, { resources, rounds }: Market): number {
  return rounds === 1 ? trials : Math.ceil(Math.min(Math.sqrt(trials) * resources, trials));
}
