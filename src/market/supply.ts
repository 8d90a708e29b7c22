import { EMPTY_BUDGET } from "../support/tolerances.js";
import type { Instance } from "./types.js";

// What there is to hand out, and how it changes from round to round. Nothing else assumes how supply behaves.

type Supply = Pick<Instance, "budget">;

/** What can be handed out in the first round. */
export function openingSupply({ budget }: Supply): number[] {
  return budget;
}

/** Turns what a round left over into what the next can hand out, in place. */
export function carryOver({ budget }: Supply, remaining: number[]): void {
  for (let m = 0; m < remaining.length; m++) if (remaining[m] <= EMPTY_BUDGET * budget[m]) remaining[m] = 0;
}

/** Whether nothing more can ever be handed out. */
export function isExhausted(remaining: number[]): boolean {
  for (let m = 0; m < remaining.length; m++) if (remaining[m] > 0) return false;
  return true;
}
