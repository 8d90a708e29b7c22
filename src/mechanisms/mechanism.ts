import { copyProblem, emptyProblem, infeasibility, type Problem } from "../market/problem.js";
import type { Market } from "../market/types.js";
import type { Matrix } from "../support/arrays.js";
import { messageOf, RunError } from "../support/errors.js";
import type { BatchSolver, OneShot, Sequential, SequentialRule, Solve } from "./define.js";
import type { State } from "./state.js";

/** A sequential mechanism over a one-shot one, such as `sama:pf`. */
export interface Composition {
  name: string;
  /** Such as "SAMA(PF)". */
  label: string;
  sequential: Sequential;
  oneShot: OneShot;
}

export function compose(sequential: Sequential, oneShot: OneShot): Composition {
  const label = `${sequential.label}(${oneShot.label})`;
  return { name: `${sequential.name}:${oneShot.name}`, label, sequential, oneShot };
}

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
}

/** A composition, set up for one episode's market. It holds the only definition of a round. */
export class Mechanism {
  private readonly spareProblems: Problem[] = [];

  private constructor(
    readonly composition: Composition,
    readonly market: Market,
    private readonly episode: number,
    private readonly rule: SequentialRule,
    private readonly solver: Solve | BatchSolver,
  ) {}

  static async create(composition: Composition, market: Market, episode: number): Promise<Mechanism> {
    currentPlace.episode = episode;
    const solver = await composition.oneShot.create(market, episode);
    const rule = composition.sequential.create(market, episode);
    return new Mechanism(composition, market, episode, rule, solver);
  }

  /** Plays each trajectory to its end: one after another, or side by side if the one-shot mechanism takes batches. */
  async play(trajectories: readonly Trajectory[]): Promise<void> {
    const { solver } = this;
    currentPlace.episode = this.episode;
    if (typeof solver === "function")
      for (const trajectory of trajectories) this.playAlone(trajectory, solver);
    else await this.playTogether(trajectories, solver);
  }

  private playAlone(trajectory: Trajectory, solve: Solve): void {
    while (trajectory.state.round < trajectory.until) {
      trajectory.report();
      currentPlace.round = trajectory.state.round;
      try {
        this.conclude(trajectory, solve(this.rule.pose(trajectory.state)));
      } catch (error) {
        throw this.failure(trajectory.state.round, error);
      }
    }
  }

  private async playTogether(trajectories: readonly Trajectory[], solver: BatchSolver): Promise<void> {
    const problems = trajectories.map(() => this.spareProblems.pop() ?? emptyProblem(this.market));
    const unfinished = (): Trajectory[] => trajectories.filter(({ state, until }) => state.round < until);
    for (let playing = unfinished(); playing.length > 0; playing = unfinished()) {
      // Those that start later wait, so that a batch is always of one round, and a failure can name it.
      const round = playing.reduce((first, { state }) => Math.min(first, state.round), Infinity);
      const batch = playing.filter(({ state }) => state.round === round);
      for (const trajectory of batch) trajectory.report();
      currentPlace.round = round;
      try {
        const answers = await solver.solveAll(
          batch.map(({ state }, k) => copyProblem(this.rule.pose(state), problems[k])),
        );
        for (let k = 0; k < batch.length; k++) this.conclude(batch[k], answers[k]);
      } catch (error) {
        throw this.failure(round, error);
      }
    }
    for (const problem of problems) this.spareProblems.push(problem);
  }

  private conclude(trajectory: Trajectory, answer: Matrix): void {
    const { state } = trajectory;
    const allocation = this.rule.settle ? this.rule.settle(state, answer) : answer;
    const fault = infeasibility(allocation, state.demands, state.remaining, this.market.budget);
    if (fault) throw new Error(`it ${fault}`);
    trajectory.observe(allocation);
    state.commit(allocation);
  }

  /** The error for a mechanism that gave two results for the same reports, from `round` on. */
  unrepeatable(round: number): RunError {
    return this.failure(
      round,
      "it gave two answers to the same problem. It must not be random or remember earlier calls: " +
        "keep all state in a sequential rule's round.memory",
    );
  }

  private failure(round: number, cause: unknown): RunError {
    const place = placeName(this.episode, round);
    return new RunError(`Mechanism ${this.composition.name} failed in ${place}: ${messageOf(cause)}.`, {
      cause,
    });
  }
}
