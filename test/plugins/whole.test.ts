import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, defineMechanism, defineOneShot, defineStrategy, observeRun, run } from "../../dist/index.js";
import { cli, scratch } from "../support/cli.js";
import { byAgent, cluster } from "../support/games.js";
import { registryOf } from "../support/jobs.js";
import { referenceLines } from "../support/reference.js";

/** Agents take turns to be served first, and it remembers whose turn it is. */
const turns = defineMechanism(
  "turns",
  ({ agents }, { stride }) =>
    ({ demands, capacity, memory }) => {
      const first = memory[0] ?? 0;
      memory[0] = (first + stride) % agents;
      return demands.map((row, i) =>
        row.map((demand, m) => (i === first ? Math.min(demand, capacity[m]) : 0)),
      );
    },
  { settings: { stride: 1 } },
);

const GAME = cluster(4, byAgent([4, 4, 4], [4, 4, 4]));
const met = ({ agents }) => agents.map(({ demandMet }) => Math.round(3 * demandMet.mean));

test("a whole mechanism has state and settings, and is named as it was given", async () => {
  const mechanisms = ["turns", "turns(stride=0)"];
  const { results } = await run(GAME, { plugins: [turns], mechanisms });
  expect(results.map((result) => [result.mechanism, met(result)])).toEqual([
    ["turns", [2, 1]],
    ["turns(stride=0)", [3, 0]],
  ]);
});

test.each([
  [
    "stores its capacity",
    () =>
      ({ demands }) =>
        demands,
    /round 1: mine handed out 8 of resource 0, with only 4/,
  ],
  [
    "counts outside its memory",
    () => {
      let calls = 0;
      return ({ demands }) => demands.map(([demand]) => [Math.min(demand, 1 / ++calls)]);
    },
    /round.memory/,
  ],
])("a whole mechanism that %s fails a run and a check", { tags: "search" }, async (_, create, message) => {
  const plugins = [defineMechanism("mine", create)];
  await expect(run(GAME, { plugins, mechanisms: ["mine"] })).rejects.toThrow(message);
  expect((await check({ plugins })).passed).toBe(false);
});

test("a plug-in takes the place of a newer built-in of its name", async () => {
  const registry = await registryOf({ plugins: [defineOneShot("drf", () => () => [], { label: "Mine" })] });
  expect(registry.mechanism("even:drf").label).toBe("Even(Mine)");
});

test.each([
  [{ direction: "under" }, [1], [2, 0]],
  [{ direction: "over" }, [1], [3, 2]],
  [{ about: "valuations" }, [2], [2, 2]],
  [{ about: "both" }, [2], [3, 0]],
])("with lies %j, a strategy's report is cut to %j and %j", async (lies, valuations, demands) => {
  const liar = defineStrategy("liar", {
    knows: "own",
    play:
      () =>
      ({ round }) => ({ valuations: [2], demand: [round ? 0 : 3] }),
  });
  const options = { plugins: [liar], strategies: ["liar"], mechanisms: ["karma"], effort: "none", lies };
  let reports;
  await observeRun(cluster(4, byAgent([2, 2])), options).forEach((event) => {
    reports ??= event.reports;
  });
  expect([reports.valuations[0], reports.demands.flat(2)]).toEqual([valuations, demands]);
});

test("Karma in Python meets the reference, with weights and settings", { tags: "processes" }, async () => {
  const { scenario, expected } = referenceLines("cluster-cases.jsonl")[2];
  const log = scratch("log.jsonl");
  const flags = [
    "--external",
    "mine(alpha=0.5)=python3 examples/karma.py",
    "--mechanism",
    "mine(alpha=0.3)",
    "--log",
    log,
  ];
  expect((await cli("run", scratch("s.json", JSON.stringify(scenario)), ...flags)).status).toBe(0);
  const { utilities } = JSON.parse(readFileSync(log, "utf8").split("\n")[1]);
  const karma = expected.find(({ mechanism }) => mechanism === "karma(alpha=0.3)");
  expect(utilities).toEqual(karma.utilities.map((utility) => expect.closeTo(utility, 9)));
  expect(
    (await check({ externals: { "mine(alpha=0.5)": "python3 examples/karma.py" } })).results[0].violations,
  ).toEqual([]);
});
