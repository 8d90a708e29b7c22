import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Models } from "../../dist/mechanisms/network/models.js";
import { decodeModel, encodeModel } from "../../dist/mechanisms/network/onnx.js";
import { exsNet } from "../../dist/mechanisms/one-shot/exs-net.js";
import { maxMin } from "../../dist/mechanisms/one-shot/max-min.js";
import { cloneMatrix, columnSums, times } from "../../dist/support/arrays.js";
import { InputError } from "../../dist/support/errors.js";
import { BATCH, toOnnx } from "../../dist/training/compile.js";
import {
  add,
  concat,
  constant,
  divide,
  input,
  multiply,
  reshape,
  scalar,
  subtract,
  sumOver,
} from "../../dist/training/graph.js";
import { scratch } from "../support/cli.js";
import { KINDS, randomProblem } from "../support/problems.js";

const saved = (bytes?) => scratch("model.onnx", bytes);

async function solverFor(agents, resources, model?) {
  const solver = await exsNet(new Models(model)).create({ agents, resources, weights: [] });
  return async (problems) => {
    const allocations = (await solver.solveAll(problems)).map(cloneMatrix);
    // Most tests compare one answer with another, which empty answers would pass.
    const shapes = allocations.map((rows) => rows.map((row) => row.length));
    expect(shapes).toEqual(problems.map(() => times(agents, () => resources)));
    return allocations;
  };
}

function expectClose(actual, expected, digits) {
  expect(actual).toEqual(expected.map((row) => row.map((amount) => expect.closeTo(amount, digits))));
}

describe.each([
  [2, 2],
  [10, 3],
])("the bundled %ix%i model", (agents, resources) => {
  const problems = KINDS.flatMap((kind) => times(12, (seed) => randomProblem(kind, seed, agents, resources)));

  test("is feasible in 64-bit arithmetic, zeros and wide ranges included", async () => {
    const allocations = await (await solverFor(agents, resources))(problems);
    problems.forEach(({ demands, budget }, k) => {
      const within = allocations[k].every((row, i) => row.every((a, m) => a >= 0 && a <= demands[i][m]));
      expect(within).toBe(true);
      expect(columnSums(allocations[k]).every((total, m) => total <= budget[m] * (1 + 1e-15))).toBe(true);
    });
  });

  test("gives the same bits whatever else is in the batch", async () => {
    const solve = await solverFor(agents, resources);
    const together = await solve(problems);
    for (const size of [1, 7, 33]) {
      for (let from = 0; from < problems.length; from += size) {
        expect(await solve(problems.slice(from, from + size))).toEqual(together.slice(from, from + size));
      }
    }
  });

  test("keeps calls that overlap apart", async () => {
    const solve = await solverFor(agents, resources);
    const together = await solve(problems.slice(0, 2));
    expect((await Promise.all([solve([problems[0]]), solve([problems[1]])])).flat()).toEqual(together);
  });

  test("does not depend on units, even beyond the range of float32", async () => {
    const solve = await solverFor(agents, resources);
    const problem = randomProblem("plain", 1, agents, resources);
    const units = [1e-60, 1e70, 3];
    const inUnits = (row) => row.map((amount, m) => amount * units[m]);
    const [plain, scaled] = await solve([
      problem,
      {
        valuations: problem.valuations.map((row, i) => row.map((v, m) => (v / units[m]) * 10 ** (9 * i))),
        demands: problem.demands.map(inUnits),
        past: problem.past.map(inUnits),
        budget: inUnits(problem.budget),
      },
    ]);
    expectClose(
      scaled.map((row) => row.map((amount, m) => amount / units[m])),
      plain,
      5,
    );
  });

  test("treats agents alike, whatever their order", async () => {
    const { budget, ...rows } = randomProblem("plain", 2, agents, resources);
    const reversed = Object.fromEntries(
      Object.entries(rows).map(([key, matrix]) => [key, matrix.toReversed()]),
    );
    const [forward, backward] = await (await solverFor(agents, resources))([
      { budget, ...rows },
      { budget, ...reversed },
    ]);
    expectClose(backward.toReversed(), forward, 5);
  });

  test("gives no more to an agent that was not served in full and asks for more", async () => {
    const problem = randomProblem("plain", 3, agents, resources);
    for (const row of problem.past) row.fill(0);
    const asking = (amount) => ({
      ...problem,
      demands: problem.demands.with(
        0,
        times(resources, () => amount),
      ),
    });
    const [ample] = await (await solverFor(agents, resources))([asking(50)]);
    const modest = {
      ...problem,
      demands: problem.demands.with(
        0,
        ample[0].map((amount) => amount + 0.001),
      ),
    };
    expect(Math.max(...ample[0])).toBeGreaterThan(0);
    expectClose((await (await solverFor(agents, resources))([modest]))[0], ample, 12);
  });
});

describe("a user's model", () => {
  const byAgent = () => input([BATCH, 2, 2]);
  const problem = {
    valuations: [
      [1, 3],
      [3, 1],
    ],
    demands: [
      [9, 9],
      [1, 9],
    ],
    budget: [4, 8],
    past: [
      [1, 0],
      [0, 2],
    ],
  };
  const answer = async (inputs, outputs, given = problem) =>
    (await (await solverFor(2, 2, saved(toOnnx(inputs, outputs))))([given]))[0];
  const fixedScores = (scores) => {
    const past = byAgent();
    const nothing = multiply(concat([past, sumOver(past, 1)]), scalar(0));
    return [{ past }, { scores: add(nothing, constant([3, 2], Float32Array.from(scores))) }];
  };

  test("reads reports as they are, and its allocation is cut to the demands", async () => {
    const [valuations, budget] = [byAgent(), input([BATCH, 2])];
    const allocation = multiply(divide(valuations, sumOver(valuations, 1)), reshape(budget, [BATCH, 1, 2]));
    expect(await answer({ valuations, budget }, { allocation })).toEqual([
      [1, 6],
      [1, 2],
    ]);
  });

  test("has negative amounts raised to 0, and an excess scaled to the budget", async () => {
    const [demands, past] = [byAgent(), byAgent()];
    const allocation = subtract(demands, multiply(past, scalar(10)));
    const given = {
      ...problem,
      demands: [
        [9, 8],
        [1, 8],
      ],
      past: [
        [1, 0],
        [0, 0],
      ],
    };
    expect(await answer({ demands, past }, { allocation }, given)).toEqual([
      [0, 4],
      [1, 4],
    ]);
  });

  test("with equal scores and nothing withheld is max-min", async () => {
    const solve = await solverFor(2, 2, saved(toOnnx(...fixedScores([0, 0, 0, 0, -1e30, -1e30]))));
    const reference = maxMin.create({ agents: 2, resources: 2, weights: [1, 1] });
    for (const kind of ["plain", "sparse", "integers"]) {
      const problems = times(30, (seed) => randomProblem(kind, seed, 2, 2));
      for (const [k, allocation] of (await solve(problems)).entries()) {
        expectClose(allocation, reference(problems[k]), 12);
      }
    }
  });

  test("has its scores poured over the past, with a surplus passed on", async () => {
    // Resource 0, shares 1:2:1. Agent 1 stops at 1, so (L − 1) + 1 + L = 4, and agent 0 gets L − 1 = 1.
    // Resource 1, shares 2:2:1. 2L + (2L − 2) + L = 8, so L = 2.
    const scores = [0, Math.LN2, Math.LN2, Math.LN2, 0, 0];
    expectClose(
      await answer(...fixedScores(scores)),
      [
        [1, 4],
        [1, 2],
      ],
      6,
    );
  });

  const bundled = () => readFileSync("models/exs-net-2x2.onnx");
  const edited = (edit) => {
    const model = decodeModel(toOnnx(...fixedScores([0, 0, 0, 0, 0, 0])));
    edit(model);
    return saved(encodeModel(model));
  };
  const tensorOf = (model) => model.graph.inputs[0].type.tensor;

  test.each([
    ["is missing", () => saved(), /no such file/],
    ["is empty", () => saved(""), /not an ONNX file/],
    ["is text", () => saved("version: 1\n"), /not an ONNX file/],
    ["is cut short", () => saved(bundled().subarray(0, 900)), /not an ONNX file/],
    ["is for another market", () => "models/exs-net-10x3.onnx", /\[batch, 10, 12\].*\[batch, 2, 8\].*train/],
    ["has too new an opset", () => edited((m) => (m.opsets[0].version = 21)), /opset 21.*opset_version=18/],
    ["has a strange input", () => edited((m) => (m.graph.inputs[0].name = "x")), /named "x".*valuations/],
    ["has a strange output", () => edited((m) => (m.graph.outputs[0].name = "y")), /allocation or scores/],
    ["is in float64", () => edited((m) => (tensorOf(m).element = 11)), /float32/],
    ["fixes the batch", () => edited((m) => (tensorOf(m).shape.dims[0] = { size: 1 })), /dynamic first axis/],
    ["has an unknown operator", () => edited((m) => (m.graph.nodes[0].op = "Guess")), /cannot be run.*Guess/],
    ["answers NaN", () => saved(toOnnx(...fixedScores([0, 0, Number.NaN, 0, 0, 0]))), /NaN in its scores/],
  ])("that %s is refused", async (_, file, message) => {
    const refusal = solverFor(2, 2, file());
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(message);
  });
});

test("a market with no bundled model is given the command that trains one", async () => {
  await expect(solverFor(4, 3)).rejects.toThrow("sama-arena train SCENARIO --out exs-net-4x3.onnx");
});
