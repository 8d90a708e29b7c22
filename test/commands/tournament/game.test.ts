import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { alphaRank } from "../../../dist/commands/tournament/alpha-rank.js";
import { equilibriaOf, invaded, regretOf } from "../../../dist/commands/tournament/equilibria.js";
import { ranked } from "../../../dist/commands/tournament/ranks.js";
import { replicate } from "../../../dist/commands/tournament/replicator.js";
import { sum, times } from "../../../dist/support/arrays.js";

const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));
const scaled = (payoffs, factor) => payoffs.map((row) => row.map((payoff) => payoff * factor));

const DILEMMA = [
  [3, 0],
  [5, 1],
];
const HAWK_DOVE = [
  [1, 0],
  [2, -3],
];
const STAG_HUNT = [
  [4, 0],
  [3, 2],
];
const ROCK_PAPER_SCISSORS = [
  [0, -1, 1],
  [1, 0, -1],
  [-1, 1, 0],
];
const FLAT = times(4, () => [2, 2, 2, 2]);

/** Small whole payoffs, so that ties and twins are common. */
const tables = fc.integer({ min: 1, max: 5 }).chain((length) => {
  const list = (item) => fc.array(item, { minLength: length, maxLength: length });
  return list(list(fc.integer({ min: -2, max: 2 })));
});

function expectShares(shares, payoffs) {
  expect(shares).toHaveLength(payoffs.length);
  expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
  expect(sum(shares)).toBeCloseTo(1, 9);
}

describe("alpha-rank", () => {
  test("gives the answer in OpenSpiel's tests", () => {
    const payoffs = [
      [0.875, 0.75, 0, 2.75, 0.75],
      [1, 1, -1, -1, -1],
      [0, 2, 0, 0, 0],
      [-2, 2, 0, 0, 0],
      [1, 2, 0, 0, 0],
    ];
    expect(alphaRank(payoffs, 0.1, 20)).toEqual(
      near([0.40966787, 0.07959841, 0.20506998, 0.08505983, 0.2206039], 7),
    );
  });

  test.each([100, 1e6, 1e300, Infinity])("reaches its limit at α = %d", (alpha) => {
    expect(alphaRank(DILEMMA, alpha, 50)).toEqual(near([0, 1]));
    expect(alphaRank(ROCK_PAPER_SCISSORS, alpha, 50)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
    expect(alphaRank(FLAT, alpha, 50)).toEqual(near([0.25, 0.25, 0.25, 0.25]));
    // Both strategies resist invasion, and the risk-dominant one wins.
    expect(alphaRank(STAG_HUNT, alpha, 50)).toEqual(near([0, 1]));
  });

  test("is a distribution for any table and α", () => {
    const alphas = fc.constantFrom(0, 1, 1e4, Infinity);
    fc.assert(
      fc.property(tables, alphas, (payoffs, alpha) => expectShares(alphaRank(payoffs, alpha, 50), payoffs)),
    );
  });
});

describe("replicator dynamics", () => {
  test.each([
    [0.5, 0.10180527],
    [0.9, 0.14074972],
  ])("take a share of %d to %d, as in Nashpy's docs", (start, end) => {
    const { time, shares } = [
      ...replicate(
        [
          [3, 2],
          [4, 2],
        ],
        [start, 1 - start],
        10,
      ),
    ].at(-1);
    expect(time).toBeCloseTo(10, 12);
    expect(shares[0]).toBeCloseTo(end, 7);
  });

  test.each([1, 1e-9, 1e9])("find the textbook equilibria with payoffs times %d", (factor) => {
    expect(equilibriaOf(scaled(DILEMMA, factor))).toEqual([[0, 1]]);
    expect(equilibriaOf(scaled(HAWK_DOVE, factor))).toEqual([near([3 / 4, 1 / 4])]);
    expect(equilibriaOf(scaled(STAG_HUNT, factor))).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });

  test("find the centre that they circle", () => {
    expect(invaded(ROCK_PAPER_SCISSORS, 0)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
  });

  test("split a share between twins", () => {
    expect(
      invaded(
        [
          [1, 0, 0],
          [2, -3, -3],
          [2, -3, -3],
        ],
        0,
      ),
    ).toEqual(near([3 / 4, 1 / 8, 1 / 8]));
  });

  test("leave a population alone if no strategy gains", () => {
    // Every start stays: the first strategy, the even mix, and then the others.
    expect(equilibriaOf(FLAT)).toEqual([
      [1, 0, 0, 0],
      [0.25, 0.25, 0.25, 0.25],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ]);
    expect(equilibriaOf([[7]])).toEqual([[1]]);
  });

  test("follow a gain that is tiny beside the other payoffs", () => {
    expect(
      invaded(
        [
          [0, 0, 0],
          [1e-7, 1e-7, 0],
          [-1, -1, -1],
        ],
        0,
      ),
    ).toEqual([0, 1, 0]);
  });

  test("give a population for any table", () => {
    fc.assert(
      fc.property(tables, (payoffs) => expectShares(invaded(payoffs, 0), payoffs)),
      { numRuns: 40 },
    );
  });

  test("regret is the best reply's lead over the population", () => {
    expect(regretOf(DILEMMA, [1, 0])).toBe(2);
    expect(regretOf(DILEMMA, [0.5, 0.5])).toBe(0.75);
  });
});

describe("ranks", () => {
  const swings = times(20, (episode) => 10 * Math.sin(episode));
  const ranks = (...series) => ranked(series).map(({ index, rank }) => [index, rank]);

  test("a small steady lead wins, however much the episodes vary", () => {
    expect(
      ranks(
        swings,
        swings.map((value, k) => value + 0.01 + 0.001 * (k % 2)),
      ),
    ).toEqual([
      [1, 1],
      [0, 2],
    ]);
  });

  test("a lead within the noise of the differences is a tie, and the next rank skips", () => {
    const erratic = swings.map((value, k) => value + (k % 2 ? 1.1 : -1));
    expect(
      ranks(
        swings,
        erratic,
        swings.map((value) => value - 5),
      ),
    ).toEqual([
      [1, 1],
      [0, 1],
      [2, 3],
    ]);
  });

  test("two episodes that agree only in sign are a tie", () => {
    expect(ranks([1, 3], [0, 0])).toEqual([
      [0, 1],
      [1, 1],
    ]);
  });

  test("one episode ties only equals", () => {
    expect(ranks([1], [2], [1])).toEqual([
      [1, 1],
      [0, 2],
      [2, 2],
    ]);
  });
});
