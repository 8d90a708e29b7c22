// What a scheduler and an attack are. The built-in ones and plug-ins are written alike.

import type { QueuePolicy } from "./policy.js";

/** A job as a scheduler sees it, which is without its run time. Times are seconds from the log's first job. */
export interface WaitingJob {
  user: string;
  account: string;
  /** A number for this user in this account. */
  leaf: number;
  eligible: number;
  size: number;
  limit: number;
}

/** What was known at the last tick. */
export interface Tick {
  time: number;
  /** The decayed usage of the job's user in its account, in billed unit-seconds. */
  usage(job: WaitingJob): number;
  /** The fair-share factor of the job's user, from 0 to 1, by the policy's algorithm. */
  fairShare(job: WaitingJob): number;
}

/** The job with the highest priority goes first. Among equals, the one that has waited longest does. */
export type Priority = (job: WaitingJob, tick: Tick) => number;

/** What a scheduler is made from. */
export interface Cluster {
  capacity: number;
  policy: QueuePolicy;
}

/** Puts the waiting jobs in order. The policy's backfill then starts them. */
export interface Scheduler {
  kind: "scheduler";
  name: string;
  description: string;
  create(cluster: Cluster): Priority;
  /**
   * @internal Jobs with the same number must never overtake each other. Only the first of them are then looked at,
   * which keeps a long queue fast.
   */
  laneOf?(job: WaitingJob, cluster: Cluster): number;
}

/** `create` is called once for each play of the log. A job's priority may change only at a tick. */
export function defineScheduler(
  name: string,
  create: Scheduler["create"],
  { description = "" }: { description?: string } = {},
): Scheduler {
  return { kind: "scheduler", name, description, create };
}

/** One of the liar's jobs, as it really is. */
export interface TrueJob {
  size: number;
  run: number;
  limit: number;
}

/** What the liar submits for a job, or for a part of it. */
export interface Piece extends TrueJob {
  /** Seconds after its work is ready. If this is negative and it starts early, it idles until then, and is charged. */
  delay?: number;
  /** Whether it becomes eligible only when the piece before it ends. */
  follows?: boolean;
  /** A new user with one share, in the same account or alone in a new one. */
  identity?: "second-user" | "second-account";
  /** Seconds for which it keeps its units after its work. They run other pieces that hold, if those fit. */
  hold?: number;
}

/** What an attack may know before it starts. */
export interface Attacker {
  /** The liar's jobs, in the log's order. */
  jobs: TrueJob[];
  capacity: number;
  /** 3,600 seconds, or a time that suits the log if its jobs are far shorter or longer. */
  hour: number;
}

/** How an attack is shown and judged. */
export interface AttackTraits {
  description: string;
  /** It starts a sentence, as in "A second account would cut…". */
  label: string;
  /** True if a site may want users to do this. It then counts as an exploit only if it harms the others. */
  isIncentive: boolean;
  /** True if it makes no sense on a log without time limits. */
  needsLimits: boolean;
}

/** How one user changes its jobs. The pieces of a job must do all of its work. */
export interface Attack extends AttackTraits {
  kind: "attack";
  name: string;
  create(attacker: Attacker): (job: TrueJob, index: number) => Piece[];
}

/** `create` is called once for each play of the log, and gives the function that turns a job into pieces. */
export function defineAttack(
  name: string,
  create: Attack["create"],
  traits: Partial<AttackTraits> = {},
): Attack {
  const { description = "", label = `The attack ${name}`, isIncentive = false, needsLimits = false } = traits;
  return { kind: "attack", name, description, label, isIncentive, needsLimits, create };
}

export type QueueDefinition = Scheduler | Attack;
