import { infeasibility } from "../market/problem.js";
import { supplyScale } from "../market/supply.js";
import type { Market } from "../market/types.js";
import type { Matrix } from "../support/arrays.js";
import { messageOf, RunError } from "../support/errors.js";
import type { BatchStep, Step } from "./define.js";
import type { MechanismSpec } from "./spec.js";
import type { State } from "./state.js";

/** Where this process last played. It lets a plug-in that hangs or dies, and so throws nothing, be placed. */
export const currentPlace = { episode: 0, round: 0 };

/** `round` is counted from 0, and is -1 while the episode is being set up. */
export function placeName(episode: number, round: number): string {
  return `episode ${episode}, ${round < 0 ? "before round 1" : `round ${round + 1}`}`;
}

/** One play of an episode: the real one, or a what-if. */
export interface Trajectory {
  readonly state: State;
  /** The round before which it stops. */
  readonly until: number;
  /** Puts this round's reports into the state. */
  report(): void;
  /** Sees this round's allocation, before the state moves on. The matrix is reused afterwards. */
  observe(allocation: Matrix): void;
  /** Called once the state has moved on. */
  advanced?(): void;
}

/** A mechanism set up for one episode's market. It holds the only definition of a round. */
export class Mechanism {
  private readonly scale: number[];

  private constructor(
    readonly spec: MechanismSpec,
    readonly market: Market,
    private readonly episode: number,
    private readonly step: Step | BatchStep,
  ) {
    this.scale = supplyScale(market);
  }

  static async create(spec: MechanismSpec, market: Market, episode: number): Promise<Mechanism> {
    currentPlace.episode = episode;
    return new Mechanism(spec, market, episode, await spec.create(market, episode));
  }

  /** Whether it is much cheaper for many trajectories at once. */
  get takesBatches(): boolean {
    return typeof this.step !== "function";
  }

  /** Plays each trajectory to its end: one after another, or side by side if the mechanism takes batches. */
  async play(trajectories: readonly Trajectory[]): Promise<void> {
    const { step } = this;
    currentPlace.episode = this.episode;
    if (typeof step === "function") for (const trajectory of trajectories) this.playAlone(trajectory, step);
    else await this.playTogether(trajectories, step);
  }

  private playAlone(trajectory: Trajectory, step: Step): void {
    while (trajectory.state.round < trajectory.until) {
      trajectory.report();
      currentPlace.round = trajectory.state.round;
      try {
        this.conclude(trajectory, step(trajectory.state));
      } catch (error) {
        throw this.failure(trajectory.state.round, error);
      }
    }
  }

  private async playTogether(trajectories: readonly Trajectory[], step: BatchStep): Promise<void> {
    const unfinished = (): Trajectory[] => trajectories.filter(({ state, until }) => state.round < until);
    for (let playing = unfinished(); playing.length > 0; playing = unfinished()) {
      // Those that start later wait, so that a batch is always of one round, and a failure can name it.
      const round = playing.reduce((first, { state }) => Math.min(first, state.round), Infinity);
      const batch = playing.filter(({ state }) => state.round === round);
      for (const trajectory of batch) trajectory.report();
      currentPlace.round = round;
      try {
        const allocations = await step.playAll(batch.map(({ state }) => state));
        for (let k = 0; k < batch.length; k++) this.conclude(batch[k], allocations[k]);
      } catch (error) {
        throw this.failure(round, error);
      }
    }
  }

  private conclude(trajectory: Trajectory, allocation: Matrix): void {
    const { state } = trajectory;
    const fault = infeasibility(allocation, state.demands, state.remaining, this.scale);
    if (fault) throw new Error(`it ${fault}`);
    trajectory.observe(allocation);
    state.commit(allocation);
    trajectory.advanced?.();
  }

  /** The error for a mechanism that gave two results for the same reports, from `round` on. */
  unrepeatable(round: number): RunError {
    return this.failure(
      round,
      "it gave two answers to the same problem. It must not be random or remember earlier calls: " +
        "keep all state in round.memory",
    );
  }

  private failure(round: number, cause: unknown): RunError {
    const place = placeName(this.episode, round);
    return new RunError(`Mechanism ${this.spec.name} failed in ${place}: ${messageOf(cause)}.`, {
      cause,
    });
  }
}
