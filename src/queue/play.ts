import { getOrCreate } from "../support/arrays.js";
import { below, type Random } from "../support/random.js";
import { PLACEBO_SECONDS, placebo } from "./attacks.js";
import type { Attack, Piece, Scheduler } from "./model/define.js";
import type { QueuePolicy } from "./model/policy.js";
import type { Site } from "./model/site.js";
import { type AccountTree, addAssociation, ROOT, withSharedAccounts } from "./model/tree.js";
import { Arrivals } from "./simulator/arrivals.js";
import { simulate } from "./simulator/simulate.js";
import { Submission } from "./simulator/submission.js";

/** A shaken copy moves each job by up to this many seconds either way. With much less, copies share their luck. */
export const SHAKE_SECONDS = 300;

interface Liar {
  user: string;
  attack: Attack;
}

/** The eligible times of a shaken copy. */
export function shaken({ jobs }: Site, random: Random): Int32Array {
  return jobs.eligible.map((time) => time - SHAKE_SECONDS + below(random, 2 * SHAKE_SECONDS + 1));
}

/**
 * Each true job's wait: the end of its last piece, less its eligible time and its run time. So a liar's own delays and
 * restarts count, except the placebo's, which is there to measure luck alone.
 */
export function play(
  site: Site,
  policy: QueuePolicy,
  scheduler: Scheduler,
  eligible: Int32Array,
  liar?: Liar,
): Float64Array {
  const { leaf, run } = site.jobs;
  const isLiars = site.tree.map(({ name, isUser }) => isUser && name === liar?.user);
  const played = { ...site, tree: [...site.tree] };
  const arrivals = new Arrivals(played, eligible, (job) => isLiars[leaf[job]]);
  if (liar) submitPieces(played, eligible, liar.attack, isLiars, arrivals);
  if (policy.sharesAccounts) played.tree = withSharedAccounts(played.tree);
  const excused = liar?.attack === placebo ? PLACEBO_SECONDS : 0;
  const waits = simulate(played, policy, scheduler, arrivals);
  for (let job = 0; job < waits.length; job++)
    waits[job] = Math.max(waits[job] - eligible[job] - run[job] - (isLiars[leaf[job]] ? excused : 0), 0);
  return waits;
}

/** It adds to the site's tree the identities that the attack uses. */
function submitPieces(
  site: Site,
  eligible: Int32Array,
  attack: Attack,
  isLiars: boolean[],
  arrivals: Arrivals,
): void {
  const { tree, capacity, hour, jobs } = site;
  const places: number[] = [];
  for (let job = 0; job < eligible.length; job++) if (isLiars[jobs.leaf[job]]) places.push(job);
  const trueJobs = places.map((job) => ({
    size: jobs.size[job],
    run: jobs.run[job],
    limit: jobs.limit[job],
  }));
  const piecesOf = attack.create({ jobs: trueJobs, capacity, hour });
  const leafFor = identitiesIn(tree);
  for (const [index, job] of places.entries()) {
    let previous: Submission | undefined;
    for (const { size, run, limit, delay = 0, follows, identity, hold = 0 } of piecesOf(
      trueJobs[index],
      index,
    )) {
      const leaf = leafFor(jobs.leaf[job], identity);
      const billing = (jobs.billing[job] * size) / jobs.size[job];
      const piece = new Submission(tree, job, leaf, eligible[job] + delay, size, run, limit, billing);
      piece.ready = eligible[job];
      piece.hold = hold;
      if (follows && previous) previous.follower = piece;
      else arrivals.add(piece);
      previous = piece;
    }
  }
}

/** A liar gets at most one new account, and one new user in each of its accounts. */
function identitiesIn(tree: AccountTree): (leaf: number, identity: Piece["identity"]) => number {
  const added = new Map<number, number>();
  return (leaf, identity) => {
    if (!identity) return leaf;
    const { name, parent } = tree[leaf];
    const isApart = identity === "second-account";
    return getOrCreate(added, isApart ? -1 : parent, () =>
      addAssociation(
        tree,
        `${name} (2)`,
        true,
        isApart ? addAssociation(tree, `${name} (2)`, false, ROOT) : parent,
      ),
    );
  };
}
