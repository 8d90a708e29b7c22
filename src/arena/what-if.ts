import { setImmediate } from "node:timers/promises";
import { isExhausted } from "../market/supply.js";
import type { Instance, Market } from "../market/types.js";
import { roundUtility, utilityCeiling } from "../market/utility.js";
import type { Mechanism, Trajectory } from "../mechanisms/mechanism.js";
import { State } from "../mechanisms/state.js";
import { ReportLayout, readDemand, readValuations, writeDemand } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { type Matrix, sum, zeroVector } from "../support/arrays.js";
import { EQUAL_GAIN } from "../support/tolerances.js";

/** Searching never waits for anything, so it has to give timers and signals a turn now and then. */
const CELLS_PER_YIELD = 200_000;

/** A run of rounds in which some agents may lie together, while the others are truthful. */
export interface Subgame {
  mechanism: Mechanism;
  instance: Instance;
  /** In rising order. Their utility is summed. */
  liars: number[];
  start: State;
  /** The round before which it ends. */
  end: number;
  /** If given, a lie counts only if it leaves each liar at least this. */
  floors?: number[];
}

/** The liars' summed utility. If some are below their floors, it is the floors' sum less what those lack. */
function scoreOf({ floors }: Subgame, utilities: number[]): number {
  let [total, lacking] = [0, 0];
  for (let k = 0; k < utilities.length; k++) {
    total += utilities[k];
    if (floors && utilities[k] < floors[k] * (1 - EQUAL_GAIN)) lacking += floors[k] - utilities[k];
  }
  return floors && lacking > 0 ? sum(floors) - lacking : total;
}

/** One lie being played out. It is reused from trial to trial. */
export class Trial implements Trajectory {
  readonly state: State;
  /** By liar. */
  readonly utilities: number[];
  /** What the liars got, laid out like their report. */
  readonly received: Point;
  point: Point = [];
  private readonly valuations: number[];
  private readonly demand: number[];

  constructor(protected readonly subgame: Subgame) {
    const {
      mechanism: { market },
      liars,
      start,
      end,
    } = subgame;
    this.state = new State(market);
    this.utilities = zeroVector(liars.length);
    this.received = zeroVector(
      new ReportLayout(liars.length * market.resources, Math.max(end - start.round, 0)).size,
    );
    this.valuations = zeroVector(market.resources);
    this.demand = zeroVector(market.resources);
  }

  begin(point: Point): this {
    this.point = point;
    for (let k = 0; k < this.utilities.length; k++) this.utilities[k] = 0;
    this.state.copy(this.subgame.start);
    return this;
  }

  get utility(): number {
    return this.utilities.length === 1 ? this.utilities[0] : scoreOf(this.subgame, this.utilities);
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
    const { instance, liars, start } = this.subgame;
    const { round } = this.state;
    for (let k = 0; k < liars.length; k++) {
      this.utilities[k] += roundUtility(instance, liars[k], round, allocation[liars[k]]);
      writeDemand(allocation[liars[k]], round - start.round, k, liars.length, this.received);
    }
  }
}

/** Counts the work of a search, in agents × resources × rounds. */
export class Pacer {
  private sinceYield = 0;

  constructor(private readonly market: Market) {}

  /** A promise to wait for, if it is time that others had a turn. */
  after(rounds: number): Promise<void> | undefined {
    this.sinceYield += rounds * this.market.agents * this.market.resources;
    if (this.sinceYield < CELLS_PER_YIELD) return undefined;
    this.sinceYield = 0;
    return setImmediate();
  }
}

/** Tells the liars their true utility, over a subgame, from each of many lies. */
export class WhatIf {
  private readonly trials: Trial[] = [];
  private readonly pacer: Pacer;

  constructor(private readonly subgame: Subgame) {
    this.pacer = new Pacer(subgame.mechanism.market);
  }

  async utilities(points: Point[]): Promise<number[]> {
    const { subgame, trials } = this;
    while (trials.length < points.length) trials.push(new Trial(subgame));
    const playing = points.map((point, k) => trials[k].begin(point));
    await subgame.mechanism.play(playing);
    const pause = this.pacer.after(points.length * (subgame.end - subgame.start.round));
    if (pause) await pause;
    return playing.map(({ utility }) => utility);
  }

  /** What the liars got from one of the last points. */
  received(index: number): Point {
    return this.trials[index].received.slice();
  }
}

/** No more than this can the liars get in the subgame. */
export function attainable({ instance, liars, start, end }: Subgame): number {
  return sum(liars.map((agent) => utilityCeiling(instance, agent, start.round, end, start.remaining)));
}
