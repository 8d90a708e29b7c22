import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import * as library from "../dist/index.js";
import { scratch } from "./support/cli.js";
import { referenceLines } from "./support/reference.js";

const { defineOneShot, InputError, loadScenario, readLog, replay, RunError, run, solve } = library;

const closeTo = (matrix) => matrix.map((row) => row.map((amount) => expect.closeTo(amount, 12)));
const refusal = (message) => ({ name: "InputError", message: expect.stringContaining(message) });

const halves = defineOneShot(
  "halves",
  (_, { share }) =>
    ({ demands, budget }) =>
      demands.map((row) => row.map((demand, m) => Math.min(demand, share * budget[m]))),
  { settings: { share: 0.5 } },
);
/** A plug-in given as an object keeps the work in this process. */
const inline = { plugins: [halves] };

async function entriesOf(log) {
  const entries = [];
  for await (const entry of log.entries()) entries.push(entry);
  return entries;
}

test("the library has these values, and no others", () => {
  expect(Object.keys(library).sort().join(" ")).toBe(
    "ExploitFound InputError RunError assertMaxGain audit check defineAttack defineExternal defineMechanism defineOneShot " +
      "definePiecewiseLinear defineScheduler defineSequential defineStrategy loadScenario observeAudit observeProve observeRun " +
      "observeTournament prove queue readLog replay run solve sweep tournament",
  );
});

test("every export has a doc comment in its declaration", () => {
  const lists = [...readFileSync("dist/index.d.ts", "utf8").matchAll(/\{([^}]+)\} from "(.+)\.js"/g)];
  const undocumented = lists.flatMap(([, list, module]) => {
    const text = readFileSync(join("dist", `${module}.d.ts`), "utf8");
    const names = [...list.matchAll(/(?:^|,)\s*(?:type )?(\w+)/g)].map(([, name]) => name);
    return names.filter((name) => !new RegExp(`\\*/\\s*export (declare )?\\w+ ${name}\\b`).test(text));
  });
  expect(lists.length).toBeGreaterThan(20);
  expect(undocumented).toEqual([]);
});

describe("solve", () => {
  const problem = { valuations: [[1], [1]], demands: [[2], [9]], budget: [6] };

  test("gives the utilities of an independent PF solver", async () => {
    for (const { valuations, demands, budget, past, utilities } of referenceLines("pf-cases.jsonl")) {
      const allocation = await solve("pf", { valuations, demands, budget, past });
      for (const [i, row] of allocation.entries()) {
        const utility = row.reduce((total, amount, m) => total + valuations[i][m] * amount, 0);
        expect(utility).toBeCloseTo(utilities[i], 5);
      }
    }
  });

  test.each([
    ["pf", {}, [[2], [4]]],
    ["max-min", {}, [[2], [4]]],
    ["drf", {}, [[2], [4]]],
    ["quota", {}, [[2], [3]]],
    // Without agent 0, agent 1 would have 6, so agent 0 keeps 4/6 of its 2.
    ["pa", {}, [[4 / 3], [4]]],
    // The totals are evened out to 5 each.
    ["pf", { past: [[4], [0]] }, [[1], [5]]],
    ["pf", { weights: [1, 3] }, [[1.5], [4.5]]],
    ["max-min", { weights: [1, 3] }, [[1.5], [4.5]]],
  ])("%s with %j", async (name, more, expected) => {
    expect(await solve(name, { ...problem, ...more })).toEqual(closeTo(expected));
  });

  test.each(["pf", "exs-net"])("%s shares nothing between calls, or with its input", async (name) => {
    const { valuations, demands, budget } = referenceLines("pf-cases.jsonl")[0];
    const given = structuredClone({ valuations, demands, budget });
    const first = await solve(name, given);
    const kept = structuredClone(first);
    const others = await Promise.all(
      [0.1, 0.2].map((each) => solve(name, { ...given, budget: [each, each] })),
    );
    expect(others[0]).not.toEqual(others[1]);
    expect(first).toEqual(kept);
    for (const row of first) row.fill(-1);
    expect(await solve(name, given)).toEqual(kept);
    expect(given).toEqual({ valuations, demands, budget });
  });

  test("takes a plug-in with settings, and holds it to the budget", async () => {
    expect(await solve("halves(share=0.25)", problem, inline)).toEqual([[1.5], [1.5]]);
    const excess = solve("halves(share=1)", problem, inline);
    await expect(excess).rejects.toThrow(RunError);
    await expect(excess).rejects.toThrow("handed out 8 of resource 0, with only 6 to give");
  });

  test.each([
    ["sama:pf", {}, 'no one-shot mechanism named "sama:pf". Choose from: pf, pa, exs-net'],
    ["pf(speed=2)", {}, "has no settings"],
    [problem, {}, "takes the name of a mechanism first"],
    ["pf", { demands: [[2]] }, "demands has length 1, not 2. Give one entry for each agent"],
    ["pf", { past: [[0], [0, 1]] }, "past[1] has length 2, not 1. Give one entry for each resource"],
    ["pf", { demands: [[2], [-1]] }, "demands[1][0] must not be negative"],
    ["pf", { valuations: [[Number.NaN], [1]] }, "valuations[0][0] must be a number"],
    ["pf", { budget: undefined }, "budget is missing"],
    ["pf", { weights: [1, 0] }, "weights[1] must be above 0"],
    ["pf", { weights: [1] }, "weights has length 1, not 2"],
    ["pf", { weight: [1, 2] }, "weight is not a known key"],
    ["exs-net", {}, "No ExS-Net model is bundled for a 2x1 market"],
  ])("refuses %j with %j", async (name, change, message) => {
    await expect(solve(name, { ...problem, ...change })).rejects.toMatchObject(refusal(message));
  });
});

test("replay refuses a witness whose parts do not fit", async () => {
  const witness = JSON.parse(readFileSync("test/fixtures/saved/1/witness.json", "utf8"));
  await expect(replay({ ...witness, agent: 2 })).rejects.toMatchObject(
    refusal("the witness: agent is not one of the 2 agents"),
  );
  await expect(replay({ ...witness, lie: { ...witness.lie, demands: [[1], [1]] } })).rejects.toMatchObject(
    refusal("lie.demands has length 2, not 1"),
  );
  await expect(replay(null)).rejects.toThrow(InputError);
  await expect(replay("absent.json")).rejects.toMatchObject(refusal("absent.json cannot be read"));
});

describe("loadScenario", () => {
  const options = { ...inline, effort: "none" };

  test("gives copies of a scenario's episodes", async () => {
    const scenario = await loadScenario("example-2");
    expect(scenario).toMatchObject({ name: "example-2", rounds: 2, episodes: 1 });
    scenario.episode(0).instance.demands[1][1][0] = 99;
    expect(scenario.episode(0).instance.demands.flat(2)).toEqual([2, 0, 2, 4]);
    expect(() => scenario.episode(1)).toThrow("example-2 has no episode 1");
  });

  test("gives the episodes that a run of it plays", async () => {
    const overrides = { seed: 7, episodes: 2, mechanisms: ["sama:pf"] };
    const scenario = await loadScenario("paper-2x2", overrides);
    const log = scratch("run.jsonl");
    const summary = await run(scenario, { ...options, log });
    expect(summary).toEqual(await run("paper-2x2", { ...options, ...overrides }));
    expect(await entriesOf(await readLog(log))).toMatchObject(
      [0, 1].map((k) => scenario.episode(k).instance),
    );
  });

  test("takes further overrides in a run", async () => {
    // A budget of 4 gives agent 0 its 2 in round 1, and SAMA gives the other 2 to agent 1.
    const scenario = await loadScenario("example-2", { budget: 100, mechanisms: ["sama:pf"] });
    const { results } = await run(scenario, { ...options, budget: 4 });
    expect(results.map(({ nsw }) => nsw.mean)).toEqual([expect.closeTo(4, 12)]);
  });

  test("finds its trace after the working folder has changed", async () => {
    const [start, trace] = [process.cwd(), scratch("use.csv", "round,agent,quantity\n1,a,3\n1,b,5\n")];
    onTestFinished(() => process.chdir(start));
    process.chdir(join(trace, ".."));
    const scenario = await loadScenario("use.csv", { capacity: 4, mechanisms: ["independent:max-min"] });
    process.chdir(start);
    expect(scenario.names.agents).toEqual(["a", "b"]);
    const summary = await run(scenario, options);
    expect([summary.scenario.name, summary.results[0].nsw.mean]).toEqual(["use", expect.closeTo(2 * 2, 12)]);
  });

  test("refuses what a run would", async () => {
    await expect(loadScenario("paper-2x2", { round: 3 })).rejects.toMatchObject(
      refusal("round is not a known key"),
    );
  });
});

describe("readLog", () => {
  const saved = (name) => `test/fixtures/saved/1/${name}`;
  const small = { ...inline, effort: "quick", mechanisms: ["sama:pf"] };

  test.each([
    ["run", {}],
    ["audit", { maxGain: 0, coalition: 2 }],
    ["prove", {}],
    ["tournament", { strategies: [{ name: "greedy", factor: 3 }] }],
    ["sweep", { vary: { name: "lambda", values: [0, 1] } }],
  ])("gives back the summary of %s", async (command, more) => {
    const file = scratch("log.jsonl");
    const summary = await Reflect.get(library, command)("example-2", { ...small, ...more, log: file });
    const log = await readLog(file);
    expect([log.command, log.settings.scenario.name]).toEqual([command, "example-2"]);
    expect(log.summary).toEqual(summary);
  });

  test("opens a log of the first release, and marks what that did not measure", async () => {
    const log = await readLog(saved("audit.jsonl"));
    const [{ worst, agents }] = log.summary.results;
    expect(worst.gain).toBe(1 / 16);
    expect(agents[0].demandMet).toEqual({ mean: null, std: null, ci95: [null, null], n: 0 });
    expect((await entriesOf(log))[0]).toMatchObject({ type: "episode", utilities: [3 / 16, 3 / 4] });
  });

  test("gives only the finished work of an unfinished log", async () => {
    const text = readFileSync(saved("hunt.jsonl"), "utf8");
    const log = await readLog(scratch("torn.jsonl", `${text}{"type":"hunt"}\n{"type":"do`));
    const lines = text.trim().split("\n");
    expect(log.summary).toBeUndefined();
    expect(await entriesOf(log)).toEqual(
      lines.map((line) => JSON.parse(line)).filter(({ type }) => type !== "header" && type !== "done"),
    );
  });

  test("refuses other files, and logs that have been changed", async () => {
    const changed = (from, to) =>
      readLog(scratch("log.jsonl", readFileSync(saved("audit.jsonl"), "utf8").replace(from, to)));
    await expect(readLog(saved("witness.json"))).rejects.toMatchObject(refusal("is not a sama-arena log"));
    await expect(changed('"audit"', '"constructor"')).rejects.toMatchObject(refusal("an unknown command"));
    await expect(changed('"exploitable"', "1")).rejects.toMatchObject(refusal("summary.results[0].verdict"));
    await expect(entriesOf(await changed("0.1875", "0.2"))).rejects.toMatchObject(refusal("is damaged"));
  });
});
