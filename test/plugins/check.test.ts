// @module-tag processes
import { describe, expect, test } from "vitest";
import { defineOneShot, defineSequential, defineStrategy, InputError } from "../../dist/index.js";
import { check } from "../../dist/library.js";
import { checkDefinition } from "../../dist/plugins/check/check.js";
import { examine } from "../../dist/plugins/check/examine.js";
import { cli, scratch } from "../support/cli.js";
import { registryOf } from "../support/jobs.js";

const checked = (definition) =>
  checkDefinition(definition, (input) => examine({ definition, limits: { seconds: 60 } }, input));

const { oneShots, sequentials, wholeMechanisms, strategies } = await registryOf();

test.each([...oneShots, ...sequentials, ...wholeMechanisms, ...strategies])(
  "the $kind $name passes",
  async (definition) => {
    const { violations, inputs } = await checked(definition);
    expect(violations).toEqual([]);
    // The bundled networks take only the sizes that they were trained on.
    expect(inputs).toBeGreaterThanOrEqual(definition.name === "exs-net" ? 48 : 160);
  },
);

const cells = (cell) => (problem) =>
  problem.demands.map((row, i) => row.map((x, m) => cell(x, m, problem, i)));
const equal = cells((x, m, { budget, demands }) => Math.min(x, budget[m] / demands.length));
const oneShot = (solve) => defineOneShot("mine", () => solve);
const pose = ({ valuations, demands, remaining, past }) => ({ valuations, demands, past, budget: remaining });
const rule = (create) => defineSequential("mine", create);
const strategy = (player, more = {}) => defineStrategy("mine", { knows: "own", play: () => player, ...more });
const truth = ({ need }) => ({ demand: need });
const after = (change, answer) => (given) => {
  const result = structuredClone(answer(given));
  change(given);
  return result;
};

describe("a failure shows the smallest input", () => {
  test("0 / 0 needs only an agent that asks for nothing", async () => {
    const shares = cells((x, m, { budget, demands }) =>
      Math.min(x, (budget[m] * x) / demands.reduce((total, row) => total + row[m], 0)),
    );
    const [violation, ...others] = (await checked(oneShot(shares))).violations;
    expect(others).toEqual([]);
    expect(violation).toMatchObject({ law: "finite", reason: expect.stringContaining("gave agent 0 NaN") });
    expect(violation.input).toEqual({ budget: [1], valuations: [[1]], demands: [[[0]]] });
  });

  test("giving each the whole budget needs two agents and one resource", async () => {
    const [{ law, input, reason }] = (
      await checked(oneShot(cells((x, m, { budget }) => Math.min(x, budget[m]))))
    ).violations;
    expect(law).toBe("feasible");
    expect(input).toEqual({ budget: [1], valuations: [[1], [1]], demands: [[[1], [1]]] });
    expect(reason).toBe("mine handed out 2 of resource 0, with only 1 to give.");
  });

  test("a fault that needs four agents is cut down to four", async () => {
    const [{ law, input }] = (await checked(oneShot((problem) => equal(problem).slice(0, 3)))).violations;
    expect([law, input.valuations]).toEqual(["answers", [[1], [1], [1], [1]]]);
  });
});

test.each([
  ["throws", "answers", oneShot(() => JSON.parse("{"))],
  ["ignores demand", "feasible", oneShot(cells((_, m, { budget, demands }) => budget[m] / demands.length))],
  [
    "is random",
    "repeatable",
    oneShot((problem) => equal(problem).map((row) => row.map((x) => x * Math.random()))),
  ],
  ["spends the budget in place", "untouched", oneShot(after(({ budget }) => budget.fill(0), equal))],
  [
    "sorts in place",
    "untouched",
    oneShot(after(({ demands }) => demands.sort((a, b) => a[0] - b[0]), equal)),
  ],
  [
    "divides by a valuation of 0",
    "finite",
    oneShot((problem) =>
      cells((_, m, { valuations }, i) => (equal(problem)[i][m] * valuations[i][m]) / valuations[i][m])(
        problem,
      ),
    ),
  ],
  [
    "rounds tiny units up",
    "feasible",
    oneShot((problem) => equal(problem).map((row) => row.map((x) => (x > 0 ? Math.max(x, 1e-7) : 0)))),
  ],
  [
    "caches its first answer",
    "repeatable",
    defineOneShot("mine", () => {
      let cap;
      return (problem) => {
        cap ??= problem.valuations[0][0];
        return equal(problem).map((row) => row.map((x) => x / (1 + cap)));
      };
    }),
  ],
  [
    "answers a batch out of order",
    "repeatable",
    defineOneShot("mine", () => ({
      solveAll: async (problems) =>
        problems.map((problem, k) => equal(problem).map((row) => row.map((x) => x / (k + 1)))),
    })),
  ],
  [
    "changes the market",
    "untouched",
    defineOneShot(
      "mine",
      after(
        ({ budget }) => budget.pop(),
        () => 0,
      ),
    ),
  ],
  [
    "forgets what it spent",
    "feasible",
    rule(({ budget }) => ({ pose: (round) => ({ ...pose(round), budget }) })),
  ],
  [
    "divides by the rounds left",
    "finite",
    rule(({ rounds }) => ({
      pose: (round) => ({
        ...pose(round),
        budget: round.remaining.map((left) => left / (rounds - 1 - round.round)),
      }),
    })),
  ],
  [
    "counts rounds outside its memory",
    "repeatable",
    rule(() => {
      let count = 1;
      return { pose: (round) => ({ ...pose(round), budget: round.remaining.map((left) => left / ++count) }) };
    }),
  ],
  ["erases the past", "untouched", rule(() => ({ pose: after(({ past }) => past[0].fill(0), pose) }))],
  ["reports a ratio to nothing", "finite", strategy(({ need }) => ({ demand: need.map((x) => x / x) }))],
  ["reports too few", "answers", strategy(({ need }) => ({ demand: [need[0]] }))],
  [
    "draws from Math.random",
    "repeatable",
    strategy(({ need }) => ({ demand: need.map((x) => x * Math.random()) })),
  ],
  ["inflates its need in place", "untouched", strategy(after(({ need }) => need.fill(9), truth))],
  ["fails to learn", "answers", strategy(truth, { learn: () => undefined })],
])("one that %s breaks the law: %s", async (_, law, definition) => {
  const { violations } = await checked(definition);
  expect(violations.map((violation) => violation.law)).toEqual([law]);
  const [{ input }] = violations;
  expect(input.valuations.length * input.budget.length * input.demands.length).toBeLessThanOrEqual(2);
});

test("a mechanism that declines every input has not passed", async () => {
  const picky = defineOneShot("picky", () => {
    throw new InputError("Give 77 agents.");
  });
  await expect(check({ plugins: [picky] })).rejects.toThrow(
    "declined every input, so it is unchecked: Give 77",
  );
});

test("the command finds a hang, a death and a bad external, and exits 1", async () => {
  const file = scratch(
    "mine.ts",
    `import { defineOneShot } from "sama-arena";
     const unless = (act) => () => ({ demands }) => (demands.length > 1 ? act() : demands.map((row) => row.map(() => 0)));
     export default [defineOneShot("stuck", unless(() => { for (;;); })), defineOneShot("quits", unless(process.exit))];`,
  );
  const { status, stdout } = await cli("check", file, "--external", "mute=exit 9", "--timeout", 1);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /FAIL {2}one-shot stuck.*no answer within 1 s.*valuations {2}\[\[[\d.]+\], \[[\d.]+\]\]/s,
  );
  expect(stdout).toMatch(/FAIL {2}one-shot quits.*process.exit/s);
  expect(stdout).toMatch(/FAIL {2}one-shot mute.*exited with status 9/s);
});
