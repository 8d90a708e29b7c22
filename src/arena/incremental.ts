/**
 * Rollouts for long episodes. The state before each round of the present lie is saved. A proposal resumes from the first
 * round that it changes, and stops once its state has rejoined the saved one, since the rest would go as before.
 * Mechanisms stay black boxes. A wrong rejoining could only mislead a search, as every gain is then played in full.
 */

import type { Chain, Proposal } from "../search/chain.js";
import { copyRounds } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { clamp, copyVector, DOUBLE, type Matrix, times, zeroVector } from "../support/arrays.js";
import { scoreOf } from "./lie-rollouts.js";
import { FixedLie, Truthful } from "./policies.js";
import { Rollout, rollOut } from "./rollout.js";
import { areAlike, type FlatState } from "./state.js";
import type { Subgame } from "./subgame.js";

/** For a mechanism that takes batches: at most this many proposals at once, with at most this many cells in all. */
const [MOST_PROPOSALS, MOST_CELLS] = [32, 4_000_000];

class ResumedRollout extends Rollout implements Proposal {
  point: Point = [];
  first = Infinity;
  last = -1;
  changesValuations = false;
  score = DOUBLE;
  lateness = DOUBLE;
  /** Before each round that it played. */
  readonly states: FlatState[] = [];
  /** By liar, over the whole episode. */
  readonly utilities: number[];

  constructor(
    subgame: Subgame,
    private readonly chain: IncrementalChain,
    private readonly lie = new FixedLie(subgame),
  ) {
    const { mechanism, instance, liars } = subgame;
    // A past that the mechanism does not read would only keep states from rejoining.
    super(subgame, [new Truthful(instance, liars), lie], mechanism.spec.readsPast(mechanism.market));
    this.utilities = zeroVector(liars.length);
  }

  resume(): void {
    this.lie.point = this.point;
    this.end = this.last < 0 ? 0 : this.subgame.end;
    if (this.last >= 0) this.round.restore(this.chain.states[this.first]);
  }

  override conclude(allocation: Matrix): void {
    super.conclude(allocation);
    const { round } = this.round;
    this.states[round] = this.round.save(this.states[round]);
    if (
      round > this.last &&
      !this.changesValuations &&
      areAlike(this.states[round], this.chain.states[round])
    )
      this.end = round;
  }

  /** Scores it by how the rounds that it played differ from the chain's. */
  settle(): void {
    const { chain, utilities, subgame } = this;
    copyVector(chain.utilities, utilities);
    this.lateness = 0;
    for (let round = this.first; round < this.end; round++) {
      for (let k = 0, at = round * utilities.length; k < utilities.length; k++, at++) {
        const change = this.earned[at] - chain.earned[at];
        utilities[k] += change;
        this.lateness += (change * round) / subgame.end;
      }
    }
    this.score = utilities.length === 1 ? utilities[0] : scoreOf(subgame, utilities);
  }
}

/** For a subgame that starts with the episode. Its fields are as a proposal's, for the present lie. */
export class IncrementalChain implements Chain {
  readonly proposals: ResumedRollout[];
  readonly point: Point;
  readonly received: Point;
  readonly states: FlatState[];
  readonly earned: number[];
  readonly utilities: number[];
  score = DOUBLE;
  work = 0;

  constructor(private readonly subgame: Subgame) {
    const { mechanism, start, end } = subgame;
    const room = Math.floor(MOST_CELLS / (end * mechanism.market.agents * mechanism.market.resources));
    const count = mechanism.batch ? clamp(room, [1, MOST_PROPOSALS]) : 1;
    this.proposals = times(count, () => new ResumedRollout(subgame, this));
    const [{ received, earned, utilities }] = this.proposals;
    this.point = received.slice();
    this.received = received.slice();
    this.earned = earned.slice();
    this.utilities = utilities.slice();
    this.states = [start];
  }

  async moveTo(point: Point): Promise<void> {
    copyVector(point, this.point);
    for (const proposal of this.proposals) proposal.point = point.slice();
    this.earned.fill(0);
    this.utilities.fill(0);
    Object.assign(this.proposals[0], { first: 0, last: 0, changesValuations: true });
    await this.tryProposals();
    this.accept(this.proposals[0]);
  }

  async tryProposals(): Promise<void> {
    const { proposals } = this;
    for (const proposal of proposals) proposal.resume();
    await rollOut(this.subgame.mechanism, proposals);
    for (const proposal of proposals) {
      proposal.settle();
      this.work += Math.max(proposal.end - proposal.first, 1);
    }
  }

  accept(chosen?: ResumedRollout): void {
    const { point, states } = this;
    const { mechanism, liars } = this.subgame;
    const width = liars.length * mechanism.market.resources;
    const firstOf = ({ first, changesValuations }: Proposal): number => (changesValuations ? -1 : first);
    if (chosen && chosen.last >= 0) {
      const { first, last, end } = chosen;
      copyRounds(chosen.point, point, width, firstOf(chosen), last);
      for (const other of this.proposals) copyRounds(point, other.point, width, firstOf(chosen), last);
      copyRounds(chosen.received, this.received, width, first, end - 1);
      for (let at = first * liars.length; at < end * liars.length; at++) this.earned[at] = chosen.earned[at];
      for (let round = first + 1; round <= end; round++) {
        const replaced = states[round];
        states[round] = chosen.states[round];
        chosen.states[round] = replaced;
      }
      copyVector(chosen.utilities, this.utilities);
      this.score = chosen.score;
    }
    for (const proposal of this.proposals) {
      copyRounds(point, proposal.point, width, firstOf(proposal), proposal.last);
      proposal.first = Infinity;
      proposal.last = -1;
      proposal.changesValuations = false;
    }
  }
}
