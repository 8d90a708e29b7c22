import type { Tick, WaitingJob } from "../model/define.js";
import type { QueuePolicy } from "../model/policy.js";
import type { AccountTree } from "../model/tree.js";
import { ClassicFairShare } from "./classic.js";
import { FairTree } from "./fair-tree.js";
import type { Ledger } from "./ledger.js";

/** A scheduler's view of a ledger. A factor is worked out only when it is asked for, and once in a tick. */
export class LastTick implements Tick {
  private readonly algorithm: FairTree | ClassicFairShare;
  private readonly factors: Float64Array;
  private readonly foundAt: Float64Array;

  constructor(
    tree: AccountTree,
    { algorithm, dampening }: QueuePolicy,
    private readonly ledger: Ledger,
  ) {
    this.algorithm =
      algorithm === "classic" ? new ClassicFairShare(tree, ledger, dampening) : new FairTree(tree, ledger);
    this.factors = new Float64Array(tree.length);
    this.foundAt = new Float64Array(tree.length).fill(Number.NaN);
  }

  get time(): number {
    return this.ledger.time;
  }

  usage({ leaf }: WaitingJob): number {
    return this.ledger.amounts[leaf] * this.ledger.unit;
  }

  fairShare({ leaf }: WaitingJob): number {
    if (this.foundAt[leaf] !== this.ledger.time) {
      this.factors[leaf] = this.algorithm.factor(leaf);
      this.foundAt[leaf] = this.ledger.time;
    }
    return this.factors[leaf];
  }
}
