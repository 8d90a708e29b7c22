import { supplyScale } from "../market/supply.js";
import type { Market } from "../market/types.js";
import { messageOf, RunError } from "../support/errors.js";
import type { BatchStep, Step } from "./define.js";
import type { MechanismSpec } from "./spec.js";

/** Where this process last played. It lets a plug-in that hangs or dies, and so throws nothing, be placed. */
export const currentPlace = { episode: 0, round: 0 };

/** `round` is counted from 0, and is -1 while the episode is being set up. */
export function placeName(episode: number, round: number): string {
  return `episode ${episode}, ${round < 0 ? "before round 1" : `round ${round + 1}`}`;
}

/** How many lies a search plays at once under a mechanism that takes batches. */
const BATCH = 64;

/** A mechanism set up for one episode's market. */
export class Mechanism {
  /** The size of each resource that rounding in one round is judged against. */
  readonly scale: number[];

  constructor(
    readonly spec: MechanismSpec,
    readonly market: Market,
    readonly episode: number,
    readonly step: Step | BatchStep,
  ) {
    this.scale = supplyScale(market);
  }

  static async create(spec: MechanismSpec, market: Market, episode: number): Promise<Mechanism> {
    currentPlace.episode = episode;
    return new Mechanism(spec, market, episode, await spec.create(market, episode));
  }

  /** How many rollouts to play at once, if that is much cheaper than one by one. */
  get batch(): number | undefined {
    return typeof this.step === "function" ? undefined : BATCH;
  }

  /** The error for a mechanism that gave two results for the same reports, from `round` on. */
  unrepeatable(round: number): RunError {
    return this.failure(
      round,
      "it gave two answers to the same problem. It must not be random or remember earlier calls: " +
        "keep all state in round.memory",
    );
  }

  failure(round: number, cause: unknown): RunError {
    const place = placeName(this.episode, round);
    return new RunError(`Mechanism ${this.spec.name} failed in ${place}: ${messageOf(cause)}.`, {
      cause,
    });
  }
}
