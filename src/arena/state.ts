import { carryOver, evenSlice, openingSupply } from "../market/supply.js";
import type { Market } from "../market/types.js";
import type { Round } from "../mechanisms/define.js";
import { cloneVector, copyVector, type Matrix, times, zeros } from "../support/arrays.js";
import { ROUNDING } from "../support/tolerances.js";

/**
 * All that one round of an episode leaves for the next. In order, it holds the number of the round, whether each identity
 * has been heard, the reported valuations, the past, what remains, and the mechanism's memory. Only this file knows that.
 */
export type FlatState = Float64Array;

function remainingAt({ agents, resources }: Market): number {
  return 1 + agents + 2 * agents * resources;
}

/** The state before the first round. */
export function openingState(market: Market): FlatState {
  const state = new Float64Array(remainingAt(market) + market.resources);
  state.set(openingSupply(market), remainingAt(market));
  return state;
}

/** The round that is played next, counted from 0. */
export function roundOf(state: FlatState): number {
  return state[0] | 0;
}

export function isHeard(state: FlatState, identity: number): boolean {
  return state[1 + identity] === 1;
}

export function remainingOf(state: FlatState, market: Market): number[] {
  return times(market.resources, (m) => state[remainingAt(market) + m]);
}

/** Whether two states differ by no more than rounding. It starts from the end, where they most often differ. */
export function areAlike(one: FlatState, other: FlatState): boolean {
  if (one.length !== other.length) return false;
  for (let k = one.length - 1; k >= 0; k--)
    if (!(Math.abs(one[k] - other[k]) <= ROUNDING * Math.abs(one[k]))) return false;
  return true;
}

/** A state unpacked into the `Round` that a mechanism reads, with room for the round's reports. */
export class OpenRound implements Round {
  round = 0;
  readonly valuations: Matrix;
  readonly heard: boolean[];
  readonly demands: Matrix;
  readonly remaining: number[];
  readonly capacity: number[];
  readonly past: Matrix;
  readonly memory: number[] = [];

  /** It opens at the first round. Unless it `keepsPast`, the past stays 0. */
  constructor(
    private readonly market: Market,
    private readonly keepsPast = true,
  ) {
    const { agents, resources } = market;
    this.valuations = zeros(agents, resources);
    this.heard = times(agents, () => false);
    this.demands = zeros(agents, resources);
    this.remaining = cloneVector(openingSupply(market));
    this.capacity = market.capacity ? this.remaining : cloneVector(evenSlice(market));
    this.past = zeros(agents, resources);
  }

  restore(state: FlatState): this {
    const { heard, remaining, memory } = this;
    this.round = roundOf(state);
    for (let i = 0; i < heard.length; i++) heard[i] = state[1 + i] === 1;
    const pastAt = unpack(state, 1 + heard.length, this.valuations);
    if (this.keepsPast) unpack(state, pastAt, this.past);
    let at = remainingAt(this.market);
    for (let m = 0; m < remaining.length; m++) remaining[m] = state[at++];
    if (memory.length > state.length - at) memory.length = state.length - at;
    for (let k = 0; at < state.length; k++) memory[k] = state[at++];
    return this;
  }

  /** It overwrites `spare`, an earlier result that is no longer needed, if that has the right size. */
  save(spare?: FlatState): FlatState {
    const { heard, remaining, memory } = this;
    let at = remainingAt(this.market);
    const size = at + remaining.length + memory.length;
    const state = spare?.length === size ? spare : new Float64Array(size);
    state[0] = this.round;
    for (let i = 0; i < heard.length; i++) state[1 + i] = heard[i] ? 1 : 0;
    const pastAt = pack(this.valuations, state, 1 + heard.length);
    if (this.keepsPast) pack(this.past, state, pastAt);
    for (let m = 0; m < remaining.length; m++) state[at++] = remaining[m];
    for (let k = 0; k < memory.length; k++) state[at++] = memory[k];
    return state;
  }

  /** Takes an identity's report for this round. Valuations count only with its first request. */
  receive(identity: number, valuations: number[], demand: number[]): void {
    const recorded = this.demands[identity];
    for (let m = 0; m < recorded.length; m++) recorded[m] = demand[m];
    if (!this.heard[identity]) this.listen(identity, valuations);
  }

  private listen(identity: number, valuations: number[]): void {
    const demand = this.demands[identity];
    for (let m = 0; m < demand.length; m++) if (demand[m] > 0) this.heard[identity] = true;
    if (this.heard[identity]) copyVector(valuations, this.valuations[identity]);
  }

  /** Hands out an allocation and moves to the next round. */
  commit(allocation: Matrix): void {
    const { past, remaining, keepsPast } = this;
    for (let i = 0; i < past.length; i++) {
      const bundle = allocation[i];
      for (let m = 0; m < remaining.length; m++) remaining[m] -= bundle[m];
      if (keepsPast) for (let m = 0, held = past[i]; m < held.length; m++) held[m] += bundle[m];
    }
    carryOver(this.market, ++this.round, remaining);
  }
}

/** Writes the rows from `at` on, and returns the place after them. */
function pack(rows: Matrix, state: FlatState, at: number): number {
  for (let i = 0; i < rows.length; i++)
    for (let m = 0, row = rows[i]; m < row.length; m++) state[at++] = row[m];
  return at;
}

/** Reads the rows from `at` on, and returns the place after them. */
function unpack(state: FlatState, at: number, rows: Matrix): number {
  for (let i = 0; i < rows.length; i++)
    for (let m = 0, row = rows[i]; m < row.length; m++) row[m] = state[at++];
  return at;
}
