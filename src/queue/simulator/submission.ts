import type { Charged } from "../fair-share/ledger.js";
import type { WaitingJob } from "../model/define.js";
import type { AccountTree } from "../model/tree.js";

/** A job or a piece of one, on its way through the queue. */
export class Submission implements WaitingJob, Charged {
  readonly user: string;
  readonly account: string;
  /** Its work cannot begin before this time. */
  ready: number;
  /** Seconds for which it keeps its units after its work. */
  hold = 0;
  /** The piece that becomes eligible when this one's work ends. */
  follower: Submission | undefined = undefined;
  start = 0;
  isCharged = false;
  hasEnded = false;
  /** Its place in the order of arrival. */
  serial = 0;
  priority = 0;
  /** The time of the tick that its priority is for. */
  rankedAt = -Infinity;
  /** Its neighbours in its lane, while it waits. */
  ahead: Submission | undefined = undefined;
  behind: Submission | undefined = undefined;

  /** `job` is the place in the log of the true job. */
  constructor(
    tree: AccountTree,
    readonly job: number,
    readonly leaf: number,
    public eligible: number,
    readonly size: number,
    readonly run: number,
    readonly limit: number,
    readonly billing: number,
  ) {
    this.user = tree[leaf].name;
    this.account = tree[tree[leaf].parent].name;
    this.ready = eligible;
  }
}
