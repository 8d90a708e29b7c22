/** Fits a log's jobs to a machine and a tree. */

import { getOrCreate, groupBy } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { counted, grouped, listed, quoted } from "../../support/text.js";
import type { JobLog } from "../../traces/jobs/log.js";
import { DAY, HOUR, MINUTE } from "../model/seconds.js";
import { emptyWorkload, type Workload } from "../model/site.js";
import { type AccountTree, addAssociation, bareTree, ROOT } from "../model/tree.js";

import type { SharesFile } from "./shares.js";

/** Slurm's backfill takes a job with no limit to last for a year. */
const YEAR = 365 * DAY;

/** Times are kept in 32 bits, with room for a queue to drain. */
const LONGEST = 30 * YEAR;

const USUAL_LENGTHS = [
  ...[1, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 4, 8, 12].map((hours) => hours * HOUR),
  ...[1, 2, 3, 7, 14].map((days) => days * DAY),
];

/** Rounds up to a length that people ask for. */
function usualLength(seconds: number): number {
  return USUAL_LENGTHS.find((length) => length >= seconds) ?? DAY * Math.ceil(seconds / DAY);
}

/** The hour of the attacks suits jobs that last a few hours. For others it is scaled to the mean run time. */
export function hourFor(meanRun: number): number {
  if (meanRun >= 10 * MINUTE && meanRun <= 12 * HOUR) return HOUR;
  return meanRun < 2 * MINUTE ? Math.ceil(meanRun / 2) : usualLength(meanRun / 3);
}

export interface Placement {
  tree: AccountTree;
  /** Each job's place in it. */
  leaves: number[];
}

/** The log's accounts and users in order of appearance, with one share each. */
export function treeFromLog({ users, accounts }: JobLog): Placement {
  const tree = bareTree();
  const byAccount = new Map<string, { node: number; users: Map<string, number> }>([
    ["root", { node: ROOT, users: new Map() }],
  ]);
  const leaves = users.map((user, job) => {
    const name = accounts?.[job] ?? "root";
    const account = getOrCreate(byAccount, name, () => ({
      node: addAssociation(tree, name, false, ROOT),
      users: new Map(),
    }));
    return getOrCreate(account.users, user, () => addAssociation(tree, user, true, account.node));
  });
  return { tree, leaves };
}

/** Slurm's names do not depend on case. A user may have an association for each partition, besides one for the rest. */
export function placeInTree(
  log: JobLog,
  { tree, partitions }: SharesFile,
  file: string,
  partition?: string,
): Placement {
  const fit = (node: number): number =>
    !partitions.has(node) ? 1 : partitions.get(node)?.toLowerCase() === partition?.toLowerCase() ? 0 : 2;
  const users = [...tree.keys()].filter((node) => tree[node].isUser).sort((a, b) => fit(a) - fit(b));
  const byUser = groupBy(users, (node) => tree[node].name.toLowerCase());
  const hasTwins =
    new Set(users.map((node) => `${tree[node].parent} ${tree[node].name}`)).size < users.length;
  if (hasTwins && (partition === undefined || partitions.size === 0))
    log.notes.push(
      "Warning: some users have shares for each partition, and all their jobs were put under one. Give --partition, with a tree from sacctmgr dump.",
    );
  const accountOf = (leaf: number): string => tree[tree[leaf].parent].name;
  const leaves = log.users.map((user, job) => {
    const account = log.accounts?.[job];
    const known = byUser.get(user.toLowerCase()) ?? [];
    const leaf = known.find(
      (each) => account === undefined || accountOf(each).toLowerCase() === account.toLowerCase(),
    );
    if (account === undefined && known.some((each) => tree[each].parent !== tree[known[0]].parent))
      throw new InputError(
        `${log.placeOf(job)}: user ${quoted(user)} is in several accounts in ${file}, and the log has no column of accounts. Export it with Account.`,
      );
    if (leaf !== undefined) return leaf;
    const fault =
      known.length > 0
        ? `is not in account ${quoted(account ?? "")} in ${file}, only in ${listed(known.map(accountOf))}`
        : `is not in ${file}`;
    throw new InputError(
      `${log.placeOf(job)}: user ${quoted(user)} ${fault}. Add the user there, export every user with sshare -a -l -P, or leave out --shares.`,
    );
  });
  return { tree, leaves };
}

/** The most that the log shows in use at once. A job with no known start is taken to start as it comes. */
export function peakUse({ eligible, start, run, size }: JobLog): number {
  const changes = new Map<number, number>();
  for (const [job, amount] of size.entries()) {
    const began = Number.isNaN(start[job]) ? eligible[job] : start[job];
    changes.set(began, (changes.get(began) ?? 0) + amount);
    changes.set(began + run[job], (changes.get(began + run[job]) ?? 0) - amount);
  }
  let [used, peak] = [0, 0];
  for (const time of Float64Array.from(changes.keys()).sort()) {
    used += changes.get(time) ?? 0;
    peak = Math.max(peak, used);
  }
  return peak;
}

/** Times count from `origin`. It adds to the log's notes whatever it had to change. */
export function workloadOf(
  log: JobLog,
  leaves: number[],
  origin: number,
  capacity: number,
  narrows: boolean,
): Workload {
  checkLimit(leaves.length, LIMITS.jobs, "jobs", "The log", "Choose some with --from and --to.");
  const jobs = emptyWorkload(leaves.length);
  const counts = { wide: 0, unstated: 0, endless: 0, overrun: 0 };
  for (const [job, leaf] of leaves.entries()) {
    const [size, limit] = [log.size[job], log.limit[job]];
    if (size > capacity && !narrows)
      throw new InputError(
        `${log.placeOf(job)}: the job needs ${counted(size, log.unit)}, and the machine has ${grouped(capacity)}. ` +
          "Raise --capacity, choose a --partition, or give --wide-jobs narrow to run such jobs for longer on all that there is.",
      );
    const stretch = Math.max(size / capacity, 1);
    const run = Math.ceil(log.run[job] * stretch);
    const asked = Number.isNaN(limit) ? usualLength(2 * run) : Math.min(Math.ceil(limit * stretch), YEAR);
    if (log.eligible[job] - origin > LONGEST || run > LONGEST || log.billing[job] >= 2 ** 31)
      throw new InputError(
        `${log.placeOf(job)}: the job comes over 30 years after the first, lasts that long, or is too large. Correct it, or give --from.`,
      );
    counts.wide += Number(stretch > 1);
    counts.unstated += Number(Number.isNaN(limit));
    counts.endless += Number(limit === Infinity);
    counts.overrun += Number(asked < run);
    jobs.leaf[job] = leaf;
    jobs.eligible[job] = log.eligible[job] - origin;
    jobs.size[job] = Math.min(size, capacity);
    jobs.run[job] = run;
    jobs.limit[job] = Math.max(asked, run);
    jobs.billing[job] = Math.round(log.billing[job] / stretch);
  }
  const note = (count: number, text: string): unknown =>
    count > 0 && log.notes.push(text.replace("#", counted(count, "job")));
  note(counts.wide, "Narrowed # to the machine, each lengthened to the same area.");
  note(
    counts.unstated,
    "For # with no known time limit, assumed twice the run time, rounded up to a usual length.",
  );
  note(counts.endless, "Took the limit of # with none to be a year, as Slurm's backfill does.");
  note(counts.overrun, "Raised the limit of # to the run time.");
  return jobs;
}
