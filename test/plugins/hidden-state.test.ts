import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { audit, check, defineOneShot, run, sweep, tournament } from "../../dist/index.js";
import { cli, scratch } from "../support/cli.js";
import { PA_TRAP } from "../support/games.js";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/cases/${name}`, import.meta.url));
const UNREPEATABLE = /even:\w+ failed in episode 0, round \d: .*two answers to the same problem/;

const equalShares = (share, { demands, budget }) =>
  demands.map((row) => row.map((demand, m) => Math.min(demand, (share * budget[m]) / demands.length)));

const HIDDEN = {
  "counts its calls": () => {
    let calls = 0;
    return (problem) => equalShares(Math.min(1, 0.2 + 0.02 * calls++), problem);
  },
  "draws once, when it is set up": () => {
    const share = Math.random() / 10;
    return (problem) => equalShares(share, problem);
  },
};

test.each(Object.keys(HIDDEN))("no command gives figures for a mechanism that %s", async (name) => {
  const options = { plugins: [defineOneShot("mine", HIDDEN[name])], mechanisms: ["even:mine"], episodes: 1 };
  for (const command of [
    () => run("paper-2x2-dense", { ...options, effort: "none" }),
    () => sweep("paper-2x2-dense", { ...options, effort: "none", vary: "alpha=0.5:1:0.5" }),
    () => audit("paper-2x2-dense", { ...options, effort: "quick" }),
    () => tournament("paper-2x2-dense", { ...options, strategies: ["greedy"] }),
  ])
    await expect(command()).rejects.toThrow(UNREPEATABLE);
});

test.each([1, 2, 3, 4])(
  "an external program that keeps balances gets no verdict: seed %d",
  { tags: "processes" },
  async (seed) => {
    const options = {
      externals: { b: `python3 "${fixture("balances.py")}"` },
      mechanisms: ["even:b"],
      jobs: 1,
    };
    await expect(audit("paper-2x2", { ...options, episodes: 1, effort: "quick", seed })).rejects.toThrow(
      UNREPEATABLE,
    );
  },
);

test("a replay on a mechanism with hidden state exits 3, and does not say that the gain holds", {
  tags: "processes",
}, async () => {
  const file = scratch("witness.json");
  writeFileSync(
    file,
    JSON.stringify((await audit(PA_TRAP, { effort: "quick", jobs: 1 })).results[0].witness),
  );
  const replayed = await cli(
    "replay",
    file,
    "--plugin",
    fixture("ledger.ts"),
    "--mechanism",
    "even:ledger",
    "--json",
  );
  expect(replayed).toMatchObject({ status: 3, stdout: "", stderr: expect.stringMatching(UNREPEATABLE) });
});

test("check plays long enough to catch a rule that turns random in round 10", {
  tags: "processes",
}, async () => {
  const [{ violations }] = (await check({ plugins: [fixture("later-random.ts")] })).results;
  expect(violations.map(({ law, input }) => [law, input.demands.length])).toEqual([["repeatable", 10]]);
});
