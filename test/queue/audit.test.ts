import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { queueBoard } from "../../dist/commands/queue/board.js";
import { queueReporter } from "../../dist/commands/queue/reporter.js";
import { QueueTally } from "../../dist/commands/queue/tally.js";
import { replayQueueOn } from "../../dist/commands/queue/witness.js";
import { defineAttack, defineScheduler, queue, readLog, replay } from "../../dist/index.js";
import { isSignificant, queueLengths, rankCorrelation } from "../../dist/queue/measures.js";
import { times } from "../../dist/support/arrays.js";
import { refusal, saved } from "../scenario/support.js";
import { cli, scratch } from "../support/cli.js";
import { linesOf, watched } from "../support/dashboard.js";
import { printed, savedPage, wordsOf } from "../support/documents.js";
import { dispatcher, fold, queueJob } from "../support/jobs.js";
import { jobCase } from "./support.js";

const HOUR = 3600;

/**
 * Each day bob fills the machine for three hours. Ann, who has used far more, sends a job an hour later, and bob another
 * an hour after that. Bob's goes first, so ann waits 4 hours, or 2 if she goes first.
 */
function dailyLog(ann = "ann") {
  const jobs = [
    [ann, 0, 60],
    ...times(8, (day) => [
      ["bob", 72 + 24 * day, 3],
      [ann, 73 + 24 * day, 1],
      ["bob", 74 + 24 * day, 2],
    ]).flat(),
  ];
  const rows = jobs.map(([user, at, hours], k) =>
    [k, user, `of-${user}`, 1.7e9 + HOUR * at, HOUR * hours, 60 * hours, 4].join("|"),
  );
  return saved("daily.txt", ["JobID|User|Account|Submit|ElapsedRaw|TimelimitRaw|NCPUS", ...rows].join("\n"));
}

const ANN = { capacity: 4, effort: "quick", users: ["ann"], attacks: ["second-account"] };
const audited = async (options = {}) => fold(await queueJob(dailyLog(), { ...ANN, ...options }));

describe("measures", () => {
  const stat = (mean, std, n) => ({ mean, std, n });

  test("a change has to pass three standard errors, and twice the honest spread", () => {
    // 3 · sqrt(1/36 + 16/12) is 3.5.
    expect([3.4, 3.6, -3.6].map((gap) => isSignificant(stat(10, 1, 36), stat(10 + gap, 4, 12)))).toEqual([
      false,
      true,
      true,
    ]);
    expect([1.9, 2.1].map((gap) => isSignificant(stat(10, 1, 36), stat(10 + gap, 1, 12)))).toEqual([
      false,
      true,
    ]);
    expect(isSignificant(stat(0, 0, 36), stat(0, 0, 12))).toBe(false);
  });

  test("Spearman's correlation is 1 − 6Σd² / (n³ − n) without ties", () => {
    expect(rankCorrelation([1, 2, 3, 4, 5], [20, 10, 30, 90, 40])).toBeCloseTo(1 - (6 * 4) / 120, 12);
    expect([rankCorrelation([1, 1, 2], [1, 2, 3]), rankCorrelation([1, 1], [1, 2])]).toEqual([
      expect.closeTo(Math.sqrt(0.75), 12),
      null,
    ]);
  });

  test("a queue's length is the time waited in each part, over the part's length", () => {
    expect(queueLengths([5, 0, 0], [20, 10, Number.NaN], [0, 1200]).slice(0, 4)).toEqual([1.5, 1, 0.5, 0]);
  });
});

describe("an audit", () => {
  test("finds that a second account halves every second wait, and confirms it on other copies", async () => {
    const job = await queueJob(dailyLog(), { ...ANN, set: { PriorityDecayHalfLife: 0 }, maxAdvantage: 0.2 });
    const summary = await fold(job);
    const [{ verdict, users, exploit }] = summary.results;
    expect([verdict, summary.claim.refuted, summary.isFinished]).toEqual(["exploitable", true, true]);
    expect(users[0].meanWait.mean / HOUR).toBeCloseTo((8 * 4) / 9, 1);
    expect(users[0].attacks).toMatchObject([
      { name: "second-account", waitChange: expect.closeTo(-0.25, 1), significant: true, harmsOthers: true },
      { name: "placebo", significant: false },
    ]);
    expect(exploit.waitChange).toBeCloseTo(-0.25, 1);
    expect(exploit.waitChange).not.toBe(users[0].attacks[0].waitChange);
    expect((await printed(job, summary)).join(" ")).toMatch(
      /A second account would cut ann's mean wait from 3\.[56] to 2\.7 hours\./,
    );

    const witness = JSON.parse(JSON.stringify(job.witness(summary)));
    expect(await replayQueueOn(dispatcher, witness)).toMatchObject({
      holds: true,
      waitChange: exploit.waitChange,
    });
    const mended = { ...witness, policy: { ...witness.policy, scheduler: "basic" } };
    expect((await replayQueueOn(dispatcher, mended)).holds).toBe(false);
  });

  test("gives a result for each value compared, and finds nothing under first come, first served", async () => {
    const { results, claim } = await audited({
      compare: { prioritytype: ["priority/basic"], backfill: ["none"] },
      maxAdvantage: 0.5,
    });
    expect(results.map(({ policy, verdict }) => `${policy}: ${verdict}`)).toEqual([
      "as configured: exploitable",
      "PriorityType=priority/basic: no-exploit-found",
      "backfill=none: exploitable",
    ]);
    expect(claim.refuted).toBe(false);
  });

  test("recommends a change only if it is better and in no way worse", async () => {
    // Putting ann's short job before bob's long one is better for the mean and for her, and leaves a second account nothing to gain.
    const job = await queueJob(dailyLog(), { ...ANN, recommend: true });
    const summary = await fold(job);
    const { lines, finalist } = summary.recommendation;
    expect(finalist).toMatchObject({
      verdict: "no-exploit-found",
      better: expect.arrayContaining(["meanWait", "exploit"]),
      worse: [],
    });
    expect((await printed(job, summary)).join("\n")).toContain(`  ${lines[0]}`);
    const changed = await audited({
      set: Object.fromEntries(lines.map((line) => line.split("="))),
      recommend: true,
    });
    expect([changed.results[0].verdict, changed.recommendation.lines]).toEqual(["no-exploit-found", []]);
  });

  test("with no effort it gives the waits, beside the log's", async () => {
    const { results, fit } = await fold(await queueJob(jobCase("long-jobs.txt"), { effort: "none" }));
    expect(results[0].verdict).toBeUndefined();
    expect(results[0].users.map(({ name, meanWait }) => [name, Math.round(meanWait.mean / HOUR)])).toEqual([
      ["ann", 0],
      ["bob", 144],
    ]);
    expect([fit.loggedWait / HOUR, Math.round(fit.modelWait / HOUR)]).toEqual([72, 72]);
  });

  test("says so if the model's waits are nothing like the log's", async () => {
    const said = async (capacity) => {
      const job = await queueJob(jobCase("long-jobs.txt"), { effort: "none", capacity });
      return (await printed(job, await fold(job))).join(" ").includes("bad fit");
    };
    expect([await said(64), await said(96)]).toEqual([false, true]);
  });

  test("does not call a machine overloaded if all its jobs fit, and names a compared value that it ignores", async () => {
    const { log, ignored } = (
      await queueJob(jobCase("straggler.txt"), { compare: { PriorityFlags: ["MAX_TRES"] } })
    ).settings;
    expect([log.load, ignored]).toEqual([1, ["PriorityFlags=MAX_TRES"]]);
  });

  test("warns of a load above 1, of free jobs, and of what it ignores", async () => {
    const config = saved("slurm.conf", "PriorityType=priority/multifactor\nPreemptMode=REQUEUE");
    const { notes } = (await queueJob(jobCase("tree.txt"), { capacity: 12, config })).settings;
    expect(notes.join("\n")).toMatch(
      /attacks are left out: pad-limits, exact-limits.*short jobs are free.*PreemptMode=REQUEUE.*4\.00 times.*only grows/s,
    );
  });

  test.each([
    [{ users: ["cyd"] }, /No job in the log is by a user named "cyd".*ann, bob/],
    [{ attacks: ["bribe"] }, /no attack named "bribe".*second-user/],
    [{ set: { PriorityWieghtAge: 1 } }, /no setting named "PriorityWieghtAge"/],
    [{ set: { PriorityType: "lottery" } }, /no PriorityType named "lottery".*priority\/basic/],
    [{ compare: { PriorityMaxAge: ["soon"] } }, /--compare: PriorityMaxAge cannot be "soon"/],
    [{ maxAdvantage: 10 }, /share below 1/],
    [{ effort: "none", maxAdvantage: 0.1 }, /plays no attack/],
    [{ capacity: "lots" }, /whole number/],
  ])("%j is refused", async (options, message) => {
    expect(await refusal(queueJob(dailyLog(), { ...ANN, ...options }))).toMatch(message);
  });
});

describe("verdicts under noise", () => {
  const ATTACKS = [
    { name: "trick", isIncentive: false },
    { name: "split", isIncentive: true },
    { name: "placebo", isIncentive: false },
  ];

  /** Each attack has the liar's wait and the others', where the honest ones are 100. Copies differ by ±1. */
  function resultOf(audit, confirm = audit) {
    const users = ["a", "b"].map((name) => ({ name, jobs: 1, loggedWait: null }));
    const tally = new QueueTally({
      users,
      liars: ["a"],
      attacks: ATTACKS,
      copies: 4,
      policies: [{ label: "p" }],
    });
    for (const [stage, waits] of Object.entries({ audit, confirm })) {
      const at = (copy, wait) => wait + (-1) ** copy;
      tally.accumulate(
        times(12, (copy) => ({
          type: "honest",
          policy: "p",
          stage,
          copy,
          waits: [at(copy, 100), at(copy, 100)],
          slowdowns: [1, 1],
        })),
      );
      for (const { name: attack } of ATTACKS) {
        const [own, others] = waits[attack] ?? [100, 100];
        const entry = { type: "attack", policy: "p", stage, user: "a", attack, slowdown: 1 };
        tally.accumulate(
          times(4, (copy) => ({ ...entry, copy, wait: at(copy, own), othersWait: at(copy, others) })),
        );
      }
    }
    return tally.summary().results[0];
  }

  test.each([
    ["a gain", { trick: [80, 100] }, "exploitable"],
    ["a gain within the noise", { trick: [99, 100] }, "no-exploit-found"],
    ["a loss", { trick: [150, 150] }, "no-exploit-found"],
    ["an incentive that harms nobody", { split: [50, 100] }, "no-exploit-found"],
    ["an incentive that harms the others", { split: [50, 110] }, "exploitable"],
    ["a gain beside a placebo that passes", { trick: [80, 100], placebo: [110, 100] }, "undecided"],
  ])("%s is %3$s", (_, waits, verdict) => {
    expect(resultOf(waits).verdict).toBe(verdict);
  });

  test("the figure is that of the fresh copies, and a gain that they do not show is undecided", () => {
    expect(resultOf({ trick: [50, 100] }, { trick: [80, 100] }).exploit.waitChange).toBeCloseTo(-0.2, 9);
    expect(resultOf({ trick: [50, 100] }, {})).toMatchObject({ verdict: "undecided", exploit: undefined });
  });
});

describe("plug-ins", () => {
  const options = (plugin, more = {}) => ({ ...ANN, plugins: [plugin], ...more });

  test("a scheduler is chosen by PriorityType, sees no run time, and can close the exploit", async () => {
    const seen = new Set();
    const shortest = defineScheduler("shortest", () => (job) => {
      seen.add(Object.keys(job).join());
      return -job.limit;
    });
    const { results } = await queue(dailyLog(), options(shortest, { set: { PriorityType: "shortest" } }));
    expect([results[0].verdict, results[0].users[0].meanWait.mean / HOUR]).toEqual([
      "no-exploit-found",
      expect.closeTo(16 / 9, 1),
    ]);
    expect([...seen]).toEqual(["user,account,leaf,eligible,size,limit"]);
  });

  test("an attack is judged like the others", async () => {
    const move = defineAttack("move", () => (job, index) => [
      index > 0 ? { ...job, identity: "second-account" } : job,
    ]);
    const { results } = await queue(dailyLog(), options(move, { attacks: ["move"] }));
    expect(results[0].exploit).toMatchObject({ name: "move", waitChange: expect.closeTo(-0.5, 1) });
  });

  test.each([
    [(job) => [{ ...job, run: 1 }], /do 4 unit-seconds of a job's 864000/],
    [(job) => [{ ...job, limit: 1 }], /a limit that covers/],
    [(job) => [{ ...job, size: 5 }], /a size from 1 to 4/],
    [(job) => job, /a list of 1 to/],
    [() => JSON.parse("{"), /failed while the queue was played: bad threw SyntaxError/],
  ])("an attack that cheats or fails ends the run (%#)", async (pieces, message) => {
    await expect(
      queue(
        dailyLog(),
        options(
          defineAttack("bad", () => pieces),
          { attacks: ["bad"] },
        ),
      ),
    ).rejects.toThrow(message);
  });

  test("a priority has to be a number", async () => {
    const bad = defineScheduler("bad", () => () => Number.NaN);
    await expect(queue(dailyLog(), options(bad, { set: { PriorityType: "bad" } }))).rejects.toThrow(
      "returned NaN",
    );
  });
});

describe("what is shown", () => {
  test("a user's name stays text in the page and the CSV", async () => {
    const name = "=<b>ann";
    const job = await queueJob(dailyLog(name), { ...ANN, users: [name] });
    const summary = await fold(job);
    const page = await savedPage({ ...job, summary });
    expect(page).not.toContain("<b>ann");
    expect(wordsOf(page)).toMatch(/would cut =<b>ann's mean wait.*Who waits.*The queue over time.*Nov 23/);
    expect(queueReporter.csv(job.settings, summary)).toContain(",'=<b>ann,");
  });

  test.each([0, 3, Infinity])(
    "the dashboard and the stopped text claim nothing early, after %d units",
    async (units) => {
      const { live, job } = await watched(
        queueBoard,
        queueJob(dailyLog(), { ...ANN, effort: units === Infinity ? "quick" : "standard" }),
        units,
      );
      const screen = linesOf(live, 80, 24).join("\n");
      expect(screen).toMatch(/Attacks by ann/);
      expect(screen.includes("would cut")).toBe(units === Infinity);
      if (units === 3)
        expect((await printed(job, job.summary(true), { isStopped: true })).join()).toContain(
          "So far: No exploit has been found.",
        );
    },
  );
});

describe("the command", { tags: "processes" }, () => {
  test("exits 1 on a refuted claim, and writes a schedule, a witness that replays, and a log", async () => {
    const [schedule, witness, log, page] = ["s.csv", "w.json", "l.jsonl", "p.html"].map((name) =>
      scratch(name),
    );
    const flags = [
      "--capacity",
      4,
      "--effort",
      "quick",
      "--attack",
      "second-account",
      "--max-advantage",
      0.1,
      "--json",
    ];
    const { status, stdout } = await cli(
      "queue",
      dailyLog(),
      ...flags,
      "--schedule",
      schedule,
      "--witness",
      witness,
      "--log",
      log,
    );
    expect(status).toBe(1);
    expect((await cli("queue", dailyLog(), ...flags, "--jobs", 1)).stdout).toBe(stdout);
    const at = (hours) => 1.7e9 + HOUR * hours;
    const rows = readFileSync(schedule, "utf8").split("\r\n");
    expect([rows[0], rows[3]]).toEqual([
      "job,user,account,size,submit,start,end",
      `2,ann,of-ann,4,${at(73)},${at(77)},${at(78)}`,
    ]);
    expect(await cli("replay", witness)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("The exploit holds"),
    });
    expect((await replay(witness)).holds).toBe(true);
    expect((await readLog(log, "queue")).summary).toEqual(JSON.parse(stdout));
    expect((await cli("report", log, "--html", page)).status).toBe(0);
  });

  test("opens a saved witness, and resumes a saved log with no work left", async () => {
    const at = (name) => `test/fixtures/cases/queue/${name}`;
    expect(await replay(at("witness.json"))).toMatchObject({
      holds: true,
      waitChange: expect.closeTo(-0.25, 1),
    });
    const before = readFileSync(at("log.jsonl"), "utf8");
    const log = scratch("log.jsonl", before);
    expect((await queue(at("jobs.txt"), { ...ANN, log, resume: true })).results[0].verdict).toBe(
      "exploitable",
    );
    expect(readFileSync(log, "utf8")).toBe(before);
  });

  test("does not write over its input", async () => {
    const log = dailyLog();
    expect(await cli("queue", log, "--schedule", log)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is the job log itself"),
    });
  });

  test("takes plug-ins from a file", async () => {
    const { stdout } = await cli(
      "queue",
      "--effort",
      "quick",
      "--plugin",
      "examples/queue/plugins.ts",
      "--compare",
      "PriorityType=shortest-first",
      "--attack",
      "small-jobs-apart",
      "--json",
    );
    const [configured, shortest] = JSON.parse(stdout).results;
    expect(shortest.slowdown.mean).toBeLessThan(configured.slowdown.mean);
    expect(configured.users[0].attacks[0].name).toBe("small-jobs-apart");
  });
});
