import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { defer, throwError } from "rxjs";
import { expect, test } from "vitest";
import { provenanceOf } from "../../dist/plugins/fingerprint.js";
import { Executor } from "../../dist/runner/executor.js";
import { summaryOf } from "../../dist/runner/job.js";
import { scratch } from "../support/cli.js";
import { auditJob, dispatcher, runJob, sweepJob, tournamentJob } from "../support/jobs.js";
import { linesIn } from "./probe.js";

/** Resumes a job in this process. It is cut short once it has performed `most` units. */
async function resume(job, log, most = Infinity) {
  const [tasks, notices] = [[], []];
  const perform = (unit) =>
    defer(() =>
      tasks.push(unit.task) > most ? throwError(() => new Error("cut short")) : dispatcher.perform(unit),
    );
  const executor = new Executor(
    async () => ({ width: 1, perform, close: async () => {} }),
    () => provenanceOf({}),
  );
  const summary = await summaryOf(
    executor.execute(await job, { log, resume: true }, (text) => notices.push(text)),
  );
  return { json: JSON.stringify(summary), tasks, notices };
}

const ONE = { mechanisms: ["independent:pf"], effort: "quick" };
const run = (episodes, more?) => runJob("paper-2x2", { ...ONE, episodes, ...more });
const learner = { name: "learner", season: 2 };
const crowd = { mechanisms: ["even:max-min"], effort: "quick", agents: 12, strategies: ["greedy"] };

test.each([
  ["a run", run, [2, 3], { run: 1 }],
  ["a run in batches of 200", (episodes) => run(episodes, { effort: "none" }), [450, 650], { run: 2 }],
  [
    "a run in seasons",
    (episodes) => run(episodes, { effort: "none", strategies: [learner] }),
    [3, 4],
    { run: 1 },
  ],
  ["an audit", (episodes) => auditJob("paper-2x2-dense", { ...ONE, episodes }), [2, 3], { audit: 1 }],
  [
    "a hunt",
    (episodes) => auditJob("paper-2x2", { ...ONE, episodes, hunt: true }),
    [1, 2],
    { audit: 1, hunt: 8 },
  ],
  [
    "a sweep",
    (episodes) => sweepJob("paper-2x2", { ...ONE, episodes, vary: "alpha=1:2:1" }),
    [1, 2],
    { sweep: 2 },
  ],
  [
    "a tournament in seasons",
    (episodes) => tournamentJob("paper-2x2", { ...ONE, episodes, strategies: [learner] }),
    [3, 6],
    { tournament: 3 },
  ],
  [
    "a tournament whose tested seats follow from the episodes",
    (episodes) => tournamentJob("paper-2x2", { ...crowd, episodes }),
    [2, 3],
    // Its equilibrium is a mixture, which three episodes move and three more score.
    { tournament: 3, mixture: 6 },
  ],
])(
  "%s goes on to the result and the log of a longer one",
  { tags: "search" },
  async (_, make, [few, more], performed) => {
    const [log, unbroken] = [scratch("log"), scratch("unbroken")];
    await resume(make(few), log);
    const { json, tasks } = await resume(make(more), log);
    expect(json).toBe((await resume(make(more), unbroken)).json);
    const expected = Object.entries(performed).flatMap(([task, count]) => Array(count).fill(task));
    expect(tasks.filter((task) => task !== "witness")).toEqual(expected);
    expect(linesIn(log).sort()).toEqual(linesIn(unbroken).sort());
    expect(existsSync(`${log}.longer`)).toBe(false);
  },
);

test("until a longer run has finished, the log is as it was, and the new work is kept too", async () => {
  const log = scratch("log");
  const short = await resume(run(2), log);
  const before = readFileSync(log, "utf8");
  await expect(resume(run(5), log, 2)).rejects.toThrow("cut short");
  expect(readFileSync(log, "utf8")).toBe(before);
  expect(await resume(run(2), log)).toMatchObject({ json: short.json, tasks: [] });
  const { json } = await resume(run(6), scratch("unbroken"));
  expect(await resume(run(6), log)).toMatchObject({ json, tasks: ["run", "run"] });
  expect(await resume(run(6), log)).toMatchObject({ json, tasks: [] });
  expect([existsSync(`${log}.longer`), existsSync(`${log}.longer.longer`)]).toEqual([false, false]);
});

test("fewer episodes, or more with another change, are refused", async () => {
  const log = scratch("log");
  await resume(run(2), log);
  await expect(resume(run(1), log)).rejects.toThrow("episodes was 2 and is now 1");
  await expect(resume(run(3, { seed: 9 }), log)).rejects.toThrow(/run: scenario.seed was 1 and is now 9\./);
});

const relabel = (log, program) =>
  writeFileSync(log, readFileSync(log, "utf8").replace(/"program":"[^"]*"/, `"program":"${program}"`));

test("a log of an earlier release goes on, and keeps that release's name", async () => {
  const log = scratch("log");
  await resume(run(1), log);
  relabel(log, "0.0.9");
  const notices = [expect.stringContaining("begun by sama-arena 0.0.9")];
  expect(await resume(run(2), log)).toMatchObject({ tasks: ["run"], notices });
  expect(JSON.parse(linesIn(log)[0]).fingerprint.program).toBe("0.0.9");
});

test("a log of release 0.1.0 keeps its sample, unless another is asked for", async () => {
  const log = scratch("log");
  const { json } = await resume(run(1, { sample: 1 }), log);
  relabel(log, "0.1.0");
  expect(await resume(run(1, { log, resume: true }), log)).toMatchObject({ json, tasks: [] });
  await expect(resume(run(1, { log, resume: true, sample: 2 }), log)).rejects.toThrow("search.agents was 1");
});

test("the sample of a sweep's first value is not taken for that of the others", async () => {
  const log = scratch("log");
  const sweep = (more) => sweepJob("paper-2x2", { ...ONE, episodes: 1, vary: "agents=2:3:1", ...more });
  const { json } = await resume(sweep({}), log);
  relabel(log, "0.1.0");
  expect(await resume(sweep({ log, resume: true }), log)).toMatchObject({ json, tasks: [] });
});

test("a log of this release is not taken for one of 0.1.0, whose audits were not split", {
  tags: "search",
}, async () => {
  const log = scratch("log");
  const scenario = {
    version: 1,
    agents: 16,
    resources: 1,
    rounds: 100,
    capacity: 16,
    episodes: 1,
    demands: { uniform: [0, 1] },
    valuations: { uniform: [1, 2] },
  };
  const audit = () =>
    auditJob(scenario, { mechanisms: ["independent:max-min"], effort: "quick", log, resume: true });
  const { json, tasks } = await resume(audit(), log);
  expect(tasks.length).toBeGreaterThan(1);
  expect(await resume(audit(), log)).toMatchObject({ json, tasks: [] });
});
