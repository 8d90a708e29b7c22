import { roundUtility } from "../market/utility.js";
import type { Proposal, Walk } from "../search/anneal.js";
import { copyRounds, type ReportLayout, readValuations, writeDemand } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { clamp, copyVector, DOUBLE, type Matrix, sum, times, zeroVector } from "../support/arrays.js";
import { ROUNDING } from "../support/tolerances.js";
import { Pacer, type Subgame, Trial } from "./what-if.js";

/**
 * What-ifs for long episodes. The state before each round of the present lie is saved. A trial resumes from the first
 * round that it changes, and stops once its state has rejoined the saved one, since the rest would go as before.
 * Mechanisms stay black boxes. A wrong rejoining could only mislead a search, as every gain is then played in full.
 */

/** For a mechanism that takes batches: at most this many proposals at once, in at most this many saved numbers. */
const [MOST_PROPOSALS, MOST_SAVED] = [32, 4_000_000];

/** A state without its reports: which liars have been heard, what remains, the past if it matters, and the memory. */
type Snapshot = Float64Array;

/** A play of a whole episode, round by round. */
interface Line {
  /** Before each round. */
  states: Snapshot[];
  /** Indexed `round · liars + liar`. */
  earned: Float64Array;
  received: Point;
}

class Detour extends Trial implements Proposal, Line {
  first = Infinity;
  last = -1;
  changesValuations = false;
  score = DOUBLE;
  lateness = DOUBLE;
  readonly states: Snapshot[] = [];
  readonly earned: Float64Array;
  /** The round before which it stopped or will stop. */
  stop = 0;

  constructor(
    subgame: Subgame,
    private readonly base: Line,
    private readonly readsPast: boolean,
  ) {
    super(subgame);
    this.earned = new Float64Array(base.earned.length);
  }

  override get until(): number {
    return this.stop;
  }

  /** `heardAt` has the round of each agent's first true request. */
  resume(totals: number[], heardAt: number[]): void {
    const { state, subgame, first } = this;
    const { instance, liars } = subgame;
    this.stop = this.last < 0 ? 0 : subgame.end;
    this.lateness = 0;
    copyVector(totals, this.utilities);
    if (this.last < 0) return;
    const saved = this.base.states[first];
    let at = 0;
    state.round = first;
    for (let i = 0; i < heardAt.length; i++) {
      const isLiar = at < liars.length && i === liars[at];
      if (isLiar) readValuations(this.point, at, state.valuations[i]);
      else copyVector(instance.valuations[i], state.valuations[i]);
      state.heard[i] = isLiar ? saved[at++] === 1 : heardAt[i] < first;
      if (!state.heard[i]) for (let m = 0; m < state.remaining.length; m++) state.valuations[i][m] = 0;
    }
    const { remaining, past, memory } = state;
    for (let m = 0; m < remaining.length; m++) remaining[m] = saved[at++];
    if (this.readsPast) for (const row of past) for (let m = 0; m < row.length; m++) row[m] = saved[at++];
    if (memory.length > saved.length - at) memory.length = saved.length - at;
    for (let k = 0; at < saved.length; k++) memory[k] = saved[at++];
  }

  override observe(allocation: Matrix): void {
    const { instance, liars, end } = this.subgame;
    const { round } = this.state;
    for (let k = 0, at = round * liars.length; k < liars.length; k++, at++) {
      this.earned[at] = roundUtility(instance, liars[k], round, allocation[liars[k]]);
      const change = this.earned[at] - this.base.earned[at];
      this.utilities[k] += change;
      this.lateness += (change * round) / end;
      writeDemand(allocation[liars[k]], round, k, liars.length, this.received);
    }
  }

  advanced(): void {
    const { round } = this.state;
    const saved = this.save();
    if (round > this.last && !this.changesValuations && areAlike(saved, this.base.states[round]))
      this.stop = round;
  }

  save(): Snapshot {
    const { round, heard, remaining, past, memory } = this.state;
    const { liars } = this.subgame;
    const size = liars.length + remaining.length * (this.readsPast ? 1 + past.length : 1) + memory.length;
    if (this.states[round]?.length !== size) this.states[round] = new Float64Array(size);
    const saved = this.states[round];
    let at = 0;
    for (let k = 0; k < liars.length; k++) saved[at++] = heard[liars[k]] ? 1 : 0;
    for (let m = 0; m < remaining.length; m++) saved[at++] = remaining[m];
    if (this.readsPast)
      for (let i = 0; i < past.length; i++)
        for (let m = 0; m < remaining.length; m++) saved[at++] = past[i][m];
    for (let k = 0; k < memory.length; k++) saved[at++] = memory[k];
    return saved;
  }
}

function areAlike(one: Snapshot, other: Snapshot): boolean {
  if (one.length !== other.length) return false;
  for (let k = 0; k < one.length; k++)
    if (!(Math.abs(one[k] - other[k]) <= ROUNDING * Math.abs(one[k]))) return false;
  return true;
}

/** For a subgame that starts with the episode. */
export class IncrementalWhatIf implements Walk, Line {
  readonly point: Point;
  readonly received: Point;
  readonly states: Snapshot[];
  readonly earned: Float64Array;
  readonly proposals: Detour[];
  score = DOUBLE;
  work = 0;
  private readonly totals: number[];
  private readonly heardAt: number[];
  private readonly pacer: Pacer;

  constructor(
    private readonly subgame: Subgame,
    private readonly layout: ReportLayout,
  ) {
    const { mechanism, instance, liars, end } = subgame;
    const { market, spec } = mechanism;
    this.point = zeroVector(layout.size);
    this.received = zeroVector(layout.size);
    this.earned = new Float64Array(end * liars.length);
    this.totals = zeroVector(liars.length);
    this.pacer = new Pacer(market);
    this.heardAt = times(market.agents, (agent) => {
      const round = instance.demands.findIndex((needs) => sum(needs[agent]) > 0);
      return round < 0 ? Infinity : round;
    });
    const room = Math.floor(MOST_SAVED / (end * market.agents * market.resources));
    this.proposals = times(
      mechanism.takesBatches ? clamp(room, [1, MOST_PROPOSALS]) : 1,
      () => new Detour(subgame, this, spec.readsPast(market)),
    );
    this.states = [this.proposals[0].save()];
  }

  async moveTo(point: Point): Promise<void> {
    copyVector(point, this.point);
    for (const proposal of this.proposals) proposal.point = point.slice();
    this.earned.fill(0);
    this.totals.fill(0);
    Object.assign(this.proposals[0], { first: 0, last: 0, changesValuations: true });
    await this.tryProposals();
    this.accept(this.proposals[0]);
  }

  async tryProposals(): Promise<void> {
    const { proposals, subgame } = this;
    for (const proposal of proposals) proposal.resume(this.totals, this.heardAt);
    await subgame.mechanism.play(proposals);
    let played = 0;
    for (const proposal of proposals) {
      proposal.score = proposal.utility;
      played += Math.max(proposal.stop - proposal.first, 1);
    }
    this.work += played;
    const pause = this.pacer.after(played);
    if (pause) await pause;
  }

  accept(chosen?: Detour): void {
    const {
      point,
      states,
      layout: { resources },
    } = this;
    const firstOf = ({ first, changesValuations }: Detour): number => (changesValuations ? -1 : first);
    if (chosen && chosen.last >= 0) {
      const { first, last, stop } = chosen;
      copyRounds(chosen.point, point, resources, firstOf(chosen), last);
      for (const other of this.proposals) copyRounds(point, other.point, resources, firstOf(chosen), last);
      copyRounds(chosen.received, this.received, resources, first, stop - 1);
      const { length } = this.totals;
      for (let at = first * length; at < stop * length; at++) this.earned[at] = chosen.earned[at];
      for (let round = first + 1; round <= stop; round++) {
        const replaced = states[round];
        states[round] = chosen.states[round];
        chosen.states[round] = replaced;
      }
      copyVector(chosen.utilities, this.totals);
      this.score = chosen.score;
    }
    for (const proposal of this.proposals) {
      copyRounds(point, proposal.point, resources, firstOf(proposal), proposal.last);
      proposal.first = Infinity;
      proposal.last = -1;
      proposal.changesValuations = false;
    }
  }
}
