import { LastTick } from "../fair-share/last-tick.js";
import { Ledger } from "../fair-share/ledger.js";
import type { Cluster, Scheduler } from "../model/define.js";
import { type AccountTree, effectiveParents } from "../model/tree.js";
import { Plan } from "./plan.js";
import type { Submission } from "./submission.js";
import { WaitingJobs } from "./waiting.js";

/** How many jobs get a reservation, and the seconds to spare that a job needs to start early. Slurm's are the first. */
const BACKFILL = {
  conservative: { reservations: Infinity, margin: 1 },
  easy: { reservations: 1, margin: 0 },
  none: { reservations: 0, margin: 0 },
};

/** Decides which jobs start, as Slurm's controller does. It sees limits, and is told when a job ends. */
export class Controller {
  readonly ledger: Ledger;
  private readonly waiting: WaitingJobs;
  private readonly plan = new Plan();
  private readonly backfill: (typeof BACKFILL)["none"];
  private free: number;
  /** Whether a pass would start nothing, unless the order of the queue has changed. */
  private isSettled = true;

  /** `lastTick` is when the ticks are counted from. `onStart` is told of each job that starts. */
  constructor(
    cluster: Cluster,
    tree: AccountTree,
    scheduler: Scheduler,
    lastTick: number,
    private readonly onStart: (job: Submission) => void,
  ) {
    const { capacity, policy } = cluster;
    const { laneOf } = scheduler;
    this.ledger = new Ledger(effectiveParents(tree), policy, lastTick);
    this.waiting = new WaitingJobs(
      scheduler.create(cluster),
      laneOf ? (job) => laneOf(job, cluster) : ({ serial }) => serial,
      new LastTick(tree, policy, this.ledger),
      policy.depth,
    );
    this.backfill = BACKFILL[policy.backfill];
    this.free = capacity;
  }

  /** Whether some waiting job is narrow enough to start. If none is, a tick can start nothing. */
  get hasRoom(): boolean {
    return this.waiting.narrowest <= this.free;
  }

  admit(job: Submission): void {
    this.waiting.add(job);
    this.isSettled = false;
  }

  /** Takes a job out of the queue without starting it. */
  withdraw(job: Submission): void {
    this.waiting.remove(job);
    this.isSettled = false;
  }

  start(job: Submission, now: number): void {
    this.waiting.remove(job);
    job.start = now;
    this.free -= job.size;
    this.plan.expect(now + job.limit, job.size);
    this.ledger.start(job);
    this.onStart(job);
  }

  release(job: Submission, now: number): void {
    this.free += job.size;
    this.plan.expect(job.start + job.limit, -job.size);
    this.ledger.end(job, now);
    this.isSettled = false;
  }

  /** Starts the head of the queue for as long as it fits, and then backfills. */
  pass(now: number): void {
    const { waiting } = this;
    if (!this.hasRoom || (!waiting.sort() && this.isSettled)) return;
    while (waiting.front[0].size <= this.free) {
      this.start(waiting.front[0], now);
      if (!this.hasRoom) return;
      if (waiting.front.length === 0) waiting.sort();
    }
    this.isSettled = true;
    if (this.backfill.reservations === 0) return;
    waiting.sort();
    this.fillGaps(now);
  }

  private fillGaps(now: number): void {
    const { plan } = this;
    const { front } = this.waiting;
    const { reservations, margin } = this.backfill;
    let last = front.length - 1;
    while (last >= 0 && front[last].size > this.free) last--;
    plan.reset(now, this.free, last + 1);
    for (let next = 0, reserved = 0; ; ) {
      // The plan only loses room, so reservations behind the last job that could still start would change nothing.
      while (last >= next && !plan.fitsNow(front[last].size, front[last].limit + margin)) last--;
      if (last < next) return;
      const job = front[next];
      if (plan.fitsNow(job.size, job.limit + margin)) {
        plan.reserve(job.size, job.limit);
        this.start(job, now);
        last--;
        continue;
      }
      // A job that lacks only the margin is reserved for now. A later pass moves it, which may let another start.
      if (reserved++ < reservations && plan.reserve(job.size, job.limit) === now) this.isSettled = false;
      next++;
    }
  }
}
