import { z } from "zod";
import { whole } from "../../support/schemas.js";

export const associationSchema = z.object({
  name: z.string(),
  isUser: z.boolean(),
  /** The place of its account in the tree. The root is its own parent. */
  parent: whole,
  shares: z.union([z.number().min(0), z.literal("parent")]),
});
/** Slurm's word for an account, or for a user in one account. */
export type Association = z.infer<typeof associationSchema>;

/** The root is first, and every account comes before what is in it. The order settles ties between accounts. */
export type AccountTree = Association[];

export const ROOT = 0;

export function bareTree(): AccountTree {
  return [{ name: "root", isUser: false, parent: ROOT, shares: 1 }];
}

/** Adds an association with one share, and gives its place. */
export function addAssociation(tree: AccountTree, name: string, isUser: boolean, parent: number): number {
  return tree.push({ name, isUser, parent, shares: 1 }) - 1;
}

/** An account whose shares are `parent` takes no part in fair share. Its children count as its parent's. */
export function isTransparent({ isUser, shares }: Association): boolean {
  return !isUser && shares === "parent";
}

/** For each association, the nearest account above it that is not transparent. */
export function effectiveParents(tree: AccountTree): Int32Array {
  const parents = new Int32Array(tree.length);
  for (const [node, { parent }] of tree.entries())
    parents[node] = parent !== ROOT && isTransparent(tree[parent]) ? parents[parent] : parent;
  return parents;
}

/** The tree as it is once every user below an account has `Fairshare=parent`. */
export function withSharedAccounts(tree: AccountTree): AccountTree {
  return tree.map((node) => (node.isUser && node.parent !== ROOT ? { ...node, shares: "parent" } : node));
}
