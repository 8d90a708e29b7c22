// Job logs in the forms that real ones have, each of which was once misread or refused.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MARKET_FLAGS, marketOverrides } from "../../dist/commands/shared/flags/market.js";
import { loadPlugins } from "../../dist/plugins/load.js";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { sumOverRounds } from "../../dist/support/arrays.js";
import { jobCase, recorded } from "../queue/support.js";
import { read, refusal } from "../scenario/support.js";
import { printed } from "../support/documents.js";
import { auditJob, fold } from "../support/jobs.js";

async function open(file, trace = {}, others = {}) {
  const scenario = await loadScenario(file.includes("/") ? file : jobCase(file), { trace, ...others });
  const { instance } = episodeOf(scenario, 0);
  const totals = sumOverRounds(instance.demands).map((row, i) => [
    scenario.names.agents[i],
    row.map((total) => Number(total.toFixed(3))),
  ]);
  return { ...instance, totals: Object.fromEntries(totals), notes: scenario.notes.join("\n") };
}

const CONDOR = { round: "QDate", agent: "Owner", duration: "RemoteWallClockTime" };

test.each([
  ["gpu-tres.txt", {}, { ann: [4], bob: [128], cyd: [4] }],
  ["gpu-tres.txt", { resource: "gpu" }, { ann: [16], bob: [0], cyd: [8] }],
  ["gpu-tres.txt", { quantity: "cpu,gres/gpu" }, { ann: [4, 16], bob: [128, 0], cyd: [4, 8] }],
  ["hetstep.txt", { agent: "Account" }, { biology: [8], physics: [8] }],
  ["memory.swf", { quantity: "processors,memory" }, { 1: [64, 64_000], 2: [1, 2000] }],
  ["pipe-in-name.txt", {}, { ann: [8], bob: [8] }],
  ["reqmem.txt", { quantity: "NCPUS,ReqMem" }, { ann: [8, 8000], bob: [8, 4000] }],
  ["nodes.txt", { quantity: "AllocNodes" }, { ann: [1024], bob: [100] }],
  ["extra-columns.swf", {}, { 7: [4], 8: [2] }],
  [
    "no-header.txt",
    { columns: "JobID,User,Account,Submit,Elapsed,AllocCPUS", agent: "Account" },
    { big: [72], small: [24] },
  ],
  ["condor.csv", { ...CONDOR, quantity: "RequestCpus" }, { ann: [16], bob: [8] }],
  ["condor.csv", { ...CONDOR, quantity: "RequestGpus" }, { ann: [2] }],
  ["invalid.txt", { badRows: "skip" }, { ann: [0.167], bob: [100] }],
  ["bad-runtime.swf", { badRows: "skip" }, { 7: [4] }],
  ["dst.txt", { end: "End", badRows: "skip" }, { bob: [8] }],
  ["chain.txt", { from: "2025-03-04", to: "2025-03-06" }, { ann: [16] }],
])("%s with %j", async (file, trace, totals) => {
  expect((await open(file, trace)).totals).toEqual(totals);
});

test.each([
  ["invalid.txt", {}, /:2: "INVALID".*--bad-rows skip/],
  ["bad-runtime.swf", {}, /:2: .*--bad-rows skip/],
  ["dst.txt", { end: "End" }, /:2: .*--bad-rows skip/],
  ["no-user.txt", {}, /no user or account/],
  ["no-header.txt", {}, /--columns/],
  ["no-header.txt", { columns: "a,b,c,d,e,f,g" }, /has 6 cells, and --columns gives 7 names/],
  ["condor.csv", {}, /Try.*--round QDate/s],
  ["lsb.acct", {}, /accounting file of LSF.*Export/],
  ["pbs.log", {}, /accounting log of PBS.*Export/],
  ["chain.txt", { partition: "gpu" }, /no column named Partition/],
  ["chain.txt", { from: "03/04/2025" }, /--from cannot be "03\/04\/2025"\. Write a date/],
  ["memory.swf", { from: "2025-01-01" }, /has no dates, so give a time since its start/],
])("%s with %j is refused", async (file, trace, message) => {
  expect(await refusal(open(file, trace))).toMatch(message);
});

test.each([
  ["gpu-tres.txt", {}, /used GPUs.*--resource gpu/],
  ["starved.txt", {}, /2 jobs never ran \(2 by bob\)/],
  ["straggler.txt", {}, /1 job came up to 92 days before.*--from 2024-01-01/],
  ["one-round.csv", { round: "submit", duration: "duration", quantity: "gpus" }, /one round.*--group/],
])("%s with %j has its note", async (file, trace, message) => {
  expect((await open(file, trace)).notes).toMatch(message);
  expect((await open("tree.txt")).notes).not.toMatch(message);
});

test("a job counts from when it was eligible", async () => {
  expect((await open("chain.txt")).demands.flat(2)).toEqual([8, 8, 8, 8, 8, 8, 8, 8]);
});

test("without its straggler, a log has 3 rounds and a capacity of 0.7 × 200", async () => {
  expect((await open("straggler.txt", { from: "2024-01-01" })).capacity).toEqual([[140], [140], [140]]);
});

test("a | at the end of a row is not part of a name, and a field of nodes comes before the lists", async () => {
  const log =
    "User|Submit|Elapsed|JobName|NNodes|AllocTRES\na|2024-01-01T00:00:00|1-00:00:00|x|2|cpu=8|\nb|2024-01-01T00:00:00|1-00:00:00|y|z|3|\nb|2024-01-01T00:00:00|1-00:00:00|w|1||";
  expect((await read(log, { quantity: "NNodes" })).demands).toEqual([[[2], [4]]]);
  expect((await read(log)).resources).toEqual(["NNodes"]);
});

test("--partition picks jobs", async () => {
  const log =
    "JobID|User|Partition|Submit|Elapsed|NCPUS\n1|a|gpu|2024-01-01T00:00:00|1-00:00:00|2\n2|b|cpu|2024-01-01T00:00:00|1-00:00:00|5";
  expect((await read(log, { partition: "gpu" })).demands).toEqual([[[2]]]);
  expect(await refusal(read(log, { partition: "big" }))).toContain("Its partitions are: gpu, cpu");
});

test.each(["16,256GiB", "ReqMem=256G,AllocCPUS=16", "16,0.25TiB"])(
  "a capacity of %s meets all need",
  async (text) => {
    const { trace, ...market } = marketOverrides({ capacity: MARKET_FLAGS.capacity.parse(text) });
    const { demands, capacity } = await open("mem-m.txt", { ...trace, quantity: "AllocCPUS,ReqMem" }, market);
    expect(demands[0][0][1] / capacity[0][1]).toBe(1 / 4);
  },
);

test("a unit for what is not bytes is refused", async () => {
  expect(await refusal(open("mem-m.txt", { units: ["GiB", ""], quantity: "AllocCPUS,ReqMem" }))).toContain(
    'no unit of bytes in "AllocCPUS"',
  );
});

test("an account with no jobs may have a weight, unless no name is right", async () => {
  const { weights, notes } = await open(
    "tree.txt",
    { agent: "Account" },
    { weights: { big: 3, small: 1, idle: 2 } },
  );
  expect([weights, notes]).toEqual([[3, 1], expect.stringContaining("weights of idle")]);
  expect(await refusal(open("tree.txt", {}, { weights: { big: 3 } }))).toContain("is not among the agents");
});

test("sacct --json is a trace, with the demand of the same history as text", async () => {
  const [json, text] = await Promise.all(
    ["sacct.json", "usual-X-P-duplicates.txt"].map((file) => open(recorded(`sacct/${file}`))),
  );
  expect(json.demands[0].slice(1)).toEqual(text.demands[0].slice(1));
  expect(JSON.parse(readFileSync(recorded("sacct/sacct.json"), "utf8")).jobs).toHaveLength(17);
});

test("an audit of a job log says beside its answer that it ignores waiting", async () => {
  const job = await auditJob(jobCase("tree.txt"), { mechanisms: ["independent:quota"], effort: "quick" });
  expect((await printed(job, await fold(job))).slice(-8).join(" ")).toMatch(
    /waiting is ignored.*sama-arena queue/,
  );
});

test("a log is not taken for a plug-in", { tags: "processes" }, async () => {
  expect(await refusal(loadPlugins({ plugins: [jobCase("tree.txt")] }))).toContain(
    "it is data, and a plug-in is a module",
  );
});
