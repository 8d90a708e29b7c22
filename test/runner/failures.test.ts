import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { audit, defineOneShot, RunError, run, tournament } from "../../dist/index.js";
import { cli, scratch } from "../support/cli.js";

const FAILS = "test/fixtures/cases/fails.ts";

/** Splits equally, and fails from its `from`th setting up on. */
function flaky() {
  const state = { from: Infinity, starts: 0 };
  const plugin = defineOneShot("flaky", ({ agents }) => {
    if (++state.starts >= state.from) throw new Error("out of order");
    return ({ demands, budget }) => demands.map((row) => row.map((x, m) => Math.min(x, budget[m] / agents)));
  });
  return { state, plugins: [plugin] };
}

const BRIEF = { episodes: 3, effort: "quick" };
const thrown = (promise) => promise.then(expect.unreachable, (error) => error);

test.each([
  ["run", run, {}],
  ["audit", audit, {}],
  ["tournament", tournament, { strategies: ["greedy"] }],
])(
  "%s rejects, having finished the others as if the failed one were absent",
  { tags: "search" },
  async (_, perform, own) => {
    const { state, plugins } = flaky();
    const options = { ...BRIEF, ...own, plugins };
    state.from = 3;
    const error = await thrown(
      perform("paper-2x2-dense", { ...options, mechanisms: ["even:flaky", "sama:pf"] }),
    );
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(
      /^even:flaky has no result\. Plug-in flaky failed in episode 1.*out of order/,
    );
    expect(error.summary).toEqual({
      ...(await perform("paper-2x2-dense", { ...options, mechanisms: ["sama:pf"] })),
      failures: [{ mechanism: "even:flaky", message: error.message }],
    });
  },
);

test("a failed mechanism's other units are dropped", async () => {
  const { state, plugins } = flaky();
  state.from = 1;
  await thrown(run("paper-2x2", { ...BRIEF, episodes: 5, plugins, mechanisms: ["even:flaky", "even:pf"] }));
  expect(state.starts).toBe(1);
});

test("a claim can be refuted without a mechanism, and cannot pass", { tags: "search" }, async () => {
  const { state, plugins } = flaky();
  state.from = 1;
  const options = { ...BRIEF, plugins, mechanisms: ["even:flaky", "sama:pf"] };
  const claimAt = async (maxGain) =>
    (await thrown(audit("paper-2x2-dense", { ...options, maxGain }))).summary.claim;
  expect([await claimAt(0), await claimAt(100)]).toEqual([{ maxGain: 0, refuted: true }, undefined]);
});

test("a log resumes after a failure, though the failed mechanism's witness moves the other's", {
  tags: "search",
}, async () => {
  let isBroken = true;
  const proportional = defineOneShot("proportional", () => ({ demands, budget }) => {
    if (isBroken) throw new Error("out of order");
    const totals = budget.map((_, m) => demands[0][m] + demands[1][m]);
    return demands.map((row) => row.map((x, m) => (totals[m] > budget[m] ? (x * budget[m]) / totals[m] : x)));
  });
  const options = { ...BRIEF, plugins: [proportional], mechanisms: ["even:proportional", "sama:pf"] };
  const logged = { ...options, log: scratch("log"), resume: true };
  expect((await thrown(audit("paper-2x2-dense", logged))).summary.results[0].witness).not.toBeNull();
  isBroken = false;
  const whole = await audit("paper-2x2-dense", options);
  expect(whole.results[0].witness).not.toBeNull();
  expect(await audit("paper-2x2-dense", logged)).toEqual(whole);
  expect(await audit("paper-2x2-dense", logged)).toEqual(whole);
});

const MECHANISMS = ["--plugin", FAILS, "--mechanism", "even:pf", "--mechanism", "even:shaky", "--jobs", 1];

test("a sweep prints and writes its whole results, and names each failed value", {
  tags: "processes",
}, async () => {
  const out = scratch("out.csv");
  const flags = ["--vary", "alpha=0.1:0.8:0.7", "--csv", out, "--episodes", 3];
  const { status, stdout, stderr } = await cli("sweep", "paper-2x2", ...MECHANISMS, ...flags);
  expect(status).toBe(3);
  expect(stderr).toMatch(
    /^error: even:shaky at alpha = 0.8 has no result.*episode 0, round \d.*did not converge/m,
  );
  expect(stdout).toMatch(/Means over 3 episodes.*Incomplete.*even:shaky at 0.8/s);
  expect(parse(readFileSync(out), { from: 2 }).map((row) => row.slice(1, 4).join(" "))).toEqual([
    "0.1 even:pf 3",
    "0.1 even:shaky 3",
    "0.8 even:pf 3",
  ]);
});

test("an audit writes the others' witness, and status 3 outranks a refuted claim", {
  tags: "processes",
}, async () => {
  const witness = scratch("witness.json");
  const flags = [
    "--capacity",
    1,
    "--lie-about",
    "both",
    "--episodes",
    3,
    "--effort",
    "quick",
    "--max-gain",
    0,
    "--witness",
    witness,
    "--json",
  ];
  const { status, stdout } = await cli("audit", "paper-2x2-dense", ...MECHANISMS, ...flags);
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({
    claim: { refuted: true },
    results: [{ mechanism: "even:pf", witness: JSON.parse(readFileSync(witness, "utf8")) }],
    failures: [{ mechanism: "even:shaky" }],
  });
});
