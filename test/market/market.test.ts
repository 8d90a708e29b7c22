import { describe, expect, test } from "vitest";
import { exactForecast, sampleInstance } from "../../dist/market/distribution.js";
import { utilities } from "../../dist/market/utility.js";
import { usage, welfare } from "../../dist/market/welfare.js";
import { mean, times } from "../../dist/support/arrays.js";
import { stream } from "../../dist/support/random.js";
import { NON_NEGATIVE, RATIO, SHARE, SIGNED, statOf } from "../../dist/support/statistics.js";

describe("welfare", () => {
  const instance = {
    budget: [4, 0],
    valuations: [
      [2, 1],
      [3, 1],
      [1, 1],
    ],
    demands: [
      [
        [1, 0],
        [2, 0],
        [0, 0],
      ],
    ],
  };
  const allocations = [
    [
      [2, 0],
      [1, 0],
      [0, 0],
    ],
  ];

  test("nothing beyond true demand counts, and the excess is waste", () => {
    expect(utilities(instance, allocations)).toEqual([2, 3, 0]);
    expect(usage(instance, allocations)).toEqual({ efficiency: 0.75, waste: 0.25 });
  });

  test("an agent with no demand is left out, and one that is starved is not", () => {
    expect(welfare(instance, [2, 8, 0])).toEqual({ nsw: 16, geometricMean: expect.closeTo(4, 12) });
    expect(welfare(instance, [2, 0, 0])).toEqual({ nsw: 0, geometricMean: 0 });
  });

  test.each([1e200, 1e-200])(
    "a product of two utilities of %d is undefined, but not their geometric mean",
    (size) => {
      const { nsw, geometricMean } = welfare(instance, [size, size, 0]);
      expect(nsw).toBeNaN();
      expect(geometricMean / size).toBeCloseTo(1, 10);
    },
  );
});

describe("generators", () => {
  const distribution = (agents, rounds) => ({
    rounds,
    budget: [1],
    valuations: { uniform: [0.1, 1], scale: times(agents, () => [1]) },
    demands: { uniform: [0.1, 1], probability: 0.5, scale: times(agents, () => [1]) },
  });
  const draw = (agents, rounds) =>
    sampleInstance(distribution(agents, rounds), (...address) => stream(1, ...address));

  test("the forecast has the distribution's moments, and samples agree", () => {
    const { mean: expected, std } = exactForecast(distribution(1, 1));
    // E[x²] = 0.5 · (0.1² + 0.1 + 1) / 3 = 0.185
    expect([expected[0][0], std[0][0]]).toEqual([
      expect.closeTo(0.275, 12),
      expect.closeTo(Math.sqrt(0.185 - 0.275 ** 2), 12),
    ]);
    const demands = draw(100, 400).demands.flat(2);
    expect(mean(demands)).toBeCloseTo(0.275, 2);
    expect(mean(demands.map((x) => x * x))).toBeCloseTo(0.185, 2);
  });

  test("more agents and rounds extend the same instance", () => {
    expect(
      draw(5, 6)
        .demands.slice(0, 3)
        .map((round) => round.slice(0, 2)),
    ).toEqual(draw(2, 3).demands);
  });
});

describe("statistics", () => {
  test.each([
    [2, 12.7062],
    [5, 2.7764],
    [10, 2.2622],
    [121, 1.9799],
  ])("the short side of %d values uses Student's %d", (n, quantile) => {
    const { mean, std, ci95 } = statOf(
      times(n, (k) => 100 + k),
      NON_NEGATIVE,
    );
    expect(mean).toBeCloseTo(100 + (n - 1) / 2, 10);
    expect(std).toBeCloseTo(Math.sqrt((n * (n + 1)) / 12), 10);
    expect((mean - ci95[0]) / (std / Math.sqrt(n))).toBeCloseTo(quantile, 3);
  });

  // Garwood's exact upper limits for a Poisson count k, which are half of χ²(0.975, 2k + 2).
  test.each([
    [1, 5.572],
    [3, 8.767],
    [10, 18.39],
  ])("%d events in many episodes reach up to %d, in every range", (events, limit) => {
    const n = 10_000;
    const values = times(n, (k) => Number(k < events));
    const reaches = [
      statOf(values, NON_NEGATIVE).ci95[1],
      statOf(values, SIGNED).ci95[1],
      -statOf(
        values.map((value) => -value),
        SIGNED,
      ).ci95[0],
      statOf(
        values.map((value) => 1 + value),
        RATIO,
      ).ci95[1] - 1,
      1 -
        statOf(
          values.map((value) => 1 - value),
          SHARE,
        ).ci95[0],
    ];
    for (const reach of reaches) expect((n * reach) / limit).toBeCloseTo(1, 2);
  });

  test("no interval leaves its range, and equal values give a point", () => {
    expect(statOf([0.1, 0.9], SHARE).ci95).toEqual([0, 1]);
    expect(statOf([1, 1, 4], RATIO).ci95[0]).toBe(1);
    expect(statOf([-1, 1.5, -0.5], NON_NEGATIVE).ci95[0]).toBe(0);
    for (const value of [0, 0.3, 1])
      expect(statOf([value, value, value], SHARE).ci95).toEqual([value, value]);
  });

  test("a steady figure far from 0 has a narrow interval", () => {
    expect(statOf([99.9, 100, 100.1, 99.9, 100, 100.1], NON_NEGATIVE).ci95[1]).toBeLessThan(100.2);
  });

  test.each([1e200, 1e-200])("the spread of figures near %d survives squaring", (size) => {
    const { std, ci95 } = statOf([size, 2 * size, 3 * size], NON_NEGATIVE);
    expect(std / size).toBeCloseTo(1, 10);
    expect(ci95[1] / size).toBeCloseTo(statOf([1, 2, 3], NON_NEGATIVE).ci95[1], 10);
  });

  test("what is undefined is null", () => {
    expect(statOf([3], SHARE)).toEqual({ mean: 3, std: null, ci95: [null, null], n: 1 });
    expect(statOf([1, Number.NaN, 2], SIGNED).mean).toBeNull();
    expect(statOf([1, Infinity], RATIO)).toMatchObject({ mean: null, ci95: [null, null] });
  });

  // Student's interval covers the first of these means about 85 times in 100.
  test.each([
    [
      "a gain that is exponential 3 times in 10, and else 0,",
      0.3,
      (random) => (random() < 0.3 ? -Math.log(1 - random()) : 0),
    ],
    ["a uniform figure", 0.5, (random) => random()],
  ])("20 episodes of %s cover its mean about 95 times in 100", (_, truth, draw) => {
    const random = stream("coverage");
    const covered = times(
      2000,
      () =>
        statOf(
          times(20, () => draw(random)),
          NON_NEGATIVE,
        ).ci95,
    ).filter(([low, high]) => low <= truth && truth <= high);
    expect(covered.length / 2000).toBeGreaterThan(0.92);
    expect(covered.length / 2000).toBeLessThan(0.99);
  });
});
