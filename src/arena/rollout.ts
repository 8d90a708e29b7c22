// The one definition of a round: the policies report, the mechanism allocates, and the allocation is checked and handed out.

import { setImmediate } from "node:timers/promises";
import { infeasibility } from "../market/problem.js";
import type { Instance } from "../market/types.js";
import { roundUtility } from "../market/utility.js";
import type { BatchStep, Step } from "../mechanisms/define.js";
import { currentPlace, type Mechanism } from "../mechanisms/mechanism.js";
import { ReportLayout, writeDemand } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { cloneMatrix, type Matrix, zeroVector } from "../support/arrays.js";
import { type Policy, Truthful } from "./policies.js";
import { OpenRound, openingState, roundOf } from "./state.js";
import type { Subgame } from "./subgame.js";

/** One play of a subgame by some policies. To play it again, restore a state into its `round`. */
export class Rollout {
  readonly round: OpenRound;
  /** The round before which it stops. */
  end: number;
  /** What the liar's identities got, laid out like their joint report. */
  readonly received: Point;
  /** The utility of that, for each round of the subgame and then each identity. */
  readonly earned: number[];
  /** The round in which the subgame starts. */
  private readonly offset: number;

  constructor(
    readonly subgame: Subgame,
    private readonly policies: Policy[],
    keepsPast = true,
  ) {
    const { mechanism, liars, start, end } = subgame;
    this.round = new OpenRound(mechanism.market, keepsPast).restore(start);
    this.offset = roundOf(start);
    this.end = end;
    const rounds = Math.max(end - this.offset, 0);
    this.received = zeroVector(new ReportLayout(liars.length * mechanism.market.resources, rounds).size);
    this.earned = zeroVector(liars.length * rounds);
  }

  isOver(): boolean {
    return this.round.round >= this.end;
  }

  /** The utility so far of the liar's identity number `member`. */
  utilityOf(member: number): number {
    const { length } = this.subgame.liars;
    let total = 0;
    for (let t = 0; t < this.round.round - this.offset; t++) total += this.earned[t * length + member];
    return total;
  }

  /** The first half of a round. */
  report(): void {
    const { policies, round } = this;
    for (let k = 0; k < policies.length; k++) policies[k].report(round);
    currentPlace.round = round.round;
  }

  /** The second half of a round. The mechanism may reuse the allocation afterwards. */
  conclude(allocation: Matrix): void {
    const { round } = this;
    const { mechanism, instance, liars } = this.subgame;
    const fault = infeasibility(allocation, round.demands, round.remaining, mechanism.scale);
    if (fault) throw new Error(`it ${fault}`);
    const t = round.round - this.offset;
    for (let member = 0; member < liars.length; member++) {
      const bundle = allocation[liars[member]];
      this.earned[t * liars.length + member] = roundUtility(instance, liars[member], round.round, bundle);
      writeDemand(bundle, t, member, liars.length, this.received);
    }
    round.commit(allocation);
  }

  /** Plays to the end, under a mechanism that answers at once. */
  playAlone(step: Step): void {
    while (!this.isOver()) {
      this.report();
      const { round } = this.round;
      try {
        this.conclude(step(this.round));
      } catch (error) {
        throw this.subgame.mechanism.failure(round, error);
      }
    }
  }
}

/** A rollout of a whole episode that keeps every allocation. By default everyone reports the instance's numbers. */
export class RecordedRollout extends Rollout {
  readonly allocations: Matrix[] = [];

  constructor(mechanism: Mechanism, instance: Instance, policies: Policy[] = [new Truthful(instance)]) {
    const { market } = mechanism;
    super({ mechanism, instance, liars: [], start: openingState(market), end: market.rounds }, policies);
  }

  override conclude(allocation: Matrix): void {
    super.conclude(allocation);
    this.allocations.push(cloneMatrix(allocation));
  }

  /** Plays one more round and returns its allocation. `cost` is as for `rollOut`. */
  async playRound(cost?: number): Promise<Matrix> {
    this.end = this.round.round + 1;
    await rollOut(this.subgame.mechanism, [this], cost);
    return this.allocations[this.end - 1];
  }
}

/** A search never waits for anything, so timers and signals get a turn after this many agents × resources × rounds. */
const CELLS_PER_TURN = 200_000;
const work = { cells: 0 };

/**
 * Plays each rollout to its end: one after another, or side by side if the mechanism takes batches. `cost` is the work
 * that goes with each round, as a multiple of playing it.
 */
export async function rollOut(mechanism: Mechanism, rollouts: readonly Rollout[], cost = 1): Promise<void> {
  const { step, market } = mechanism;
  currentPlace.episode = mechanism.episode;
  let rounds = 0;
  for (const { round } of rollouts) rounds -= round.round;
  if (typeof step === "function") for (const rollout of rollouts) rollout.playAlone(step);
  else await playTogether(mechanism, step, rollouts);
  for (const { round } of rollouts) rounds += round.round;
  work.cells += cost * Math.max(rounds, 1) * market.agents * market.resources;
  if (work.cells < CELLS_PER_TURN) return;
  work.cells = 0;
  await setImmediate();
}

async function playTogether(
  mechanism: Mechanism,
  step: BatchStep,
  rollouts: readonly Rollout[],
): Promise<void> {
  const unfinished = (): Rollout[] => rollouts.filter((rollout) => !rollout.isOver());
  for (let playing = unfinished(); playing.length > 0; playing = unfinished()) {
    // Those that start later wait, so that a batch is always of one round, and a failure can name it.
    const earliest = playing.reduce((first, { round }) => Math.min(first, round.round), Infinity);
    const batch = playing.filter(({ round }) => round.round === earliest);
    for (const rollout of batch) rollout.report();
    try {
      const allocations = await step.playAll(batch.map(({ round }) => round));
      for (let k = 0; k < batch.length; k++) batch[k].conclude(allocations[k]);
    } catch (error) {
      throw mechanism.failure(earliest, error);
    }
  }
}
