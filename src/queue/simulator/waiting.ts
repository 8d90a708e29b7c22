import { PriorityQueue } from "../../support/priority-queue.js";
import type { Priority, Tick } from "../model/define.js";
import type { Submission } from "./submission.js";

/** Jobs that never overtake each other, as a linked list in the order of their arrival. */
interface Lane {
  first: Submission;
  last: Submission;
}

/**
 * The waiting jobs. Only the first `depth` are ever put in order, by merging the lanes, so a pass costs no more as the
 * queue grows.
 */
export class WaitingJobs {
  count = 0;
  /** The size of the narrowest. */
  narrowest = Infinity;
  /** The first jobs by falling priority, as `sort` left them, less those that were removed. */
  front: Submission[] = [];
  private readonly lanes = new Map<number, Lane>();
  private readonly countsBySize = new Map<number, number>();
  /** Jobs that came since the last sort. */
  private arrived: Submission[] = [];
  private sortedAt = -Infinity;
  private serial = 0;

  constructor(
    private readonly priority: Priority,
    private readonly laneOf: (job: Submission) => number,
    private readonly tick: Tick,
    private readonly depth: number,
  ) {}

  add(job: Submission): void {
    job.serial = this.serial++;
    const key = this.laneOf(job);
    const lane = this.lanes.get(key);
    if (lane) {
      job.ahead = lane.last;
      lane.last.behind = job;
      lane.last = job;
    } else this.lanes.set(key, { first: job, last: job });
    this.count++;
    this.arrived.push(job);
    this.countsBySize.set(job.size, (this.countsBySize.get(job.size) ?? 0) + 1);
    this.narrowest = Math.min(this.narrowest, job.size);
  }

  remove(job: Submission): void {
    const { ahead, behind, size } = job;
    const key = this.laneOf(job);
    const lane = this.lanes.get(key) as Lane;
    if (ahead) ahead.behind = behind;
    else if (behind) lane.first = behind;
    if (behind) behind.ahead = ahead;
    else if (ahead) lane.last = ahead;
    else this.lanes.delete(key);
    job.ahead = job.behind = undefined;
    this.count--;
    if (!dropFrom(this.front, job)) dropFrom(this.arrived, job);
    const alike = (this.countsBySize.get(size) as number) - 1;
    if (alike > 0) this.countsBySize.set(size, alike);
    else this.forgetSize(size);
  }

  /** Brings `front` up to date. True if it has changed. */
  sort(): boolean {
    const { front, arrived, count } = this;
    const isNewTick = this.sortedAt !== this.tick.time;
    if (!isNewTick && arrived.length === 0 && front.length === Math.min(count, this.depth)) return false;
    this.sortedAt = this.tick.time;
    const isWhole = count <= this.depth && front.length + arrived.length === count;
    const isChanged =
      isWhole && arrived.length <= FEW && (!isNewTick || count <= FEW) ? this.insert() : this.merge();
    if (arrived.length > 0) this.arrived = [];
    return isChanged;
  }

  /** The last order is nearly right, so a short queue is sorted by insertion. */
  private insert(): boolean {
    const { front, arrived } = this;
    let isChanged = arrived.length > 0;
    for (const job of arrived) front.push(job);
    if (front.length < 2) return isChanged;
    for (let next = 0; next < front.length; next++) {
      const job = front[next];
      const priority = this.priorityOf(job);
      let at = next;
      for (; at > 0; at--) {
        const other = front[at - 1];
        if (other.priority > priority || (other.priority === priority && other.serial < job.serial)) break;
        front[at] = other;
      }
      front[at] = job;
      isChanged ||= at < next;
    }
    return isChanged;
  }

  private merge(): boolean {
    const heads = new PriorityQueue<Submission>();
    for (const { first } of this.lanes.values()) heads.push(first, -this.priorityOf(first), first.serial);
    const { front } = this;
    const length = Math.min(this.count, this.depth);
    let isChanged = front.length !== length;
    let job: Submission | undefined;
    for (let at = 0; at < length; at++) {
      if (job && heads.hasBefore(-this.priorityOf(job), job.serial)) {
        heads.push(job, -job.priority, job.serial);
        job = undefined;
      }
      job ??= heads.pop();
      isChanged ||= front[at] !== job;
      front[at] = job;
      job = job.behind;
    }
    return isChanged;
  }

  private priorityOf(job: Submission): number {
    if (job.rankedAt !== this.sortedAt) {
      job.priority = this.priority(job, this.tick);
      job.rankedAt = this.sortedAt;
    }
    return job.priority;
  }

  private forgetSize(size: number): void {
    this.countsBySize.delete(size);
    if (size > this.narrowest) return;
    this.narrowest = Infinity;
    for (const other of this.countsBySize.keys()) this.narrowest = Math.min(this.narrowest, other);
  }
}

/** Insertion can take quadratic time, so it moves no more jobs than this. */
const FEW = 64;

function dropFrom(jobs: Submission[], job: Submission): boolean {
  const at = jobs.indexOf(job);
  if (at < 0) return false;
  for (let next = at + 1; next < jobs.length; next++) jobs[next - 1] = jobs[next];
  jobs.pop();
  return true;
}
