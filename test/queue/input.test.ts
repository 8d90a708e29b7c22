import { describe, expect, test } from "vitest";
import { parseConfig } from "../../dist/queue/input/config.js";
import { loadSite, readConfig } from "../../dist/queue/input/load.js";
import { configuredCapacity } from "../../dist/queue/input/nodes.js";
import { ignoredSettings, policyOf, SLURM_DEFAULTS } from "../../dist/queue/input/settings.js";
import { parseShares } from "../../dist/queue/input/shares.js";
import { packSite, unpackSite } from "../../dist/queue/model/site.js";
import { read, refusal, saved } from "../scenario/support.js";
import { jobCase, readRecorded, recorded } from "./support.js";

const policyIn = (text) => policyOf(SLURM_DEFAULTS, parseConfig(text, "slurm.conf").settings);
const columnsOf = ({ site }) =>
  Object.fromEntries(Object.entries(site.jobs).map(([field, values]) => [field, [...values]]));
const load = (content, options = {}) => loadSite(saved("jobs.txt", content), options);

describe("a configuration", () => {
  test("gives the same policy from slurm.conf and from scontrol, and says what it ignores", async () => {
    for (const file of ["slurm.conf", "scontrol-show-config.txt"]) {
      const { settings } = await readConfig(recorded(`workloads/limits-backfill-fair-tree/${file}`));
      expect(policyOf(SLURM_DEFAULTS, settings)).toEqual({
        ...SLURM_DEFAULTS,
        ...{ scheduler: "multifactor", halfLife: 180, period: 60, maxAge: 300, chargesTails: true },
        ...{ fairShareWeight: 100_000, ageWeight: 20_000 },
      });
      expect(ignoredSettings(settings)).toEqual([
        "SchedulerParameters=sched_interval=1,batch_sched_delay=0,bf_interval=1,bf_resolution=1",
      ]);
    }
  });

  test.each([
    ["90", 5400],
    ["2:30", 180],
    ["1:02:00", 3720],
    ["7-0", 604_800],
    ["1-2:03", 93_780],
    ["1-02:03:00", 93_780],
    ["0", 0],
  ])("a half-life of %s is %i seconds", (text, seconds) => {
    expect(policyIn(`PriorityDecayHalfLife=${text}`).halfLife).toBe(seconds);
  });

  test("keys match in any case, the last wins, and comments and joined lines are read", () => {
    const text =
      'priorityweightage=1 # old\n#PriorityMaxAge=1\nPRIORITYWEIGHTAGE = 5 PriorityFlags="MAX_TRES,\\\nNO_FAIR_TREE"\nPriorityWeightQOS=9';
    expect(policyIn(text)).toEqual({ ...SLURM_DEFAULTS, ageWeight: 5, algorithm: "classic" });
    expect(ignoredSettings(parseConfig(text, "").settings)).toEqual([
      "PriorityFlags=MAX_TRES",
      "PriorityWeightQOS=9",
    ]);
  });

  test.each([
    [
      "ClusterName=x\nPriorityDecayHalfLife=7days",
      /slurm.conf:2: PriorityDecayHalfLife cannot be "7days"\. Write minutes/,
    ],
    ["PriorityWeightAge=1,000", /:1: PriorityWeightAge cannot be "1,000"\. Write a whole number/],
    ["PriorityCalcPeriod=0", /at least a minute/],
    ["SchedulerType=sched/wiki", /sched\/backfill or sched\/builtin/],
    ["PriorityMaxAge=7 days", /:1: .* is not a setting/],
    ["# nothing", /has no settings/],
  ])("%j is refused", (text, message) => {
    expect(() => policyIn(text)).toThrow(message);
  });

  test("the machine is its nodes, or those of one partition", () => {
    const text = [
      "NodeName=DEFAULT Sockets=2 CoresPerSocket=8",
      "NodeName=r[1-2]n[01-03],login",
      "NodeName=g[8-9,11] CPUs=4 Gres=gpu:a100:2,gpu:v100:1,mps:200",
      "PartitionName=gpu Nodes=g[8-9],r1n01",
    ].join("\n");
    const capacity = (unit, partition?) => configuredCapacity(parseConfig(text, ""), unit, partition);
    expect([
      capacity("CPU"),
      capacity("node"),
      capacity("GPU"),
      capacity("CPU", "gpu"),
      capacity("GPU", "gpu"),
    ]).toEqual([124, 10, 9, 24, 6]);
    expect([
      capacity("CPU", "other"),
      configuredCapacity(parseConfig(`${text}\nInclude more.conf`, ""), "CPU"),
    ]).toEqual([undefined, undefined]);
  });
});

describe("a tree", () => {
  const SSHARE = readRecorded("sacct/sshare.txt");

  test.each([
    [SSHARE.replace(/^ +/gm, ""), /s:3 is not indented/],
    [SSHARE.replace("physics||3", "physics||many"), /s:9: "many" is not a number of shares/],
    [SSHARE.replaceAll("|", "  "), /no header with Account\|User\|RawShares/],
    ["Parent - 'lab'\nUser - 'ana'", /s:1: the account "lab" is not defined/],
  ])("is refused if it cannot be read (%#)", (text, message) => {
    expect(() => parseShares(text, "s")).toThrow(message);
  });

  test("a dump's limits are named, and a description is only text", () => {
    const { tree, limits } = parseShares(
      "Parent - root\nUser - 'a':Description='x:Fairshare=9':MaxJobs=4:FairShare=3",
      "",
    );
    expect([tree[1].shares, limits]).toEqual([3, ["MaxJobs"]]);
  });

  test("a user in two accounts is two leaves, and one that is missing is refused", async () => {
    const log = recorded("sacct/usual-X-P.txt");
    const { tree, jobs } = (await loadSite(log, { shares: recorded("sacct/sshare.txt") })).site;
    expect(
      [1, 2].map((job) => `${tree[jobs.leaf[job]].name} ${tree[tree[jobs.leaf[job]].parent].name}`),
    ).toEqual(["ana physics", "ana biology"]);
    const without = (name) =>
      refusal(loadSite(log, { shares: saved("s.txt", SSHARE.replace(new RegExp(`.*${name}.*\n`), "")) }));
    expect(await without("\\|dee")).toMatch(/usual-X-P.txt:5: user "dee" is not in s.txt\. Add/);
    expect(await without("biology\\|ana")).toMatch(
      /:4: user "ana" is not in account "biology" in s.txt, only in physics/,
    );
  });
});

describe("one history, in each form that sacct writes", () => {
  // The sum of size × Elapsed over the 13 jobs that ended, from the recording. The running job's length varies.
  const FINISHED = 82 + 36 + 10 + 9 + 8 + 10 + 10 + 8 + 40 + 10 + 3 + 18 + 78;
  const REQUEUED_RUN = 6 * 8;

  test.each([
    ...[
      "documented",
      "documented-epoch",
      "documented-p",
      "all-P",
      "all-X-P",
      "no-name-X-P",
      "tres-X-P",
      "usual-P",
      "usual-X-P",
    ].map((name) => [`${name}.txt`, FINISHED]),
    ["start-end-X-P.txt", FINISHED],
    ["documented-duplicates.txt", FINISHED + REQUEUED_RUN],
    ["usual-X-P-duplicates.txt", FINISHED + REQUEUED_RUN],
    ["sacct.json", FINISHED + REQUEUED_RUN],
  ])("%s", async (file, work) => {
    const { log } = await loadSite(recorded(`sacct/${file}`), {});
    expect(log.size.reduce((sum, size, job) => sum + (size === 12 ? 0 : size * log.run[job]), 0)).toBe(work);
    expect(new Set(log.users)).toEqual(new Set(["ana", "ben", "cai", "dee"]));
    expect(log.notes.join()).toContain("51 jobs never ran (50 by cai, 1 by ben)");
  });

  test.each(["usual-X-P.txt", "all-P.txt", "sacct.json"])(
    "%s has the eligible times and the limits",
    async (file) => {
      const loaded = await loadSite(recorded(`sacct/${file}`), {});
      const { eligible, limit } = columnsOf(loaded);
      const of = (id) => loaded.log.ids.indexOf(id);
      expect([
        eligible[of("6")],
        eligible[of("3_4")],
        limit[of("1")],
        limit[of("2")],
        limit[of("4")],
      ]).toEqual([10, 7, 82, 300, 365 * 86_400]);
      expect(loaded.log.notes.join()).toContain("1 job had not ended");
    },
  );

  test("a name that was cut short, and a log with no times, are refused with the remedy", async () => {
    expect(await refusal(loadSite(recorded("sacct/documented-columns.txt"), {}))).toMatch(
      /"computati\+".*cut short.*-P/,
    );
    for (const file of ["default-P.txt", "long-P.txt"])
      expect(await refusal(loadSite(recorded(`sacct/${file}`), {}))).toContain(
        "Export it with: sacct -a -X -D -P",
      );
  });

  test("later versions wrap numbers in JSON", async () => {
    const wrapped = (number) => ({ set: true, infinite: false, number });
    const time = {
      submission: 1.7e9,
      eligible: 1.7e9,
      start: 1.7e9,
      end: 1.7e9 + 9,
      elapsed: 9,
      limit: wrapped(2),
    };
    const allocated = [
      { type: "cpu", name: "", count: 4 },
      { type: "gres", name: "gpu", count: 2 },
    ];
    const job = {
      job_id: 5,
      array: { job_id: 4, task_id: wrapped(1), task: "" },
      user: "a",
      account: "x",
      time,
      tres: { allocated },
      state: { current: ["COMPLETED"] },
    };
    const loaded = await load(JSON.stringify({ jobs: [job] }), { resource: "gpu" });
    expect([loaded.log.ids, columnsOf(loaded)]).toMatchObject([
      ["4_1"],
      { size: [2], run: [9], limit: [120] },
    ]);
  });
});

describe("a log", () => {
  const TRES =
    "JobID|User|Partition|Submit|Elapsed|AllocTRES\n1|a|gpu|2024-01-01T00:00:00|01:00:00|billing=0,cpu=4,gres/gpu=2\n2|b|gpu|2024-01-01T00:00:00|01:00:00|cpu=3,gres/gpu=1";

  test("a partition may be named like the resource, and a billing of 0 is not a missing one", async () => {
    expect(await load(TRES, { resource: "gpu" }).then(columnsOf)).toMatchObject({
      size: [2, 1],
      billing: [0, 1],
    });
    expect((await read(TRES, { resource: "gpu", group: "hour" })).demands).toEqual([[[2], [1]]]);
  });

  test("a user's shares are those for the partition, or else there is a warning", async () => {
    const shares = saved(
      "dump",
      "Parent - root\nUser - a:Partition='cpu':Fairshare=2\nUser - a:Partition='gpu':Fairshare=7\nUser - b",
    );
    const sharesOf = ({ site, log }) => [
      site.tree[site.jobs.leaf[0]].shares,
      log.notes.join().includes("shares for each partition"),
    ];
    expect(sharesOf(await load(TRES, { shares, trace: { partition: "gpu" } }))).toEqual([7, false]);
    expect(sharesOf(await load(TRES, { shares }))).toEqual([2, true]);
  });

  test("memory is counted in MiB, from ReqMem or SWF", async () => {
    const sizes = async (file) => columnsOf(await loadSite(jobCase(file), { resource: "mem" })).size;
    expect([await sizes("mem-m.txt"), await sizes("memory.swf")]).toEqual([
      [65_536, 65_536, 500],
      [63, 2],
    ]);
  });

  test("among Unix times, 0 is no time", async () => {
    expect(
      await refusal(
        load("user,submit,start,end,cpus\na,1740960000,1740960000,1740960060,4\nb,1740960000,0,0,4"),
      ),
    ).toMatch(/:3: "0".*--bad-rows skip/);
  });

  test("jobs are sized by the resource, and charged by their billing", async () => {
    const loaded = await loadSite(jobCase("gpu-tres.txt"), { resource: "gpu" });
    expect([loaded.site.capacity, loaded.log.users, columnsOf(loaded)]).toMatchObject([
      12,
      ["ann", "cyd"],
      { size: [8, 4], billing: [130, 66] },
    ]);
    const memory = await loadSite(jobCase("gpu-tres.txt"), { resource: "mem", capacity: "256GiB" });
    expect([memory.site.capacity, columnsOf(memory).size]).toEqual([262_144, [65_536, 128_000, 32_768]]);
  });

  test("in SWF the header gives the machine and the dates, and a user's account is its first group", async () => {
    const rows = [
      "1 0 5 60 4 -1 -1 4 30 -1 1 7 1 -1 -1 -1 -1 -1",
      "2 50 -1 700 2 -1 -1 2 -1 -1 1 7 2 -1 -1 -1 -1 -1",
    ];
    const loaded = await load(`; MaxProcs: 32\n; UnixStartTime: 900000000\n${rows.join("\n")}`);
    expect(loaded).toMatchObject({ origin: 9e8, site: { capacity: 32 }, log: { accounts: ["1", "1"] } });
    expect([columnsOf(loaded).limit, [...loaded.log.start]]).toEqual([
      [60, 1800],
      [9e8 + 5, Number.NaN],
    ]);
  });

  test("any table is read by its headings, or by flags", async () => {
    const expected = { eligible: [0, 60], run: [120, 30], size: [4, 2], limit: [600, 60] };
    const plain =
      "user,submit_time,start_time,end_time,num_cpus,time_limit_min\na,2024-01-01 00:00:00,2024-01-01 00:01:00,2024-01-01 00:03:00,4,10\nb,2024-01-01 00:01:00,2024-01-01 00:03:00,2024-01-01 00:03:30,2,1";
    expect(await load(plain).then(columnsOf)).toMatchObject(expected);
    const odd = "who,at,took,width,asked\na,0,120,4,10m\nb,60,30,2,1m";
    expect(await refusal(load(odd))).toMatch(/does not say when.*--round.*who, at/);
    const trace = { round: "at", agent: "who", duration: "took", quantity: "width" };
    expect(await load(odd, { trace, limit: "asked" }).then(columnsOf)).toMatchObject(expected);
  });

  test("a job that is wider than the machine is refused, or narrowed to the same area", async () => {
    const options = { capacity: 48 };
    expect(await refusal(loadSite(jobCase("long-jobs.txt"), options))).toMatch(
      /long-jobs.txt:2: the job needs 64 CPUs, and the machine has 48\..*--wide-jobs narrow/,
    );
    const { size, run } = columnsOf(
      await loadSite(jobCase("long-jobs.txt"), { ...options, wideJobs: "narrow" }),
    );
    expect(size[0] * run[0]).toBe(64 * 7 * 86_400);
  });

  test.each([
    ["invalid.txt", /:2: "INVALID".*--bad-rows skip/, 2],
    ["bad-runtime.swf", /:2: "-1700000005".*--bad-rows skip/, 1],
    ["dst.txt", /:2: .*ends before it starts.*--bad-rows skip/, 1],
  ])("the bad row of %s is refused or skipped", async (file, message, count) => {
    const trace = file === "dst.txt" ? { round: "Start" } : {};
    expect(await refusal(loadSite(jobCase(file), { trace }))).toMatch(message);
    expect((await loadSite(jobCase(file), { trace: { ...trace, badRows: "skip" } })).log.users).toHaveLength(
      count,
    );
  });

  test("a site comes back whole from its packed form, and a damaged one is refused", async () => {
    const { site } = await loadSite(recorded("sacct/usual-X-P.txt"), {});
    const packed = JSON.parse(JSON.stringify(packSite(site)));
    expect(unpackSite(packed)).toEqual(site);
    for (const damage of [{ jobs: packed.jobs.slice(8) }, { capacity: 1 }, { tree: packed.tree.slice(0, 2) }])
      expect(() => unpackSite({ ...packed, ...damage })).toThrow("damaged");
  });
});
