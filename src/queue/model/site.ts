import { z } from "zod";
import { mapValues } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { counted } from "../../support/text.js";
import { type AccountTree, associationSchema } from "./tree.js";

const FIELDS = ["leaf", "eligible", "size", "run", "limit", "billing"] as const;

/**
 * The true jobs in the log's order, with a column for each field. `leaf` is a user's place in the tree, times are whole
 * seconds from the first job, and `billing` is what a second of the job is charged.
 */
export type Workload = Record<(typeof FIELDS)[number], Int32Array>;

/** A machine of identical units, its users, and their jobs. */
export interface Site {
  capacity: number;
  tree: AccountTree;
  jobs: Workload;
  /** The seconds that attacks take for an hour. It is 3,600 unless the jobs are far shorter or longer. */
  hour: number;
}

/** A site as JSON. `jobs` has the six columns one after another, as little-endian 32-bit integers in base 64. */
export const packedSiteSchema = z.object({
  capacity: z.int().min(1),
  hour: z.int().min(1),
  tree: z.array(associationSchema).min(1),
  jobs: z.string(),
});
export type PackedSite = z.infer<typeof packedSiteSchema>;

export function emptyWorkload(count: number): Workload {
  return workloadIn(new Int32Array(FIELDS.length * count));
}

function workloadIn(numbers: Int32Array): Workload {
  const count = numbers.length / FIELDS.length;
  const places = Object.fromEntries(FIELDS.map((field, k) => [field, k])) as Record<keyof Workload, number>;
  return mapValues(places, (k) => numbers.subarray(k * count, (k + 1) * count));
}

export function packSite({ capacity, hour, tree, jobs }: Site): PackedSite {
  const columns = FIELDS.map((field) =>
    Buffer.from(jobs[field].buffer, jobs[field].byteOffset, jobs[field].byteLength),
  );
  return { capacity, hour, tree, jobs: Buffer.concat(columns).toString("base64") };
}

/** A witness may have been edited, so all that the simulator relies on is checked. */
export function unpackSite(packed: PackedSite): Site {
  const { capacity, tree } = packed;
  const numbers = new Int32Array(Math.floor(Buffer.byteLength(packed.jobs, "base64") / 4));
  Buffer.from(numbers.buffer).write(packed.jobs, "base64");
  const jobs = workloadIn(numbers);
  const isJob = (leaf: number, k: number): boolean =>
    tree[leaf]?.isUser &&
    jobs.eligible[k] >= 0 &&
    jobs.billing[k] >= 0 &&
    jobs.size[k] > 0 &&
    jobs.size[k] <= capacity &&
    jobs.run[k] > 0 &&
    jobs.run[k] <= jobs.limit[k];
  const isTree = tree.every(({ parent }, node) => parent < Math.max(node, 1) && !tree[parent].isUser);
  if (numbers.length === 0 || numbers.length % FIELDS.length > 0 || !isTree || !jobs.leaf.every(isJob))
    throw new InputError("The saved jobs are damaged. Run queue again for a new witness.");
  return { ...packed, jobs };
}

/** The names of the users who have jobs, in the order of their first, and the place among them of each job's owner. */
export function ownersOf({ tree, jobs }: Site): { users: string[]; owners: Int32Array } {
  const places = new Map<string, number>();
  const ofLeaf = new Int32Array(tree.length).fill(-1);
  const owners = jobs.leaf.map((leaf) => {
    if (ofLeaf[leaf] < 0) {
      ofLeaf[leaf] = places.get(tree[leaf].name) ?? places.size;
      places.set(tree[leaf].name, ofLeaf[leaf]);
    }
    return ofLeaf[leaf];
  });
  return { users: [...places.keys()], owners };
}

export function meanRunOf({ run }: Workload): number {
  return run.reduce((total, seconds) => total + seconds, 0) / run.length;
}

/** Such as "100 CPUs" or "512 MiB". */
export function machineText(capacity: number, unit: string): string {
  return counted(capacity, unit, unit === "MiB" ? unit : undefined);
}
