// Markets whose amounts, weights or supplies differ by many orders of magnitude, with answers that are known.

import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { replay } from "../../dist/index.js";
import { printed } from "../support/documents.js";
import { byAgent, cluster } from "../support/games.js";
import { auditJob, fold, proveJob } from "../support/jobs.js";

const at = (name) => fileURLToPath(new URL(`../fixtures/cases/proofs/${name}`, import.meta.url));
const proved = async (name, options) => {
  const { claim, results } = await fold(await proveJob(at(name), options));
  return { ...claim, ...results[0] };
};
const near = (value) => expect.closeTo(value, 6);

describe("a claim that is false is refuted", { tags: "search" }, () => {
  const jobLog = { capacity: 1000, mechanisms: ["fair-share:max-min"] };

  test("in a job log with a job of one second, even with a weak search", async () => {
    const result = await proved("false-proof.txt", { ...jobLog, maxGain: 0, search: "grid" });
    expect(result).toMatchObject({ refuted: true, proved: false, worst: { gain: near(5 / 3) } });
    expect(result.ceiling.gain).toBeGreaterThanOrEqual(5 / 3);
    expect(await proved("false-proof.txt", { ...jobLog, exact: true })).toMatchObject({ fraction: "5/3" });
  });

  test("just below a known lie, with amounts over thirteen orders of magnitude", async () => {
    const { gain, holds } = await replay(at("false-ceiling.witness.json"));
    expect([holds, gain]).toEqual([true, near(0.345728)]);
    const result = await proved("false-ceiling.json", { maxGain: 0.3455 });
    expect([result.proved, result.refuted, result.ceiling.gain >= gain]).toEqual([false, true, true]);
  });

  test("beside plentiful memory in bytes, by a proof and by an audit", async () => {
    const result = await proved("bytes.yaml", { maxGain: 0 });
    expect(result).toMatchObject({ refuted: true, worst: { gain: near(1) }, witness: { agent: 0 } });
    expect((await replay(result.witness)).holds).toBe(true);
    const { results } = await fold(await auditJob(at("bytes.yaml"), {}));
    expect(results[0].worst.gain).toBeCloseTo(1, 4);
  });

  test("over every instance, beside plentiful memory", async () => {
    const result = await proved("cpu-memory.yaml", { everyInstance: true, maxGain: 0, effort: "quick" });
    expect(result).toMatchObject({ refuted: true, worst: { ratio: near(9 / 8) }, closed: 1 });
  });

  test("over every instance, with one round ten million times as large", async () => {
    const ratios = { worst: { ratio: near(9 / 8) }, ceiling: { ratio: near(9 / 8) } };
    expect(await proved("big-round.yaml", { everyInstance: true, gap: 0 })).toMatchObject(ratios);
    expect(await proved("big-round-instance.json", { gap: 0 })).toMatchObject(ratios);
  });

  test("over every instance, under the second of two listed capacities", async () => {
    const result = await proved("two-capacities.json", { everyInstance: true, maxGain: 0 });
    expect(result).toMatchObject({ refuted: true, proofs: 2, witness: { episode: { index: 1 } } });
    expect(result.ceiling.gain).toBeGreaterThanOrEqual(1);
  });
});

test.each([
  ["exit3.json", {}],
  ["exit3-weights.json", {}],
  ["exit3-pf.json", {}],
  ["pf-weights.json", {}],
  ["solver-miss-5878.json", {}],
  ["exit3-highs-status.json", { episodes: 5 }],
  ["exit3-highs-status.json", { everyInstance: true }],
])(
  "%s with %j has a verdict, and a ceiling that no audit passes",
  { tags: "search" },
  async (name, options) => {
    const { verdict, ceiling, closed, proofs, cause } = await proved(name, { effort: "quick", ...options });
    const { everyInstance: hunt, ...rest } = options;
    const [audited] = (await fold(await auditJob(at(name), { episodes: hunt && 1, ...rest, hunt }))).results;
    expect(verdict).toBe(audited.verdict === "exploitable" ? "exploitable" : "no-exploit-exists");
    expect(ceiling.gain).toBeGreaterThanOrEqual(audited.worst.gain * (1 - 1e-9));
    expect(closed === proofs || /differ by a factor/.test(cause)).toBe(true);
  },
);

test("a gain too small to replay is undecided, with the cause", { tags: "search" }, async () => {
  // Karma's figure 4, in which the gain is 1, beside 10^18 units of a plentiful resource.
  const demands = byAgent([8, 8, 8], [8, 0, 8], [0, 8, 0]).map((round) =>
    round.map(([need]) => [need, 1e18]),
  );
  const scenario = cluster([8, 1e19], demands, { mechanisms: ["karma(alpha=0)"] });
  const job = await proveJob(scenario, { gap: 0, effort: "quick", maxGain: 0 });
  const summary = await fold(job);
  expect(summary).toMatchObject({
    claim: { proved: false },
    results: [{ verdict: "undecided", ceiling: { gain: near(1) } }],
  });
  expect((await printed(job, summary)).join(" ")).toMatch(/a lie gains 1, which is too little/);
});

test.each([
  ["lending", 1e11, "no-exploit-exists"],
  ["independent:max-min", 1e11, "no-exploit-exists"],
  ["fair-share:max-min", 1e9, "exploitable"],
])(
  "beside a huge agent, the rounding of %s is taken for no gain and no fault",
  { tags: "search" },
  async (mechanism, huge, verdict) => {
    const demands = byAgent([8, 8, 8], [8, 0, 8], [0, 8, 0], [huge, huge, huge]);
    const scenario = cluster(huge + 8.1, demands, { weights: [1, 1, 1, huge], lies: { demand: [0, 9] } });
    for (const exact of [false, true]) {
      const { results } = await fold(
        await proveJob(scenario, { mechanisms: [mechanism], effort: "quick", gap: 0, exact }),
      );
      expect(results[0]).toMatchObject({ verdict, closed: 4 });
    }
  },
);

describe("a coalition of K has up to K members", { tags: "search" }, () => {
  test("so all four agents, whose sum cannot rise, hide no one's lie", async () => {
    const { claim, results } = await fold(
      await proveJob("karma-figure-4", { coalition: 4, maxGain: 0, effort: "quick" }),
    );
    expect([claim.refuted, results[0].proofs]).toEqual([true, 15]);
  });

  test("so an audit of all three finds what only a pair can gain", async () => {
    // Agents 0 and 1 get 1/2 each in round 1, and then agent 0 gets 1/4. If it leaves round 1 to agent 1, it gets 1/2.
    const scenario = cluster(1, byAgent([1, 1], [1, 0], [0, 1]), { mechanisms: ["fair-share:max-min"] });
    const gainOf = async (coalition) =>
      (await fold(await auditJob(scenario, { coalition, effort: "quick" }))).results[0].worst.gain;
    expect([await gainOf(1), await gainOf(3)]).toEqual([0, expect.closeTo(1 / 4, 3)]);
  });
});
