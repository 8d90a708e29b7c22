import { PriorityQueue } from "../../support/priority-queue.js";
import type { Scheduler } from "../model/define.js";
import type { QueuePolicy } from "../model/policy.js";
import type { Site } from "../model/site.js";
import type { Arrivals } from "./arrivals.js";
import { Controller } from "./controller.js";
import { Holds } from "./holds.js";
import type { Submission } from "./submission.js";

/**
 * Plays every job, from one event to the next. It gives the time at which each true job's work ends. Within a second,
 * jobs end, others arrive, and a pass is made. If a tick falls there, it comes last, with a pass of its own.
 */
export function simulate(
  site: Site,
  policy: QueuePolicy,
  scheduler: Scheduler,
  arrivals: Arrivals,
): Float64Array {
  const ends = new Float64Array(site.jobs.leaf.length).fill(-Infinity);
  const running = new PriorityQueue<Submission>();
  const work = (job: Submission, start: number): number => {
    const end = Math.max(start, job.ready) + job.run;
    ends[job.job] = Math.max(ends[job.job], end);
    if (job.follower) {
      job.follower.eligible = end;
      arrivals.add(job.follower);
    }
    return end;
  };
  const holds = new Holds((job, now) => {
    controller.withdraw(job);
    return work(job, now);
  });
  const cluster = { capacity: site.capacity, policy };
  const controller = new Controller(cluster, site.tree, scheduler, arrivals.nextTime, (job) => {
    const end = work(job, job.start);
    running.push(job, end + job.hold, job.serial);
    if (job.hold > 0) holds.start(job, end);
  });
  const { ledger } = controller;
  for (;;) {
    const event = Math.min(running.leastKey, arrivals.nextTime, holds.nextTime);
    if (event === Infinity) return ends;
    const now = controller.hasRoom ? Math.min(event, ledger.time + policy.period) : event;
    if (now === event) {
      ledger.tickUntil(now - 1);
      while (running.leastKey === now) controller.release(running.pop(), now);
      while (arrivals.nextTime === now) {
        const job = arrivals.take();
        controller.admit(job);
        if (job.hold > 0) holds.admit(job);
      }
      holds.fill(now);
      controller.pass(now);
    }
    if (now === ledger.time + policy.period) {
      ledger.tickUntil(now);
      controller.pass(now);
    }
  }
}
