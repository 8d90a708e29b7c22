import type { Market } from "../market/types.js";

export const EFFORTS = ["none", "quick", "standard", "deep"] as const;

export const METHODS = ["adaptive", "grid", "random"] as const;

export type Effort = (typeof EFFORTS)[number];

interface Allowance {
  /** Lies tried in the search for one agent's best in one episode. */
  trials: number;
  /** Agents are sampled once their number times rounds × agents × resources is past this. */
  cells: number;
}

const QUICK: Allowance = { trials: 600, cells: 20_000 };

/** With no effort nothing is measured, but a seated searcher still has to search. */
export const ALLOWANCES: Record<Effort, Allowance> = {
  none: QUICK,
  quick: QUICK,
  standard: { trials: 20_000, cells: 100_000 },
  deep: { trials: 200_000, cells: 1_000_000 },
};

/** A search within one round has few numbers to falsify, so it gets only a part of a whole search's `trials`. */
export function roundTrials(
  use: "online" | "myopic" | "probe",
  trials: number,
  { resources, rounds }: Market,
): number {
  const online = Math.min(Math.max(Math.sqrt(trials) * resources, trials / rounds ** 2), trials);
  return Math.ceil({ online, myopic: trials * 0.1, probe: trials * 0.2 }[use]);
}
