import { clamp, largest, mean, times } from "../support/arrays.js";
import { below, type Random } from "../support/random.js";
import type { Chain, Proposal } from "./chain.js";
import type { LieSpace } from "./lie-space.js";
import { besideRival, oneValuation } from "./moves.js";

/** The chances that a proposal changes valuations, moves an amount between two rounds, or changes a second place. */
const CHANCES = { valuations: 0.08, transfer: 0.3, second: 0.6, run: 0.4 };
/** The chance that a move may ask for more than is needed: where that has been seen to pay, and where it has not. */
const EXCESS = { pays: 0.6, unknown: 0.08 };
/** These lengths count only the rounds in which the liar needs something. */
const [LONGEST_RUN, NEAR, FAR] = [14, 4, 30];
/** A change costs as many rounds as follow it, so in a very long episode half of the moves fall in this many last rounds. */
const CHEAP_ROUNDS = 300;

/**
 * Moves for long episodes. One sets a round, or a run of them, to the truth, to the least allowed, or to a step from what
 * the liar now gets. A step from the report itself would mostly land on a plateau.
 */
export class LongMoves {
  excessPays = false;
  /** By column: the rounds with a need, and the mean need in them. */
  private readonly needed: number[][];
  private readonly typical: number[];
  private readonly everyRound: number[];
  private proposal!: Proposal;
  private mayExceed = false;
  /** How far steps reach below the typical amount, in logarithms. */
  private depth = 0;

  constructor(
    private readonly space: LieSpace,
    private readonly chain: Chain,
    private readonly random: Random,
  ) {
    const { resources, rounds, truth } = space;
    this.everyRound = times(rounds, (t) => t);
    this.needed = times(resources, (m) => this.everyRound.filter((t) => truth[space.demandIndex(t, m)] > 0));
    this.typical = this.needed.map(
      (own, m) => mean(own.map((t) => truth[space.demandIndex(t, m)])) || space.high[space.demandIndex(0, m)],
    );
  }

  get neededRounds(): number {
    return Math.max(largest(this.needed.map(({ length }) => length)), 1);
  }

  /** Changes the proposal. Its steps get finer as `progress` goes from 0 to 1. */
  propose(proposal: Proposal, progress: number): void {
    const { space, random } = this;
    this.proposal = proposal;
    this.depth = 3 + 3 * progress;
    if (space.channel !== "demands" && random() < CHANCES.valuations) this.changeValuations();
    // A move may change nothing, and after a few such the bounds probably allow only excess.
    for (let tries = 0; tries < 50 && proposal.last < 0; tries++) {
      this.mayExceed = tries > 20 || random() < (this.excessPays ? EXCESS.pays : EXCESS.unknown);
      const m = below(random, space.resources);
      const rounds =
        this.needed[m].length === 0 || (this.mayExceed && random() < 0.2) ? this.everyRound : this.needed[m];
      const place = this.placeIn(rounds, m);
      if (random() < CHANCES.transfer)
        this.transfer(m, rounds[place], rounds[this.near(place, rounds, random() < 0.5 ? NEAR : FAR)]);
      else {
        this.changeRun(m, rounds, place);
        if (random() < CHANCES.second)
          this.changeRun(this.partnerOf(m), rounds, this.near(place, rounds, FAR));
      }
    }
  }

  private changeValuations(): void {
    const { space, proposal, random } = this;
    (random() < 0.5 ? oneValuation : besideRival)(proposal.point, space, random);
    space.admit(proposal.point);
    Object.assign(proposal, { first: 0, last: 0, changesValuations: true });
  }

  /** Half of the time it looks for a round that is false already, since a lie tends to grow from its edges. */
  private placeIn(rounds: number[], m: number): number {
    const { space, chain, random } = this;
    const first = rounds.length > CHEAP_ROUNDS && random() < 0.5 ? rounds.length - CHEAP_ROUNDS : 0;
    for (let tries = random() < 0.5 ? 8 : 0; ; tries--) {
      const place = first + below(random, rounds.length - first);
      const k = space.demandIndex(rounds[place], m);
      if (tries === 0 || chain.point[k] !== space.truth[k]) return place;
    }
  }

  private near(place: number, { length }: number[], reach: number): number {
    return clamp(place + Math.round((2 * this.random() - 1) * Math.min(reach, length / 2)), [0, length - 1]);
  }

  private partnerOf(m: number): number {
    return this.random() < 0.5 ? m : below(this.random, this.space.resources);
  }

  private step(): number {
    return Math.exp(-this.random() * this.depth);
  }

  private changeRun(column: number, rounds: number[], place: number): void {
    const { space, chain, random, mayExceed } = this;
    const { truth, low, high } = space;
    const end = Math.min(
      place + (random() < CHANCES.run ? 1 + below(random, LONGEST_RUN) : 1),
      rounds.length,
    );
    const choice = random();
    const landmark =
      choice < 0.15 ? truth : choice < 0.3 ? (mayExceed && choice < 0.25 ? high : low) : undefined;
    const step = (random() < 0.5 ? -1 : 1) * this.step();
    const from = mayExceed && choice < 0.65 ? chain.point : chain.received;
    // An agent's whole bundle may have to change in proportion.
    const own = space.resources / space.members;
    const [first, width] = own > 1 && random() < 0.5 ? [column - (column % own), own] : [column, 1];
    for (let at = place; at < end; at++) {
      for (let m = first; m < first + width; m++) {
        const k = space.demandIndex(rounds[at], m);
        this.set(k, landmark ? landmark[k] : from[k] + step * (width > 1 ? truth[k] : this.typical[m]));
      }
    }
  }

  /** Gives up an amount in one round and asks for it in another, which leaves the liar's total much as it was. */
  private transfer(m: number, from: number, to: number): void {
    const { space, chain, random } = this;
    const { received } = chain;
    const [source, target] = [space.demandIndex(from, m), space.demandIndex(to, m)];
    if (from === to || (!this.mayExceed && chain.point[target] >= space.truth[target])) return;
    const wanted =
      random() < 0.3 ? received[source] : Math.min(this.step() * this.typical[m], received[source]);
    const amount = this.mayExceed ? wanted : Math.min(wanted, space.truth[target] - received[target]);
    this.set(source, received[source] - amount);
    this.set(target, received[target] + amount);
  }

  private set(k: number, wanted: number): void {
    const { space, proposal } = this;
    const value = space.clipped(k, this.mayExceed ? wanted : Math.min(wanted, space.truth[k]));
    if (value === proposal.point[k]) return;
    proposal.point[k] = value;
    proposal.first = Math.min(proposal.first, space.roundAt(k));
    proposal.last = Math.max(proposal.last, space.roundAt(k));
  }
}
