// @module-tag processes
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { audit, run } from "../dist/index.js";
import { check } from "../dist/library.js";
import { loadPlugins } from "../dist/plugins/load.js";

const files = readdirSync("examples").filter((name) => name.endsWith(".ts"));
const plugins = (await loadPlugins({ plugins: files.map((name) => `examples/${name}`) })).map(
  ({ definition }) => definition,
);
const game = (budget, demands, more = {}) => ({
  version: 1,
  budget: [budget],
  instances: [{ valuations: [[1], [1]], demands: demands.map((round) => round.map((demand) => [demand])) }],
  lies: { demand: [0, 8] },
  ...more,
});

test("every TypeScript example passes check", async () => {
  const { passed, results } = await check({ plugins });
  expect(files).toContain("example-1.ts");
  expect(results).toHaveLength(files.length);
  expect(passed).toBe(true);
});

describe("Example 1 over max-min has no online exploit, but has a full one", () => {
  const options = { plugins, mechanisms: ["example-1:max-min"], effort: "quick" };

  test("on an instance worked by hand", async () => {
    // Each gets 1 of its 2 in round 1, and so nothing in round 2. Asking for 4 or more, it gets 1 in both.
    const scenario = game(4, [
      [2, 2],
      [2, 2],
    ]);
    const [{ exploitability, verdict }] = (await audit(scenario, options)).results;
    expect(exploitability.online.mean).toBe(0);
    expect(exploitability.full.mean).toBeCloseTo(1, 9);
    expect(verdict).toBe("exploitable");
  });

  test("on the paper's generator", async () => {
    const [{ exploitability }] = (await audit("paper-2x2-dense", { ...options, rounds: 2, episodes: 5 }))
      .results;
    expect(exploitability.online.mean).toBe(0);
    expect(exploitability.full.mean).toBeGreaterThan(0);
  });
});

test("proportional shares reward inflated demands", async () => {
  // Truthfully each has 1 of 2. Asking for 8 against 2, an agent has 1.6.
  const options = { plugins, mechanisms: ["even:proportional"], effort: "quick" };
  expect((await audit(game(2, [[2, 2]]), options)).results[0].worst.gain).toBeCloseTo(0.6, 9);
});

test("catch-up asks again for what it missed", async () => {
  // Agent 0 gets 1 of 2, then asks for 3 against 2, and the round's 2 are split 1.2 to 0.8.
  const scenario = game(4, [
    [2, 2],
    [2, 2],
  ]);
  const options = { plugins, mechanisms: ["even:proportional"], strategies: ["catch-up"], effort: "none" };
  expect((await run(scenario, options)).results[0].nsw.mean).toBeCloseTo(2.2 * 1.8, 9);
});

describe.skipIf(spawnSync("python3", ["--version"]).status !== 0)("the Python mechanism", () => {
  const externals = { equal: "python3 examples/equal_shares.py" };

  test("is max-min with no past, so under even it matches that and cannot be gamed", async () => {
    const options = {
      externals,
      mechanisms: ["even:equal", "even:max-min"],
      effort: "quick",
      episodes: 2,
      jobs: 1,
    };
    const [python, builtIn] = (await audit("paper-2x2", options)).results;
    expect(python.nsw.mean).toBeCloseTo(builtIn.nsw.mean, 12);
    expect(python.verdict).toBe("no-exploit-found");
  });

  test("passes check", async () => {
    const { passed, results } = await check({ externals });
    expect([passed, results.length]).toEqual([true, 1]);
  });
});
