import { readFileSync } from "node:fs";
import { firstValueFrom, lastValueFrom, skip, toArray } from "rxjs";
import { expect, test } from "vitest";
import { defineOneShot, defineStrategy, observeRun, RunError, run } from "../../dist/index.js";
import { scratch } from "../support/cli.js";
import { IN_PROCESS, PA_TRAP, single } from "../support/games.js";

const eventsOf = (scenario, options) =>
  lastValueFrom(observeRun(scenario, { ...IN_PROCESS, ...options }).pipe(toArray()));

test("the summary of Example 2 has the figures worked out by hand", async () => {
  const { results } = await run("example-2", { ...IN_PROCESS, effort: "none" });
  const means = results.map((result) => [
    result.mechanism,
    result.nsw.mean,
    result.hindsightNsw.mean,
    result.regret.mean,
    result.efficiency.mean,
  ]);
  expect(means).toEqual([
    ["sama:pf", 9, 9, 0, 1],
    ["independent:pf", 8, 9, 1, 1],
  ]);
  expect(results[0]).not.toHaveProperty("exploitability");
});

test("events come round by round, then the episode, and end with the summary", async () => {
  const events = await eventsOf("example-2", { mechanisms: ["sama:pf"], effort: "none" });
  expect(events.map(({ type }) => type)).toEqual([
    "start",
    "round",
    "round",
    "episode",
    "progress",
    "summary",
  ]);
  expect(events[2]).toMatchObject({ round: 1, demands: [[2], [4]], allocation: [[1], [3]] });
});

test("a seated best-responder gets its gain, and exploitability is the mean over agents", async () => {
  const events = await eventsOf(PA_TRAP, { strategies: ["best-response"] });
  const episode = events.find(({ type }) => type === "episode");
  expect(episode.truthfulUtilities[0]).toBeCloseTo(0.1875, 12);
  expect(episode.utilities[0]).toBeCloseTo(0.25, 12);
  expect(events.at(-1).summary.results[0].exploitability.full.mean).toBeCloseTo(0.0625 / 2, 12);
});

test("greedy's reports are clipped to the lies allowed, and what it does not need is waste", async () => {
  const scenario = single([4, 4], [[1, 2]], [[[1, 2]]], { lies: { valuation: [1, 3], demand: [0, 3] } });
  const events = await eventsOf(scenario, {
    mechanisms: ["even:pf"],
    strategies: ["greedy"],
    effort: "none",
  });
  expect(events.find(({ type }) => type === "episode").reports).toEqual({
    valuations: [[1, 3]],
    demands: [[[2, 3]]],
  });
  expect(events.at(-1).summary.results[0].waste.mean).toBeCloseTo(0.25, 12);
});

test("valuations count only with the first request", async () => {
  const fickle = defineStrategy("fickle", {
    knows: "own",
    play:
      () =>
      ({ round, need }) => ({ valuations: [round + 1], demand: need }),
  });
  const scenario = single([1], [[1]], [[[0]], [[1]], [[1]]]);
  const events = await eventsOf(scenario, { plugins: [fickle], strategies: ["fickle"], effort: "none" });
  expect(events.find(({ type }) => type === "episode").reports.valuations).toEqual([[2]]);
});

test("an allocation that is not feasible ends the run, naming the place", async () => {
  const lavish = defineOneShot(
    "lavish",
    () =>
      ({ demands }) =>
        demands,
  );
  const failure = run("example-2", { plugins: [lavish], mechanisms: ["independent:lavish"] });
  await expect(failure).rejects.toThrow(RunError);
  await expect(failure).rejects.toThrow(/lavish.*episode 0, round 2/);
});

test("unsubscribing stops the work", async () => {
  let solves = 0;
  const counting = defineOneShot("counting", () => ({ demands }) => {
    solves++;
    return demands.map((row) => row.map(() => 0));
  });
  const options = { plugins: [counting], mechanisms: ["even:counting"], episodes: 1e6, effort: "none" };
  await firstValueFrom(observeRun("paper-2x2", options).pipe(skip(3)));
  await new Promise((resolve) => setTimeout(resolve, 200));
  const settled = solves;
  // The count would also stand still if the work were done in another process.
  expect(settled).toBeGreaterThan(0);
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(solves).toBe(settled);
});

test("where agents are sampled, the summary says so", async () => {
  const events = await eventsOf("paper-10x3", { mechanisms: ["even:max-min"], episodes: 1, sample: 3 });
  const searched = events.filter(({ kind }) => kind === "full").map(({ agent }) => agent);
  expect([searched.length, new Set(searched).size]).toEqual([3, 3]);
  expect(events.at(-1).summary.search.agents).toBe(3);
});

test("a round reaches its subscriber while later ones are still to be played", async () => {
  const seen = [];
  const plugin = defineStrategy("watcher", {
    knows: "own",
    play:
      () =>
      async ({ round, need }) => {
        await new Promise((resolve) => setTimeout(resolve));
        seen.push(`asked ${round}`);
        return { demand: need };
      },
  });
  const options = { plugins: [plugin], strategies: ["watcher"], mechanisms: ["even:pf"], effort: "none" };
  await observeRun("example-2", options).forEach(({ type, round }) => {
    if (type === "round") seen.push(`round ${round}`);
  });
  expect(seen).toEqual(["asked 0", "round 0", "asked 1", "round 1"]);
});

test("rounds are left out of the log, and a resumed run gives them all the same", async () => {
  const options = {
    mechanisms: ["sama:pf", "even:pf"],
    effort: "none",
    episodes: 3,
    log: scratch("log.jsonl"),
    resume: true,
  };
  const [first, again] = [await eventsOf("paper-2x2", options), await eventsOf("paper-2x2", options)];
  expect(first.filter(({ type }) => type === "round")).toHaveLength(2 * 3 * 5);
  expect(JSON.stringify(again)).toBe(JSON.stringify(first));
  expect(readFileSync(options.log, "utf8")).not.toContain('"type":"round"');
});
