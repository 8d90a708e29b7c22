import { clamp } from "../support/arrays.js";
import { below, between, type Random } from "../support/random.js";

/** One number that a liar reports. Part 0 is its valuations, and part t its demands in round t, counted from 1. */
export interface ReportedNumber {
  part: number;
  resource: number;
  /** Its place in the tensor of that part. */
  index: number;
  low: number;
  high: number;
}

/** Draws a change to the best lie so far: a new report for some cells, and undefined for the rest. */
type Restart = (
  rounds: number,
  resources: number,
  random: Random,
) => (cell: ReportedNumber) => number | undefined;

/** Draws overshoot the range, because the best lie is often at one of its ends. */
function drawAnywhere({ low, high }: ReportedNumber, random: Random): number {
  return clamp(low + (high - low) * between(random, -0.25, 1.25), [low, high]);
}

const revalue: Restart = (_, __, random) => (cell) =>
  cell.part === 0 ? drawAnywhere(cell, random) : undefined;

/** Draws about two demands anew. */
const scatter: Restart = (rounds, resources, random) => (cell) =>
  cell.part > 0 && random() < 2 / (rounds * resources) ? drawAnywhere(cell, random) : undefined;

/**
 * One end of the range for one resource, in the first rounds. Going without one resource, so as to look poor and be
 * given more of another, is the lie that audits find most, and no gradient leads to it.
 */
function persist(end: "low" | "high"): Restart {
  return (rounds, resources, random) => {
    const resource = below(random, resources);
    const until = Math.max(1 + below(random, rounds), 1 + below(random, rounds));
    return (cell) =>
      cell.resource === resource && cell.part > 0 && cell.part <= until ? cell[end] : undefined;
  };
}

const [abstain, hoard] = [persist("low"), persist("high")];

export const RESTARTS = [revalue, revalue, abstain, abstain, revalue, abstain, hoard, scatter, revalue];
