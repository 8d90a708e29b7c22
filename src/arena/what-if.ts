import { setImmediate } from "node:timers/promises";
import { isExhausted } from "../market/supply.js";
import type { Instance } from "../market/types.js";
import { roundUtility, utilityCeiling } from "../market/utility.js";
import type { Mechanism, Trajectory } from "../mechanisms/mechanism.js";
import { State } from "../mechanisms/state.js";
import { readDemand, readValuations } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { DOUBLE, type Matrix, zeroVector } from "../support/arrays.js";

/** Searching never waits for anything, so it has to give timers and signals a turn now and then. */
const TRIALS_PER_YIELD = 1000;

/** A run of rounds in which one agent may lie while the others are truthful. */
export interface Subgame {
  mechanism: Mechanism;
  instance: Instance;
  agent: number;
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
    const { instance, agent, start } = this.subgame;
    readValuations(point, valuations);
    readDemand(point, state.round - start.round, demand);
    const needs = instance.demands[state.round];
    for (let i = 0; i < needs.length; i++) {
      if (i === agent) state.receive(i, valuations, demand);
      else state.receive(i, instance.valuations[i], needs[i]);
    }
  }

  observe(allocation: Matrix): void {
    const { instance, agent } = this.subgame;
    this.utility += roundUtility(instance, agent, this.state.round, allocation[agent]);
  }
}

/** Tells an agent its true utility, over a subgame, from each of many lies. */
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

/** The most that the agent could get in the subgame. */
export function attainable({ instance, agent, start, end }: Subgame): number {
  return utilityCeiling(instance, agent, start.round, end, start.remaining);
}
