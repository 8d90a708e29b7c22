// @module-tag processes
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { RunError, run } from "../../dist/index.js";
import { Pool } from "../../dist/runner/pool/pool.js";
import { resultOf } from "../../dist/runner/task.js";
import { ended, eventually, isRunning, SCENARIO } from "../plugins/support.js";
import { scratch, start } from "../support/cli.js";
import { runJob } from "../support/jobs.js";

const DEFINE = new URL("../../dist/mechanisms/define.js", import.meta.url).pathname;

/** A one-shot mechanism that notes its process and runs `code`, in episode 1, round 2. */
function plugin(code) {
  const file = scratch(
    "mine.ts",
    `import { spawn } from "node:child_process";
     import { appendFileSync, readFileSync } from "node:fs";
     import { defineOneShot } from ${JSON.stringify(DEFINE)};
     const note = (pid) => appendFileSync(__dirname + "/pids", pid + "\\n");
     const visits = () => readFileSync(__dirname + "/pids", "utf8").split("\\n").length - 1;
     export default defineOneShot("mine", () => ({ demands }) => {
       if (demands[0][0] === 7) { note(process.pid); ${code} }
       return [[1], [1]];
     });`,
  );
  const notes = join(dirname(file), "pids");
  const pids = () => (existsSync(notes) ? readFileSync(notes, "utf8").trim().split("\n").map(Number) : []);
  return { file, notes, pids };
}

async function perform(file, timeout?) {
  const [unit] = (await runJob(SCENARIO, { mechanisms: ["even:pf"], effort: "none" })).units();
  const runner = new Pool({ plugins: [file], timeout }, 1);
  onTestFinished(() => runner.close());
  return { runner, result: resultOf(runner, { ...unit, mechanism: "even:mine" }) };
}

test("a worker that is killed has its unit tried again", async () => {
  const { file, pids } = plugin("if (visits() === 1) for (;;);");
  const { result } = await perform(file, 600);
  await eventually(() => pids().length === 1);
  process.kill(pids()[0], "SIGKILL");
  expect((await result).map(({ utilities }) => utilities)).toEqual([
    [3, 3],
    [3, 3],
  ]);
  expect(new Set(pids()).size).toBe(2);
});

test("a plug-in that dies every time is tried three times, and then named and placed", async () => {
  const { file, pids } = plugin('process.kill(process.pid, "SIGKILL");');
  await expect((await perform(file)).result).rejects.toThrow(
    "Plug-in mine failed in episode 1, round 2: its process was killed by SIGKILL",
  );
  expect(new Set(pids()).size).toBe(3);
});

test.each([
  ["process.exit(0);", "it called process.exit(0)"],
  ["for (;;);", "it gave no answer within 1 s"],
])("%s is placed, and not tried again", async (code, reason) => {
  const { file, pids } = plugin(code);
  const error = await (await perform(file, 1)).result.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RunError);
  expect(error.message).toContain(`Plug-in mine failed in episode 1, round 2: ${reason}`);
  expect(pids().map(isRunning)).toEqual([false]);
});

const STUCK = 'note(spawn("sleep", ["600"]).pid); for (;;);';

test("closing ends a stuck worker, and what it started", async () => {
  const { file, pids } = plugin(STUCK);
  const { runner, result } = await perform(file, 600);
  const outcome = result.catch(({ message }) => message);
  await eventually(() => pids().length === 2);
  await runner.close();
  expect(isRunning(pids()[0])).toBe(false);
  expect(await outcome).toContain("abandoned");
  await ended(...pids());
});

test.each([
  ["SIGKILL", null],
  ["SIGINT", 130],
])("after %s, neither a stuck worker nor a stuck external outlives the parent", async (signal, status) => {
  const { file, notes, pids } = plugin(STUCK);
  const { child, finished } = start(
    ...[
      "run",
      scratch("game.json", JSON.stringify(SCENARIO)),
      "--effort",
      "none",
      "--jobs",
      2,
      "--timeout",
      600,
    ],
    ...["--plugin", file, "--external", `deaf=echo $PPID >> ${notes}; echo $$ >> ${notes}; exec sleep 600`],
    ...["--mechanism", "even:mine", "--mechanism", "even:deaf"],
  );
  onTestFinished(() => void child.kill("SIGKILL"));
  await eventually(() => pids().length === 4);
  expect(pids().every(isRunning)).toBe(true);
  child.kill(signal);
  expect((await finished).status).toBe(status);
  await ended(...pids());
});

test("work that was finished before a failure stays in the log", async () => {
  const { file } = plugin('throw new Error("boom");');
  const log = scratch("run.jsonl");
  await expect(
    run(SCENARIO, { plugins: [file], mechanisms: ["even:pf", "even:mine"], effort: "none", jobs: 1, log }),
  ).rejects.toThrow("episode 1, round 2: mine threw Error: boom (mine.ts:7)");
  const lines = readFileSync(log, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const played = lines
    .filter(({ type }) => type === "episode")
    .map(({ mechanism, episode }) => [mechanism, episode]);
  expect(played).toEqual([
    ["even:pf", 0],
    ["even:pf", 1],
  ]);
});
