import { setImmediate } from "node:timers/promises";
import type { Point } from "../agents/search/search.js";
import { zeroVector } from "../market/arrays.js";
import type { Instance, Matrix } from "../market/types.js";
import { bundleUtility } from "../market/welfare.js";
import type { Mechanism, Playthrough } from "../mechanisms/mechanism.js";
import { State } from "../mechanisms/state.js";

/** Searching never waits for anything, so it has to give timers and signals a turn now and then. */
const TRIALS_BETWEEN_BREATHS = 1000;

/** A stretch of an episode in which one agent may lie while the others are truthful. */
export interface Situation {
  mechanism: Mechanism;
  instance: Instance;
  agent: number;
  start: State;
  /** The round before which the stretch ends. */
  end: number;
}

/** One lie being played out. It is reused from trial to trial. */
export class Trial implements Playthrough {
  readonly state: State;
  utility = 0.5;
  private point: Point = [];
  private readonly valuations: number[];
  private readonly demand: number[];

  constructor(private readonly situation: Situation) {
    const { market } = situation.mechanism;
    this.state = new State(market);
    this.valuations = zeroVector(market.resources);
    this.demand = zeroVector(market.resources);
  }

  begin(point: Point): this {
    this.point = point;
    this.utility = 0;
    this.state.copy(this.situation.start);
    return this;
  }

  /** Nothing can change once the budget is gone. */
  get until(): number {
    const { remaining } = this.state;
    for (let m = 0; m < remaining.length; m++) if (remaining[m] > 0) return this.situation.end;
    return 0;
  }

  report(): void {
    const { state, point, valuations, demand } = this;
    const { instance, agent, start } = this.situation;
    const offset = (state.round - start.round + 1) * demand.length;
    for (let m = 0; m < demand.length; m++) {
      valuations[m] = point[m];
      demand[m] = point[offset + m];
    }
    const needs = instance.demands[state.round];
    for (let i = 0; i < needs.length; i++) {
      if (i === agent) state.receive(i, valuations, demand);
      else state.receive(i, instance.valuations[i], needs[i]);
    }
  }

  observe(allocation: Matrix): void {
    const { instance, agent } = this.situation;
    const need = instance.demands[this.state.round][agent];
    this.utility += bundleUtility(instance.valuations[agent], need, allocation[agent]);
  }
}

/** Tells an agent its true utility, over a stretch, from each of many lies. */
export class WhatIf {
  private readonly trials: Trial[] = [];
  private sinceBreath = 0;

  constructor(private readonly situation: Situation) {}

  async utilities(points: Point[]): Promise<number[]> {
    const { situation, trials } = this;
    while (trials.length < points.length) trials.push(new Trial(situation));
    const playing = points.map((point, k) => trials[k].begin(point));
    await situation.mechanism.play(playing);
    this.sinceBreath += points.length;
    if (this.sinceBreath >= TRIALS_BETWEEN_BREATHS) {
      this.sinceBreath = 0;
      await setImmediate();
    }
    return playing.map(({ utility }) => utility);
  }
}

/** The most that the agent could get in the stretch: all that it needs, or all that is left. */
export function attainable({ instance, agent, start, end }: Situation): number {
  const needs = instance.demands.slice(start.round, end);
  const need = start.remaining.map((_, m) => needs.reduce((total, round) => total + round[agent][m], 0));
  return bundleUtility(instance.valuations[agent], need, start.remaining);
}
