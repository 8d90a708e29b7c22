import { columnSums, copyVector, type Matrix } from "../support/arrays.js";
import { EMPTY_BUDGET } from "../support/tolerances.js";
import type { Market, Terms } from "./types.js";

// What there is to hand out, and how it changes from round to round. Proofs and training state this again in their terms.
// A stock keeps what is not handed out. A capacity is there in each round, and what is not used is lost.

/** What can be handed out in the first round. */
export function openingSupply({ budget, capacity }: Market): number[] {
  return capacity?.[0] ?? budget;
}

/** Turns what the round before left over into what `round` can hand out, in place. */
export function carryOver({ budget, capacity }: Market, round: number, remaining: number[]): void {
  if (capacity) copyVector(capacity[Math.min(round, capacity.length - 1)], remaining);
  else
    for (let m = 0; m < remaining.length; m++) if (remaining[m] <= EMPTY_BUDGET * budget[m]) remaining[m] = 0;
}

/** Whether nothing more can ever be handed out. */
export function isExhausted({ capacity }: Market, remaining: number[]): boolean {
  if (capacity) return false;
  for (let m = 0; m < remaining.length; m++) if (remaining[m] > 0) return false;
  return true;
}

/** An average round's part of the budget. It stands in for the capacity where there is a stock. */
export function evenSlice({ budget, rounds }: Market): number[] {
  return budget.map((total) => total / rounds);
}

/** The size of each resource that rounding in one round is judged against. */
export function supplyScale(market: Market): number[] {
  return market.capacity ? evenSlice(market) : market.budget;
}

/** The terms of a supply that renews, from its capacity in each round. */
export function renewing(capacity: Matrix): Terms {
  return { budget: columnSums(capacity), capacity };
}

/** The same terms with another supply over the episode. A capacity keeps its proportions between rounds. */
export function withBudget<Given extends Terms>(terms: Given, budget: number[]): Given {
  const { capacity } = terms;
  if (!capacity) return { ...terms, budget };
  const part = (amount: number, m: number): number =>
    terms.budget[m] > 0 ? amount / terms.budget[m] : 1 / capacity.length;
  return {
    ...terms,
    budget,
    capacity: capacity.map((row) => row.map((amount, m) => budget[m] * part(amount, m))),
  };
}
