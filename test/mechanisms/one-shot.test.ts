import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { maxMin } from "../../dist/mechanisms/one-shot/max-min.js";
import { pa } from "../../dist/mechanisms/one-shot/pa.js";
import { pf } from "../../dist/mechanisms/one-shot/pf.js";
import { times, zeros } from "../../dist/support/arrays.js";
import { shuffle, stream } from "../../dist/support/random.js";
import { certificateGap, dot, KINDS, randomProblem } from "../support/problems.js";
import { referenceLines } from "../support/reference.js";

function solve(mechanism, problem) {
  const [agents, resources] = [problem.demands.length, problem.budget.length];
  const allocation = mechanism.create({ agents, resources, weights: Array(agents).fill(1) })({
    past: zeros(agents, resources),
    ...problem,
  });
  // The laws go through the cells of an answer, so one with cells missing would pass them.
  if (allocation.length !== agents || allocation.some((row) => row.length !== resources))
    throw new Error(`The allocation is not ${agents}x${resources}.`);
  return allocation;
}

/** The gap is negative for an allocation that hands out too much, which is no better. */
const distanceFromOptimum = (problem, allocation) => Math.abs(certificateGap(problem, allocation));

const problems = (kinds = KINDS) =>
  fc
    .tuple(
      fc.constantFrom(...kinds),
      fc.nat(),
      fc.integer({ min: 1, max: 14 }),
      fc.integer({ min: 1, max: 6 }),
    )
    .map((parts) => randomProblem(...parts));

/** Bundles are compared on these. At the very threshold of a tie, rounding has to decide. */
const WELL_POSED = KINDS.filter((kind) => kind !== "near-tie" && kind !== "tied-wide");

function expectSameBundles(actual, expected, budget) {
  const errors = actual.flatMap((row, i) =>
    row.map((amount, m) => Math.abs(amount - expected[i][m]) / (budget[m] || 1)),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-9);
}

describe.each([pf, pa, maxMin])("$name", (mechanism) => {
  test("is feasible", () => {
    const law = fc.property(problems(), (problem) => {
      const allocation = solve(mechanism, problem);
      expect(allocation.every((row, i) => row.every((a, m) => a >= 0 && a <= problem.demands[i][m]))).toBe(
        true,
      );
      const totals = problem.budget.map((_, m) => allocation.reduce((total, row) => total + row[m], 0));
      expect(totals.every((total, m) => total <= problem.budget[m] * (1 + 1e-14))).toBe(true);
    });
    fc.assert(law, { numRuns: 500 });
  });

  test("takes no notice of the agents' order", () => {
    const law = fc.property(problems(WELL_POSED), fc.nat(), (problem, seed) => {
      const order = shuffle(
        stream(seed),
        times(problem.demands.length, (i) => i),
      );
      const reorder = (rows) => order.map((i) => rows[i]);
      const { valuations, demands, past, budget } = problem;
      const other = solve(mechanism, {
        valuations: reorder(valuations),
        demands: reorder(demands),
        past: reorder(past),
        budget,
      });
      expectSameBundles(other, reorder(solve(mechanism, problem)), budget);
    });
    fc.assert(law, { numRuns: 500 });
  });

  test("takes no notice of the units of resources or of each agent's utility", () => {
    const law = fc.property(problems(WELL_POSED), fc.nat(), (problem, seed) => {
      const random = stream(seed);
      const units = problem.budget.map(() => 10 ** (15 * random() - 6));
      const convert = (row) => row.map((amount, m) => amount * units[m]);
      const converted = {
        valuations: problem.valuations.map((row) => {
          const currency = 10 ** (12 * random() - 6);
          return row.map((value, m) => (value * currency) / units[m]);
        }),
        demands: problem.demands.map(convert),
        past: problem.past.map(convert),
        budget: convert(problem.budget),
      };
      expectSameBundles(
        solve(mechanism, converted),
        solve(mechanism, problem).map(convert),
        converted.budget,
      );
    });
    fc.assert(law, { numRuns: 500 });
  });

  test("gives identical agents identical bundles", () => {
    const law = fc.property(problems(["twins"]), (problem) => {
      const allocation = solve(mechanism, problem);
      expectSameBundles(
        allocation,
        allocation.map((_, i) => allocation[i - (i % 2)]),
        problem.budget,
      );
    });
    fc.assert(law, { numRuns: 200 });
  });

  test("answers the same after other problems", () => {
    const reused = mechanism.create({ agents: 6, resources: 3, weights: Array(6).fill(1) });
    for (const kind of [...KINDS, ...KINDS.toReversed()]) {
      const problem = randomProblem(kind, 1, 6, 3);
      expect(reused(problem)).toEqual(solve(mechanism, problem));
    }
  });
});

describe("pf", () => {
  test("meets every reference case, with a certificate", () => {
    const cases = referenceLines("pf-cases.jsonl");
    expect(cases).toHaveLength(132);
    for (const problem of cases) {
      const allocation = solve(pf, problem);
      expect(distanceFromOptimum(problem, allocation)).toBeLessThan(1e-9);
      for (const [i, utility] of problem.utilities.entries()) {
        expect(Math.abs(dot(problem.valuations[i], allocation[i]) - utility)).toBeLessThanOrEqual(
          1e-6 * Math.min(utility || 1, 1),
        );
      }
    }
  });

  test("is certified optimal with ties, near ties, zeros and wide scales", () => {
    const law = fc.property(problems(), (problem) => distanceFromOptimum(problem, solve(pf, problem)) < 1e-9);
    fc.assert(law, { numRuns: 3000 });
  });

  test.each(["plain", "tied", "near-tie", "integers"])("is certified optimal at 400x10: %s", (kind) => {
    const problem = randomProblem(kind, 1, 400, 10);
    expect(distanceFromOptimum(problem, solve(pf, problem))).toBeLessThan(1e-9);
  });

  test("the certificate rejects an even split that is not optimal", () => {
    const problem = {
      valuations: [
        [1, 3],
        [3, 1],
      ],
      demands: [
        [1, 1],
        [1, 1],
      ],
      budget: [1, 1],
      past: zeros(2, 2),
    };
    expect(
      certificateGap(problem, [
        [0.5, 0.5],
        [0.5, 0.5],
      ]),
    ).toBeCloseTo(1, 12);
  });

  test("rewards shading a valuation toward the rival's", () => {
    const utility = (claim) =>
      dot(
        [0.5, 0.5],
        solve(pf, {
          valuations: [claim, [0.25, 0.75]],
          demands: [
            [1, 1],
            [1, 1],
          ],
          budget: [1, 1],
        })[0],
      );
    expect(utility([0.5, 0.5])).toBeCloseTo(0.5, 12);
    expect(utility([0.26, 0.74])).toBeCloseTo(49 / 74, 12);
  });

  test("agrees with fairpy on six goods", () => {
    const valuations = [
      [12, 10, 8, 7, 4, 1],
      [14, 9, 15, 4, 9, 12],
      [19, 16, 8, 6, 5, 1],
    ];
    const ones = times(6, () => 1);
    const allocation = solve(pf, { valuations, demands: [ones, ones, ones], budget: ones });
    expect(valuations.map((row, i) => dot(row, allocation[i]).toFixed(2))).toEqual([
      "16.10",
      "30.19",
      "25.49",
    ]);
  });

  test("does not give what is valued at 0, even when there is plenty", () => {
    expect(
      solve(pf, {
        valuations: [
          [0, 1],
          [0, 0],
          [1, 1],
        ],
        demands: [
          [1, 1],
          [1, 1],
          [1, 1],
        ],
        budget: [9, 9],
      }),
    ).toEqual([
      [0, 1],
      [0, 0],
      [1, 1],
    ]);
  });
});

describe("pa", () => {
  test("rewards inflating a small demand", () => {
    const share = (demand) =>
      solve(pa, { valuations: [[1], [1]], demands: [[demand], [1]], budget: [1] })[0][0];
    expect(share(0.25)).toBeCloseTo(0.1875, 12);
    expect(share(0.5)).toBeCloseTo(0.25, 12);
  });

  test("follows its definition by N + 1 separate PF solves", () => {
    const law = fc.property(problems(WELL_POSED), (problem) => {
      const utilities = (allocation) =>
        problem.valuations.map((row, i) => dot(row, problem.past[i]) + dot(row, allocation[i]));
      const fair = solve(pf, problem);
      const expected = fair.map((bundle, i) => {
        const without = utilities(
          solve(pf, {
            ...problem,
            demands: problem.demands.with(
              i,
              bundle.map(() => 0),
            ),
          }),
        );
        const kept = utilities(fair).reduce(
          (ratio, u, j) => (j === i || u === 0 ? ratio : (ratio * u) / without[j]),
          1,
        );
        return bundle.map((amount) => amount * kept);
      });
      expectSameBundles(solve(pa, problem), expected, problem.budget);
    });
    fc.assert(law, { numRuns: 500 });
  });
});

describe("max-min", () => {
  const valuations = [[1], [5], [1]];

  test("agrees with Karma's tests", () => {
    expect(solve(maxMin, { valuations, demands: [[3], [10], [10]], budget: [15] })).toEqual([[3], [6], [6]]);
  });

  test("levels the past first", () => {
    const allocation = solve(maxMin, {
      valuations,
      demands: [[9], [9], [9]],
      budget: [6],
      past: [[0], [2], [7]],
    });
    expectSameBundles(allocation, [[4], [2], [0]], [6]);
  });
});
