import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { parseVary } from "../../dist/commands/sweep/vary.js";
import { csv } from "../../dist/ui/csv.js";
import { chartLines } from "../../dist/ui/text/charts.js";
import { cli, scratch } from "../support/cli.js";
import { fold, runJob, sweepJob } from "../support/jobs.js";

const CHEAP = { effort: "none", episodes: 3, mechanisms: ["sama:pf"] };
const TRACE = "day,a,b\n1,2,2\n2,2,2\n3,2,2\n4,2,2\n";

const means = ({ results }, measure) => results.map((result) => result[measure].mean);
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 9));

describe("a range", () => {
  test("has round values, and includes an end that a step reaches", () => {
    expect(parseVary("alpha=0.1:0.7:0.2").values).toEqual([0.1, 0.3, 0.5, 0.7]);
    expect(parseVary("rounds=1:6:2").values).toEqual([1, 3, 5]);
  });

  test.each([
    ["alpha", /NAME=FROM:TO:STEP/],
    ["alpha=a:1:1", /cannot be read/],
    ["alpha=1:0:1", /does not go up/],
    ["alpha=0:1:0", /does not go up/],
    ["alpha=0:1:1e-300", /1 to 200 values/],
    ["alpha=-1:1:1", /0 or more/],
    ["agents=1:2:0.5", /whole numbers/],
  ])("%s is refused", (text, message) => expect(() => parseVary(text)).toThrow(message));
});

test.each([
  ["alpha", [0.3, 0.9], (alpha) => ({ budget: { alpha } })],
  ["rounds", [2, 3], (rounds) => ({ rounds })],
  ["agents", [2, 3], (agents) => ({ agents })],
  ["lambda", [0, 1], (lambda) => ({ lambda })],
])("each value of %s gives what a run with that value gives", async (name, values, override) => {
  const { results } = await fold(await sweepJob("paper-2x2", { ...CHEAP, vary: { name, values } }));
  expect(results[0].nsw).not.toEqual(results[1].nsw);
  for (const [k, value] of values.entries()) {
    const run = await fold(await runJob("paper-2x2", { ...CHEAP, ...override(value) }));
    expect([results.length, run.results.length]).toEqual([2, 1]);
    expect(results[k]).toMatchObject({ value, ...run.results[0] });
  }
});

test("a longer horizon extends the same episodes", async () => {
  const [short, long] = (await sweepJob("paper-2x2", { ...CHEAP, vary: "rounds=2:3:1" })).units();
  const [first, second] = [short, long].map(({ episodes }) => episodes[1].instance);
  expect(second.valuations).toEqual(first.valuations);
  expect(second.demands.slice(0, 2)).toEqual(first.demands);
});

test("supply replaces even an instance's own budget", async () => {
  const instances = [{ budget: 100, valuations: [[1], [1]], demands: [[[4], [4]]] }];
  const summary = await fold(
    await sweepJob({ version: 1, instances }, { ...CHEAP, vary: "supply=0.5:1.5:0.5" }),
  );
  expect(means(summary, "nsw")).toEqual(near([2 * 2, 4 * 4, 4 * 4]));
  expect(means(summary, "efficiency")).toEqual(near([1, 1, 2 / 3]));
});

test("a trace's valuations stay put as its supply varies, so twice the supply is four times the NSW", async () => {
  const job = await sweepJob(scratch("t.csv", TRACE), { ...CHEAP, vary: "supply=0.5:1:0.5" });
  // Demand totals 16, and the budget at the default supply, 0.7 × 16, is worth 1. Each agent gets 4, and then 8.
  expect(means(await fold(job), "nsw")).toEqual(near([(4 / 11.2) ** 2, (8 / 11.2) ** 2]));
});

test("a trace's rounds are its window", async () => {
  const job = await sweepJob(scratch("t.csv", TRACE), { effort: "none", vary: "rounds=1:2:1" });
  expect((await fold(job)).results.map(({ nsw }) => nsw.n)).toEqual([4, 4, 2, 2]);
});

test("what cannot be varied is refused before any work, and what changes nothing is noted", async () => {
  await expect(sweepJob("example-2", { vary: "rounds=1:2:1" })).rejects.toThrow(/data fixes its rounds/);
  await expect(sweepJob("paper-2x2", { vary: "agents=2:3:1", mechanisms: ["sama:exs-net"] })).rejects.toThrow(
    /at agents = 3\. No ExS-Net model .* 3x2/,
  );
  expect((await sweepJob("example-2", { vary: "lambda=0:1:1" })).settings.notes.join()).toMatch(
    /no forecast/,
  );
  expect((await sweepJob("food-bank", { vary: "rounds=1:2:1" })).settings.notes.join()).toMatch(
    /fixed amount/,
  );
});

test("a chart's bars are in proportion, on one scale for every mechanism", () => {
  const curves = Object.entries({ a: [0, 1, 4.5, 8], b: [null, 2.5, 2.5, 2.5] }).map(([label, means]) => ({
    series: { label },
    points: means.map((mean, at) => ({ at, value: { mean } })),
  }));
  const lines = chartLines(
    { plots: [{ kind: "curves", x: { short: "alpha" }, y: { title: "NSW" }, curves }] },
    80,
  );
  expect(lines[1]).toContain("····▂▂▂▂▅▅▅▅████");
  expect(lines[2]).toContain("    ▃▃▃▃▃▃▃▃▃▃▃▃");
  expect(lines[3]).toContain("0 to 8");
});

test("no text in a CSV can start a formula, and numbers stay numbers", () => {
  const cells = ["=1+1", " +1", "-a", "@a", "\t=1", "a;=1", 'say "x", y', -1, null];
  expect(parse(csv([cells]))).toEqual([
    ["'=1+1", "' +1", "'-a", "'@a", "' =1", "a;'=1", 'say "x", y', "-1", ""],
  ]);
});

test("a CSV holds no control characters", () => {
  expect(csv([["a\x1b[2J\r\nb\x9b"]])).toBe("a\ufffd[2J  b\ufffd\r\n");
});

test("the command prints charts, logs each entry's value, and writes a CSV", {
  tags: "processes",
}, async () => {
  const instances = [{ valuations: [[1], [1]], demands: [[[0.25], [1]]] }];
  const document = { version: 1, name: "=cmd()", budget: 1, instances, mechanisms: ["independent:pa"] };
  const [file, out, log] = [scratch("s.json", JSON.stringify(document)), scratch("out.csv"), scratch("log")];
  const flags = ["--vary", "alpha=1:2:1", "--csv", out, "--log", log, "--jobs", 1];
  const { status, stdout } = await cli("sweep", file, ...flags);
  expect(status).toBe(0);
  expect(stdout).toMatch(/alpha 1 → 2 +NSW +used +exploitability/);
  const rows = parse(readFileSync(out), { columns: true });
  expect(rows.flatMap(({ scenario, alpha }) => [scenario, alpha])).toEqual(["'=cmd()", "1", "'=cmd()", "2"]);
  // With a budget of 1, agent 0 gains 1/16 and agent 1 nothing. With 2, both are served in full.
  expect(rows.map((row) => Number(row.full_exploitability))).toEqual([expect.closeTo(1 / 32, 12), 0]);
  const entries = readFileSync(log, "utf8").trim().split("\n").map(JSON.parse);
  const played = entries.filter(({ type }) => type === "episode");
  expect(played.flatMap(({ value, budget }) => [value, budget])).toEqual([1, [1], 2, [2]]);
});

test("the CSV never replaces the trace", { tags: "processes" }, async () => {
  const trace = scratch("t.csv", TRACE);
  const { status, stderr } = await cli("sweep", trace, "--vary", "supply=1:1:1", "--csv", trace);
  expect([status, readFileSync(trace, "utf8")]).toEqual([2, TRACE]);
  expect(stderr).toContain("is the trace itself");
});

describe("in a cluster", () => {
  const met = async (vary, options?) => {
    const { results } = await fold(await sweepJob("karma-figure-3", { effort: "none", vary, ...options }));
    return results.map(({ mechanism, agents }) => [mechanism, Math.round(100 * agents[2].demandMet.mean)]);
  };

  test("a setting goes to the mechanisms that leave it open, under the names that they were given", async () => {
    // C gets 5 of its 10 if the past is forgotten at once, and 8 if it is kept.
    const mechanisms = ["fair-share:max-min", "fair-share(halfLife=0):max-min"];
    expect(await met({ name: "halfLife", values: [0, 1e9] }, { mechanisms })).toEqual([
      [mechanisms[0], 50],
      [mechanisms[1], 50],
      [mechanisms[0], 80],
      [mechanisms[1], 50],
    ]);
  });

  test.each(["capacity=3:12:9", "supply=0.5:2:1.5"])(
    "%s scales a capacity, and does not store it",
    async (vary) => {
      // With 3 a round, C gets 1, 0, 0, 1 and 1.
      expect((await met(vary, { mechanisms: ["independent:max-min"] })).map(([, share]) => share)).toEqual([
        30, 100,
      ]);
    },
  );

  test("a name that nothing has is refused, with those that could be varied", () =>
    expect(met("seed=1:2:1")).rejects.toThrow(
      /Choose from: alpha, supply, rounds, agents, lambda, capacity;/,
    ));
});
