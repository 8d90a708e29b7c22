import { setImmediate } from "node:timers/promises";
import { isExhausted } from "../market/supply.js";
import type { Instance } from "../market/types.js";
import { roundUtility, utilityCeiling } from "../market/utility.js";
import type { Mechanism, Trajectory } from "../mechanisms/mechanism.js";
import { State } from "../mechanisms/state.js";
import { readDemand, readValuations } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { DOUBLE, type Matrix, sum, zeroVector } from "../support/arrays.js";

/** Searching never waits for anything, so it has to give timers and signals a turn now and then. */
const TRIALS_PER_YIELD = 1000;

/** A run of rounds in which some agents may lie together, while the others are truthful. */
export interface Subgame {
  mechanism: Mechanism;
  instance: Instance;
  /** In rising order. Their utility is summed. */
  liars: number[];
  start: State;
  /** The round before which it ends. */
  end: number;
}

/** One lie being played out. It is reused from trial to trial. */
export class Trial implements Trajectory {
  readonly state: State;
  utility = DOUBLE;
  private point: Point = [];
  private readonly valuations: number[];
  private readonly demand: number[];

  constructor(private readonly subgame: Subgame) {
    const { market } = subgame.mechanism;
    this.state = new State(market);
    this.valuations = zeroVector(market.resources);
    this.demand = zeroVector(market.resources);
  }

  begin(point: Point): this {
    this.point = point;
    this.utility = 0;
    this.state.copy(this.subgame.start);
    return this;
  }

  get until(): number {
    return isExhausted(this.subgame.mechanism.market, this.state.remaining) ? 0 : this.subgame.end;
  }

  report(): void {
    const { state, point, valuations, demand } = this;
    const { instance, liars, start } = this.subgame;
    const needs = instance.demands[state.round];
    for (let i = 0, member = 0; i < needs.length; i++) {
      if (member === liars.length || i !== liars[member]) state.receive(i, instance.valuations[i], needs[i]);
      else {
        if (!state.heard[i]) readValuations(point, member, valuations);
        readDemand(point, state.round - start.round, member++, liars.length, demand);
        state.receive(i, valuations, demand);
      }
    }
  }

  observe(allocation: Matrix): void {
    const { instance, liars } = this.subgame;
    for (let k = 0; k < liars.length; k++)
      this.utility += roundUtility(instance, liars[k], this.state.round, allocation[liars[k]]);
  }
}

/** Tells the liars their true utility, over a subgame, from each of many lies. */
export class WhatIf {
  private readonly trials: Trial[] = [];
  private sinceYield = 0;

  constructor(private readonly subgame: Subgame) {}

  async utilities(points: Point[]): Promise<number[]> {
    const { subgame, trials } = this;
    while (trials.length < points.length) trials.push(new Trial(subgame));
    const playing = points.map((point, k) => trials[k].begin(point));
    await subgame.mechanism.play(playing);
    this.sinceYield += points.length;
    if (this.sinceYield >= TRIALS_PER_YIELD) {
      this.sinceYield = 0;
      await setImmediate();
    }
    return playing.map(({ utility }) => utility);
  }
}

/** No more than this can the liars get in the subgame. */
export function attainable({ instance, liars, start, end }: Subgame): number {
  return sum(liars.map((agent) => utilityCeiling(instance, agent, start.round, end, start.remaining)));
}
