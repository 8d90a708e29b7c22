/**
 * Slurm's Fair Tree. The tree is walked depth first, taking siblings by rising usage per share. Of N users, the k-th
 * that is reached has the factor (N − k + 1) / N, or that of the user before it if it is tied.
 *
 * Between two ticks few associations change places, so the order is mended and not sorted again.
 */
import { type AccountTree, effectiveParents, isTransparent, ROOT } from "../model/tree.js";
import type { TreeUsage } from "./ledger.js";

export class FairTree {
  private readonly parents: Int32Array;
  /** Each account's children, in the order of the walk. */
  private readonly children: number[][];
  private readonly places: Int32Array;
  /** The users in and below each association, and those below the siblings before it. */
  private readonly users: Int32Array;
  private readonly usersBefore: Int32Array;
  /** Usage per share, which falls as Slurm's LevelFS rises. */
  private readonly loads: Float64Array;
  private readonly reorder = (node: number): void => this.move(node);

  constructor(
    private readonly tree: AccountTree,
    private readonly usage: TreeUsage,
  ) {
    this.parents = effectiveParents(tree);
    this.children = tree.map(() => []);
    this.places = new Int32Array(tree.length);
    this.users = Int32Array.from(tree, ({ isUser }) => Number(isUser));
    this.usersBefore = new Int32Array(tree.length);
    this.loads = Float64Array.from(tree.keys(), (node) => this.loadOf(node));
    for (let node = tree.length - 1; node > ROOT; node--) {
      if (isTransparent(tree[node])) continue;
      this.children[this.parents[node]].push(node);
      this.users[this.parents[node]] += this.users[node];
    }
    for (const siblings of this.children) {
      siblings.sort((a, b) => (this.isBefore(a, b) ? -1 : 1));
      for (const [place, node] of siblings.entries()) this.put(siblings, place, node);
    }
  }

  factor(leaf: number): number {
    this.usage.takeChanged(this.reorder);
    let first = leaf;
    let ahead = this.usersAhead(first);
    for (; ahead > 0 && this.isTied(first); ahead--) first = this.userBefore(first);
    return (this.users[ROOT] - ahead) / this.users[ROOT];
  }

  private loadOf(node: number): number {
    const { shares } = this.tree[node];
    if (shares === "parent") return 0;
    return shares === 0 ? Infinity : this.usage.amounts[node] / shares;
  }

  /** At equal loads, users come before accounts, and then the tree's own order holds. */
  private isBefore(a: number, b: number): boolean {
    const { loads, tree } = this;
    if (loads[a] !== loads[b]) return loads[a] < loads[b];
    return tree[a].isUser === tree[b].isUser ? a < b : tree[a].isUser;
  }

  private move(node: number): void {
    if (node === ROOT || isTransparent(this.tree[node])) return;
    this.loads[node] = this.loadOf(node);
    const siblings = this.children[this.parents[node]];
    const from = this.places[node];
    let to = from;
    for (; to + 1 < siblings.length && this.isBefore(siblings[to + 1], node); to++)
      siblings[to] = siblings[to + 1];
    for (; to > 0 && this.isBefore(node, siblings[to - 1]); to--) siblings[to] = siblings[to - 1];
    if (to === from) return;
    siblings[to] = node;
    for (let place = Math.min(from, to); place <= Math.max(from, to); place++)
      this.put(siblings, place, siblings[place]);
  }

  private put(siblings: number[], place: number, node: number): void {
    this.places[node] = place;
    this.usersBefore[node] =
      place > 0 ? this.usersBefore[siblings[place - 1]] + this.users[siblings[place - 1]] : 0;
  }

  private usersAhead(leaf: number): number {
    let ahead = 0;
    for (let node = leaf; node !== ROOT; node = this.parents[node]) ahead += this.usersBefore[node];
    return ahead;
  }

  /** A first child is tied if its account is. So tied accounts are not merged, whatever Slurm's manual says. */
  private isTied(leaf: number): boolean {
    let node = leaf;
    while (node !== ROOT && this.places[node] === 0) node = this.parents[node];
    if (node === ROOT) return false;
    return this.loads[node] === this.loads[this.children[this.parents[node]][this.places[node] - 1]];
  }

  /** There has to be one. */
  private userBefore(leaf: number): number {
    let node = leaf;
    while (this.usersBefore[node] === 0) node = this.parents[node];
    let siblings = this.children[this.parents[node]];
    for (let place = this.places[node] - 1; ; place--) {
      const other = siblings[place];
      if (this.tree[other].isUser) return other;
      if (this.users[other] === 0) continue;
      siblings = this.children[other];
      place = siblings.length;
    }
  }
}
