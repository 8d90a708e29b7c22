import { carryOver, evenSlice, openingSupply } from "../market/supply.js";
import type { Market } from "../market/types.js";
import { cloneVector, copyMatrix, copyVector, type Matrix, times, zeros } from "../support/arrays.js";
import type { Round } from "./define.js";

/** An episode in progress, as the supplier knows it. A what-if copies one and plays on from there. */
export class State implements Round {
  round = 0;
  readonly valuations: Matrix;
  readonly heard: boolean[];
  readonly demands: Matrix;
  readonly remaining: number[];
  readonly capacity: number[];
  readonly past: Matrix;
  readonly memory: number[] = [];

  constructor(private readonly market: Market) {
    const { agents, resources } = market;
    this.valuations = zeros(agents, resources);
    this.heard = times(agents, () => false);
    this.demands = zeros(agents, resources);

    this.remaining = cloneVector(openingSupply(market));
    this.capacity = market.capacity ? this.remaining : cloneVector(evenSlice(market));
    this.past = zeros(agents, resources);
  }

  /** Copies all but the demands, which each round reports anew. */
  copy(from: State): this {
    this.round = from.round;
    copyMatrix(from.valuations, this.valuations);
    copyMatrix(from.past, this.past);
    copyVector(from.remaining, this.remaining);
    for (let agent = 0; agent < this.heard.length; agent++) this.heard[agent] = from.heard[agent];
    if (this.memory.length !== from.memory.length) this.memory.length = from.memory.length;
    copyVector(from.memory, this.memory);
    return this;
  }

  /** Takes an agent's report for this round. Valuations count only with its first request. */
  receive(agent: number, valuations: number[], demand: number[]): void {
    const recorded = this.demands[agent];
    let asks = false;
    for (let m = 0; m < recorded.length; m++) {
      recorded[m] = demand[m];
      if (demand[m] > 0) asks = true;
    }
    if (!asks || this.heard[agent]) return;
    this.heard[agent] = true;
    copyVector(valuations, this.valuations[agent]);
  }

  /** Hands out an allocation and moves to the next round. */
  commit(allocation: Matrix): void {
    const { past, remaining } = this;
    for (let i = 0; i < past.length; i++) {
      for (let m = 0; m < remaining.length; m++) {
        past[i][m] += allocation[i][m];
        remaining[m] -= allocation[i][m];
      }
    }
    carryOver(this.market, ++this.round, remaining);
  }
}
