/**
 * Slurm's classic fair share, 2^(−E / S). Let s be an association's part of its siblings' shares, and u its part of all
 * usage. S is the product of s from the root down. E is u just below the root, and u + (the parent's E − u) · s further down.
 */
import { type AccountTree, effectiveParents, ROOT } from "../model/tree.js";
import type { TreeUsage } from "./ledger.js";

export class ClassicFairShare {
  private readonly parents: Int32Array;
  /** Each association's s and S. A user whose shares are `parent` has an s of 1, and so its parent's S and E. */
  private readonly parts: Float64Array;
  private readonly products: Float64Array;

  constructor(
    private readonly tree: AccountTree,
    private readonly usage: TreeUsage,
    private readonly dampening: number,
  ) {
    const parents = effectiveParents(tree);
    const totals = new Float64Array(tree.length);
    for (const [node, { shares }] of tree.entries())
      if (node !== ROOT && shares !== "parent") totals[parents[node]] += shares;
    this.parents = parents;
    this.parts = Float64Array.from(tree, ({ shares }, node) =>
      node === ROOT || shares === "parent" ? 1 : shares / totals[parents[node]] || 0,
    );
    this.products = new Float64Array(tree.length).fill(1);
    for (const [node, part] of this.parts.entries())
      this.products[node] = part * this.products[parents[node]];
  }

  factor(leaf: number): number {
    const product = this.products[leaf];
    return product > 0 ? 2 ** (-this.effectiveUsage(leaf) / product / this.dampening) : 0;
  }

  private effectiveUsage(node: number): number {
    const parent = this.parents[node];
    const own = this.partOfUsage(node);
    if (node === ROOT || (parent === ROOT && this.tree[node].shares !== "parent")) return own;
    return own + (this.effectiveUsage(parent) - own) * this.parts[node];
  }

  /** Slurm works out the accounts before it charges a tick's running jobs, and the users after. */
  private partOfUsage(node: number): number {
    const { usage } = this;
    const weight = this.tree[node].isUser ? 0 : 1;
    const total = usage.amounts[ROOT] - weight * usage.lastCharge(ROOT);
    return total > 0 ? (usage.amounts[node] - weight * usage.lastCharge(node)) / total : 0;
  }
}
