import { expect, test } from "vitest";
import { combination, constant, scaleBy } from "../../dist/proof/milp/program/linear.js";
import { Program } from "../../dist/proof/milp/program/program.js";
import { maximise } from "../../dist/proof/milp/program/solver.js";
import { times } from "../../dist/support/arrays.js";
import { below, stream } from "../../dist/support/random.js";

/** A market split problem (Cornuéjols and Dawande 1999): equalities on binaries, which branch and bound finds very hard. */
function hardProgram() {
  const [program, random] = [new Program(), stream("market split")];
  const items = times(50, () => program.variable([0, 1], () => 0, true));
  for (let row = 0; row < 6; row++) {
    const load = combination(items.map((item) => [below(random, 100), item]));
    const half = constant(Math.floor(load.range[1] / 2));
    program.atMost(load, half);
    program.atMost(half, load);
  }
  return { program, objective: items[0], target: 0, gap: 0 };
}

test("a program without binaries still gets a bound", { tags: "search" }, async () => {
  const program = new Program();
  const [x, y] = times(2, () => program.variable([0, 4], () => 0));
  program.atMost(
    combination([
      [2, x],
      [1, y],
    ]),
    constant(5),
  );
  // y is worth 1 for each unit of the 5, and x only a half. So y = 4, x = 0.5.
  const question = {
    program,
    objective: combination([
      [1, x],
      [1, y],
      [1, constant(1)],
    ]),
    gap: 0,
    nodes: 10,
  };
  expect((await maximise({ ...question, target: 0 })).bound).toBeCloseTo(5.5, 9);
  expect(await maximise({ ...question, target: 6 })).toMatchObject({ bound: 6, values: undefined });
});

test("a solve that runs out of nodes keeps an honest bound", { tags: "search" }, async () => {
  expect(await maximise({ ...hardProgram(), nodes: 30 })).toEqual({ bound: 1, nodes: 30, values: undefined });
});

test("a solve reports while it runs, can be ended in the middle, and leaves the solver usable", {
  tags: "search",
}, async () => {
  const stop = new AbortController();
  const endless = maximise({
    ...hardProgram(),
    nodes: 2e9,
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  await expect(endless).rejects.toThrow(/nothing is proved/);
  expect((await maximise({ ...hardProgram(), nodes: 5 })).nodes).toBe(5);
});

test("a coefficient that the solver's tolerance would magnify is not solved", async () => {
  const program = new Program();
  const x = program.variable([0, 1], () => 0);
  program.atMost(scaleBy(x, 1e8), constant(1));
  await expect(maximise({ program, objective: x, target: 0, gap: 0, nodes: 1 })).rejects.toThrow(
    /coefficient of 1e\+8/,
  );
});
