import type { Instance } from "../market/types.js";
import { readDemand, readValuations } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { zeroVector } from "../support/arrays.js";
import { type OpenRound, roundOf } from "./state.js";
import type { Subgame } from "./subgame.js";

/** How some identities report. The policies of a rollout must together report once for every identity. */
export interface Policy {
  /** Calls `round.receive` for each of its identities. It may react to what the round holds. */
  report(round: OpenRound): void;
}

/** Everyone but the liars reports the numbers of an instance. */
export class Truthful implements Policy {
  private readonly identities: number[] = [];

  constructor(
    private readonly instance: Instance,
    liars: number[] = [],
  ) {
    for (let i = 0; i < instance.valuations.length; i++) if (!liars.includes(i)) this.identities.push(i);
  }

  report(round: OpenRound): void {
    const { identities, instance } = this;
    const needs = instance.demands[round.round];
    for (let k = 0; k < identities.length; k++) {
      const i = identities[k];
      round.receive(i, instance.valuations[i], needs[i]);
    }
  }
}

/** The liars make a report that was fixed in advance, whatever happens. */
export class FixedLie implements Policy {
  /** Their joint report for the rounds of the subgame. */
  point: Point = [];
  private readonly liars: number[];
  private readonly first: number;
  private readonly valuations: number[];
  private readonly demand: number[];

  constructor({ mechanism: { market }, liars, start }: Subgame) {
    this.liars = liars;
    this.first = roundOf(start);
    this.valuations = zeroVector(market.resources);
    this.demand = zeroVector(market.resources);
  }

  report(round: OpenRound): void {
    const { liars, point, valuations, demand } = this;
    for (let member = 0; member < liars.length; member++) {
      if (!round.heard[liars[member]]) readValuations(point, member, valuations);
      readDemand(point, round.round - this.first, member, liars.length, demand);
      round.receive(liars[member], valuations, demand);
    }
  }
}
