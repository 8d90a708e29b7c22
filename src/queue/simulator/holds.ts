import { PriorityQueue } from "../../support/priority-queue.js";
import type { Submission } from "./submission.js";

/** The most waiting jobs that are tried on held units, so that a long queue stays fast. */
const MOST_TRIED = 500;

/** Units that a liar keeps after a job's work. They run its waiting jobs, oldest first and one at a time. */
export class Holds {
  private readonly waiting = new Set<Submission>();
  /** Each holder, by when its units are next idle. */
  private readonly busy = new PriorityQueue<Submission>();
  private readonly idle = new Set<Submission>();
  private readonly ends = new Map<Submission, number>();
  private hasNews = false;

  /** `run` takes a job out of the queue and does its work, and gives the time at which that ends. */
  constructor(private readonly run: (job: Submission, now: number) => number) {}

  get nextTime(): number {
    return this.busy.leastKey;
  }

  admit(job: Submission): void {
    this.waiting.add(job);
    this.hasNews = true;
  }

  start(job: Submission, workEnd: number): void {
    this.waiting.delete(job);
    this.ends.set(job, workEnd + job.hold);
    this.busy.push(job, workEnd, job.serial);
  }

  fill(now: number): void {
    while (this.busy.leastKey === now) {
      this.idle.add(this.busy.pop());
      this.hasNews = true;
    }
    if (!this.hasNews) return;
    this.hasNews = false;
    for (const holder of this.idle) {
      const left = (this.ends.get(holder) as number) - now;
      const guest = this.oldestThatFits(holder.size, left, now);
      if (guest) {
        this.waiting.delete(guest);
        this.busy.push(holder, this.run(guest, now), holder.serial);
      } else if (left <= 0) this.ends.delete(holder);
      if (guest || left <= 0) this.idle.delete(holder);
    }
  }

  private oldestThatFits(size: number, seconds: number, now: number): Submission | undefined {
    let tried = 0;
    for (const job of this.waiting) {
      if (job.size <= size && job.limit - job.hold <= seconds && job.ready <= now) return job;
      if (++tried === MOST_TRIED) break;
    }
    return undefined;
  }
}
