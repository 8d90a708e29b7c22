/**
 * Usage, as Slurm charges it. With q = 1 − 0.693 / half-life, d seconds of a job cost billing · d · q^d. At each tick all
 * usage is multiplied by q^period, and then the running jobs are charged.
 */
import type { QueuePolicy } from "../model/policy.js";
import { ROOT } from "../model/tree.js";

/** Each association's usage at the last tick. An account's is the sum of its children's. */
export interface TreeUsage {
  /** In a unit that shrinks as time passes, so that decay changes no amount and only ratios mean anything. */
  readonly amounts: Float64Array;
  /** The part of an amount that the last tick charged to running jobs. */
  lastCharge(node: number): number;
  /** Visits every association whose amount has changed since the last call. */
  takeChanged(visit: (node: number) => void): void;
}

export interface Charged {
  leaf: number;
  billing: number;
  start: number;
  /** The ledger sets these: once a tick has charged it, and once it has left the machine. */
  isCharged: boolean;
  hasEnded: boolean;
}

// biome-ignore lint/suspicious/noApproximativeNumericConstant: Slurm rounds ln 2 to three digits.
const SLURMS_LN2 = 0.693;

/** Below this unit the amounts are rescaled, long before they could overflow. */
const SMALLEST_UNIT = 1e-150;

export class Ledger implements TreeUsage {
  readonly amounts: Float64Array;
  /** The true usage that an amount of 1 stands for. */
  unit = 1;
  private readonly logDecay: number;
  private readonly decayPerTick: number;
  /** The billing of each leaf's jobs that were running at the last tick, and the leaves that have any. */
  private readonly rates: Float64Array;
  private readonly busy = new Map<number, number>();
  /** Jobs that started since the last tick, and what is owed for the ends of others. */
  private started: Charged[] = [];
  private tails: [leaf: number, cost: number][] = [];
  private readonly lastCharges: Float64Array;
  private readonly chargedAt: Float64Array;
  private readonly changed: number[] = [];
  private readonly isChanged: Uint8Array;

  /** `time` is that of the last tick. */
  constructor(
    private readonly parents: Int32Array,
    private readonly policy: QueuePolicy,
    public time: number,
  ) {
    const nodes = parents.length;
    this.amounts = new Float64Array(nodes);
    this.rates = new Float64Array(nodes);
    this.lastCharges = new Float64Array(nodes);
    this.chargedAt = new Float64Array(nodes);
    this.isChanged = new Uint8Array(nodes);
    this.logDecay = policy.halfLife > 0 ? Math.log1p(-SLURMS_LN2 / policy.halfLife) : 0;
    this.decayPerTick = Math.exp(this.logDecay * policy.period);
  }

  start(job: Charged): void {
    this.started.push(job);
  }

  end(job: Charged, now: number): void {
    const { leaf, billing, start } = job;
    if (job.isCharged) this.addRate(leaf, -billing, -1);
    if (this.policy.chargesTails)
      this.tails.push([leaf, billing * this.cost(now - Math.max(start, this.time))]);
    job.hasEnded = true;
  }

  /** Makes every tick up to and including `time`. No job may have started or ended since the first of them. */
  tickUntil(time: number): void {
    const ticks = Math.floor((time - this.time) / this.policy.period);
    if (ticks <= 0) return;
    const isQuiet = this.started.length === 0 && this.tails.length === 0;
    if (!isQuiet) this.tickAfterChanges();
    if (isQuiet || ticks > 1) this.tickQuietly(isQuiet ? ticks : ticks - 1);
  }

  lastCharge(node: number): number {
    return this.chargedAt[node] === this.time ? this.lastCharges[node] : 0;
  }

  takeChanged(visit: (node: number) => void): void {
    for (let node = this.changed.pop(); node !== undefined; node = this.changed.pop()) {
      this.isChanged[node] = 0;
      visit(node);
    }
  }

  private tickAfterChanges(): void {
    for (const [leaf, cost] of this.tails) this.charge(leaf, cost, 0);
    this.tickQuietly(1);
    for (const job of this.started) {
      const { leaf, billing, start, hasEnded } = job;
      if (hasEnded) continue;
      job.isCharged = true;
      const cost = billing * this.cost(this.time - start);
      this.charge(leaf, cost, cost);
      this.addRate(leaf, billing, 1);
    }
    this.started = [];
    this.tails = [];
  }

  /** While the same jobs run, the charges of many ticks are a geometric series. */
  private tickQuietly(ticks: number): void {
    const { period } = this.policy;
    const step = this.logDecay * period;
    this.time += ticks * period;
    this.unit *= ticks === 1 ? this.decayPerTick : Math.exp(step * ticks);
    if (this.unit < SMALLEST_UNIT) this.rescale();
    const series = ticks === 1 || step === 0 ? ticks : Math.expm1(step * ticks) / Math.expm1(step);
    for (const leaf of this.busy.keys()) {
      const cost = this.rates[leaf] * period * this.decayPerTick;
      this.charge(leaf, cost * series, cost);
    }
  }

  private cost(seconds: number): number {
    return seconds * Math.exp(this.logDecay * seconds);
  }

  private addRate(leaf: number, billing: number, jobs: number): void {
    const running = (this.busy.get(leaf) ?? 0) + jobs;
    this.rates[leaf] = running > 0 ? this.rates[leaf] + billing : 0;
    if (running > 0) this.busy.set(leaf, running);
    else this.busy.delete(leaf);
  }

  private charge(leaf: number, cost: number, atLastTick: number): void {
    const amount = cost / this.unit;
    const last = atLastTick / this.unit;
    for (let node = leaf; ; node = this.parents[node]) {
      this.amounts[node] += amount;
      this.lastCharges[node] = this.lastCharge(node) + last;
      this.chargedAt[node] = this.time;
      this.markChanged(node);
      if (node === ROOT) return;
    }
  }

  private rescale(): void {
    for (const node of this.amounts.keys()) {
      this.amounts[node] *= this.unit;
      this.markChanged(node);
    }
    this.unit = 1;
  }

  private markChanged(node: number): void {
    if (!this.isChanged[node]) this.changed.push(node);
    this.isChanged[node] = 1;
  }
}
