// The model against recordings of a real Slurm.

import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ClassicFairShare } from "../../dist/queue/fair-share/classic.js";
import { FairTree } from "../../dist/queue/fair-share/fair-tree.js";
import { loadSite, readConfig } from "../../dist/queue/input/load.js";
import { ASSUMED_POLICY, policyOf, SLURM_DEFAULTS } from "../../dist/queue/input/settings.js";
import { parseShares } from "../../dist/queue/input/shares.js";
import { Controller } from "../../dist/queue/simulator/controller.js";
import { Submission } from "../../dist/queue/simulator/submission.js";
import { readRecorded, recorded, rowsOf, schedulerOf } from "./support.js";

const pathOf = (tree, node) => (node === 0 ? "" : `${pathOf(tree, tree[node].parent)}/${tree[node].name}`);

describe.each(readdirSync(recorded("trees")))("the tree %s", (name) => {
  const read = (file) => readRecorded(`trees/${name}/${file}`);

  test.each(["fair-tree", "classic"])("has Slurm's factors under %s", (algorithm) => {
    const text = read(`sshare-${algorithm}.txt`);
    const [listed, rows] = [parseShares(text, "sshare").tree, rowsOf(text)];
    // Slurm takes tied accounts by rising LFT, which sshare does not show.
    const lefts = new Map(
      rowsOf(read("assoc-ids.txt")).map(({ Account, User, LFT }) => [`${Account}/${User}`, LFT]),
    );
    const leftOf = (node) => lefts.get(`${rows[node].Account}/${rows[node].User}`);
    const order = [...listed.keys()].sort((a, b) => leftOf(a) - leftOf(b));
    const tree = order.map((node) => ({ ...listed[node], parent: order.indexOf(listed[node].parent) }));
    const usage = {
      amounts: order.map((node) => Number(rows[node].RawUsage)),
      lastCharge: () => 0,
      takeChanged() {},
    };
    const model = algorithm === "classic" ? new ClassicFairShare(tree, usage, 1) : new FairTree(tree, usage);
    const users = [...tree.keys()].filter((node) => tree[node].isUser);
    expect(users.length).toBeGreaterThan(2);
    for (const node of users)
      expect(Math.abs(model.factor(node) - rows[order[node]].FairShare)).toBeLessThan(1e-6);
  });

  test("is the same from sshare and from a dump", () => {
    const [shown, dumped] = ["sshare-fair-tree.txt", "dump.cfg"].map((file) => {
      const { tree } = parseShares(read(file), file);
      return tree.map(({ isUser, shares }, node) => `${pathOf(tree, node)} ${isUser} ${shares}`).sort();
    });
    expect(dumped).toEqual(shown);
  });
});

// What squeue showed on 8 nodes of 2 CPUs, with PriorityWeightJobSize=100000, for jobs of 1, 2, 4 and 8 whole nodes.
test.each([
  [false, [12_500, 25_000, 50_000, 100_000]],
  [true, [87_500, 75_000, 50_000, 1]],
])("the priorities for job size are Slurm's, when favouring small jobs is %s", (favoursSmall, expected) => {
  const policy = { ...ASSUMED_POLICY, fairShareWeight: 0, ageWeight: 0, sizeWeight: 100_000, favoursSmall };
  const priority = schedulerOf(policy).create({ capacity: 16, policy });
  expect([2, 4, 8, 16].map((size) => priority({ size, eligible: 0 }, { time: 0 }))).toEqual(expected);
});

/** Slurm starts a job up to a second late, so starts that close are one step. A step may be off by two seconds. */
const LATENESS = 1;
const SLACK = 2;

/**
 * One second can change all that follows, so the model is tested by steps. It is given Slurm's history up to some
 * starts, and has to name the next jobs to start.
 */
async function stepsOf(name, overrides = {}) {
  const file = (part) => recorded(`workloads/${name}/${part}`);
  const config = await readConfig(file("slurm.conf"));
  const { site, log, origin } = await loadSite(file("sacct.txt"), { shares: file("sshare.txt") }, config);
  const policy = { ...policyOf(SLURM_DEFAULTS, config.settings), ...overrides };
  const firstTick =
    Date.parse(`${readRecorded(`workloads/${name}/priority-ticks.txt`).slice(0, 19)}Z`) / 1000 - origin;
  const starts = [...log.start].map((time) => time - origin);
  const steps = [];
  for (const job of [...starts.keys()].sort((a, b) => starts[a] - starts[b])) {
    if (steps.length > 0 && starts[job] <= starts[steps.at(-1)[0]] + LATENESS) steps.at(-1).push(job);
    else steps.push([job]);
  }
  const isRight = (step, k) => {
    const known = k > 0 ? starts[steps[k - 1].at(-1)] : -1;
    const { leaf, eligible, size, run, limit } = site.jobs;
    const jobs = starts.map(
      (_, job) =>
        new Submission(site.tree, job, leaf[job], eligible[job], size[job], run[job], limit[job], size[job]),
    );
    const started = [];
    const lastTick = firstTick - policy.period * Math.ceil((firstTick + 1) / policy.period);
    const cluster = { capacity: site.capacity, policy };
    const controller = new Controller(cluster, site.tree, schedulerOf(policy), lastTick, (job) =>
      started.push(job),
    );
    const predicted = () => started.filter(({ start }) => start > known);
    const isOpen = (now) => now <= starts[step[0]] + 2 * SLACK && !(now > predicted()[0]?.start + LATENESS);
    for (let now = 0; isOpen(now); now++) {
      controller.ledger.tickUntil(now - 1);
      for (const job of started) if (job.start + job.run === now) controller.release(job, now);
      for (const job of jobs) if (job.eligible === now) controller.admit(job);
      if (now <= known) for (const job of jobs) starts[job.job] === now && controller.start(job, now);
      if (now > known) controller.pass(now);
      controller.ledger.tickUntil(now);
      if (now > known) controller.pass(now);
    }
    const names = (list) => String(list.toSorted());
    return (
      names(predicted().map(({ job }) => job)) === names(step) &&
      Math.abs(predicted()[0].start - starts[step[0]]) <= SLACK
    );
  };
  return { right: steps.filter(isRight).length, of: steps.length };
}

// The counts are those of an independent implementation of the same rules.
const LONG_WORKLOADS = [
  ["strict-fair-tree", 33, 33],
  ["strict-classic", 28, 31],
  ["backfill-fair-tree", 16, 20],
  ["backfill-classic", 22, 22],
  ["limits-backfill-fair-tree", 16, 17],
  ["backfill-one-node", 16, 21],
];

test.each(LONG_WORKLOADS)(
  "in %s, %i steps of %i are Slurm's, and far fewer with no fair share",
  async (name, right, of) => {
    expect(await stepsOf(name)).toEqual({ right, of });
    expect((await stepsOf(name, { fairShareWeight: 0 })).right).toBeLessThan(0.6 * right);
  },
);

const SHORT_WORKLOADS = readdirSync(recorded("workloads")).filter(
  (name) => !LONG_WORKLOADS.flat().includes(name),
);

test.each(SHORT_WORKLOADS)("in %s, every step is Slurm's", async (name) => {
  const { right, of } = await stepsOf(name);
  expect([right, of > 0]).toEqual([of, true]);
});

test("Slurm protects more waiting jobs than EASY does", async () => {
  expect(await stepsOf("easy-or-conservative", { backfill: "easy" })).toEqual({ right: 3, of: 5 });
});
