import { LIMITS } from "../../support/limits.js";
import { PriorityQueue } from "../../support/priority-queue.js";
import type { Site } from "../model/site.js";
import { Submission } from "./submission.js";

/** The jobs that are yet to come, by eligible time and then by place in the log. A true job is made only as it comes. */
export class Arrivals {
  /** Each true job's time and place in one number, since plain numbers sort fastest. */
  private readonly keys: Float64Array;
  private next = 0;
  private readonly pieces = new PriorityQueue<Submission>();
  private added = 0;

  /** `eligible` has each job's time. The jobs that `isReplaced` picks do not come. */
  constructor(
    private readonly site: Site,
    private readonly eligible: Int32Array,
    isReplaced: (job: number) => boolean,
  ) {
    const keys = new Float64Array(eligible.length);
    let count = 0;
    for (let job = 0; job < eligible.length; job++)
      if (!isReplaced(job)) keys[count++] = eligible[job] * LIMITS.jobs + job;
    this.keys = keys.subarray(0, count).sort();
  }

  get nextTime(): number {
    return Math.min(this.pieces.leastKey, this.nextTrueTime);
  }

  add(piece: Submission): void {
    // The fraction keeps the pieces of one job in their order.
    this.pieces.push(piece, piece.eligible, piece.job + this.added++ / 2 ** 30);
  }

  /** There has to be one. */
  take(): Submission {
    const time = this.nextTrueTime;
    if (time === Infinity) return this.pieces.pop();
    const job = (this.keys[this.next] - time * LIMITS.jobs) | 0;
    if (this.pieces.hasBefore(time, job)) return this.pieces.pop();
    this.next++;
    const { leaf, size, run, limit, billing } = this.site.jobs;
    return new Submission(
      this.site.tree,
      job,
      leaf[job],
      this.eligible[job],
      size[job],
      run[job],
      limit[job],
      billing[job],
    );
  }

  private get nextTrueTime(): number {
    return this.next < this.keys.length ? Math.floor(this.keys[this.next] / LIMITS.jobs) : Infinity;
  }
}
