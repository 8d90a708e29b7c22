import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { registryOf } from "../support/jobs.js";
import { ended } from "./support.js";

const market = { agents: 2, resources: 1, rounds: 1, budget: [1], forecast: null };
const problem = { valuations: [[1], [2]], demands: [[1], [1]], budget: [1], past: [[0], [0]] };

async function solverOf(command, timeout?) {
  const { oneShots } = await registryOf({ externals: { mine: command }, timeout });
  return oneShots.find(({ name }) => name === "mine").create(market, 0);
}

test("one process answers batch after batch, a line each way", async () => {
  const heard = scratch("heard.jsonl");
  const solver = await solverOf(`
    read -r line; echo "$line" > ${heard}; printf '\\n{"id": 1, "allocations":'; sleep 0.05; printf '[[[1],[0]], [[0],[1]]]}\\r\\n'
    read -r line; echo '{"id": 2, "allocations": [[[0.5], [0.5]]]}'`);
  expect(await solver.solveAll([problem, problem])).toEqual([
    [[1], [0]],
    [[0], [1]],
  ]);
  expect(JSON.parse(readFileSync(heard, "utf8"))).toEqual({
    version: 1,
    id: 1,
    problems: [problem, problem],
  });
  expect(await solver.solveAll([problem])).toEqual([[[0.5], [0.5]]]);
});

test("questions that are asked together are sent in turn", async () => {
  const solver = await solverOf(
    `for k in 1 2; do read -r line; echo '{"id": '$k', "allocations": [[[0.'$k'], [0]]]}'; done; read -r line`,
  );
  const answers = await Promise.all([solver.solveAll([problem]), solver.solveAll([problem])]);
  expect(answers.flat(3)).toEqual([0.1, 0, 0.2, 0]);
});

test("a stray line after an answer fails the next question", async () => {
  const solver = await solverOf(
    `read -r line; printf '{"id": 1, "allocations": [[[1], [0]]]}\\ndone\\n'; read -r line`,
  );
  await solver.solveAll([problem]);
  await expect(solver.solveAll([problem])).rejects.toThrow('mine wrote "done"');
});

test.each([
  [`echo '{"id": 1, "error": "no solution"}'`, "mine reported an error: no solution"],
  ["echo solving", /mine wrote "solving", where .* standard error/],
  [`echo '{"id": 0, "allocations": [[[1], [0]]]}'`, 'needs {"id": 1'],
  [`echo '{"id": 1, "allocations": [[[NaN], [0]]]}'`, "mine gave agent 0 NaN"],
  [`echo '{"id": 1, "allocations": [[[1], [1]]]}'`, "mine handed out 2"],
  [`echo '{"id": 1, "allocations": []}'`, "one allocation for each problem"],
  ["yes | tr -d '\\n'", "far more than an answer needs"],
  ["exit 4", "mine exited with status 4"],
  ["kill -9 $$", "mine was killed by SIGKILL"],
  ["no-such-program 2>&-", "status 127"],
])("%s fails", async (reply, message) => {
  const solver = await solverOf(`read -r line; ${reply}`);
  await expect(solver.solveAll([problem])).rejects.toThrow(message);
});

test("a program that times out is ended, with all that it started", { tags: "processes" }, async () => {
  const pids = scratch("pids");
  const solver = await solverOf(`sleep 600 & echo $$ $! > ${pids}; wait`, 1);
  await expect(solver.solveAll([problem])).rejects.toThrow(/no answer within 1 s.*flush/);
  const started = readFileSync(pids, "utf8").match(/\d+/g);
  expect(started).toHaveLength(2);
  await ended(...started);
});
