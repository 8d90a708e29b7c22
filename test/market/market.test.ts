import { describe, expect, test } from "vitest";
import { mean, times } from "../../src/market/arrays.js";
import { exactForecast, sampleInstance } from "../../src/market/distribution.js";
import { stream } from "../../src/market/random.js";
import { Tally } from "../../src/market/statistics.js";
import { usage, utilities, welfare } from "../../src/market/welfare.js";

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
  const tally = (values) => {
    const gathered = new Tally();
    for (const value of values) gathered.add(value);
    return gathered;
  };

  test.each([
    [2, 12.7062],
    [5, 2.7764],
    [10, 2.2622],
    [121, 1.9799],
  ])("%d values use Student's %d", (n, quantile) => {
    const { mean, std, ci95 } = tally(times(n, (k) => k)).stat();
    expect(mean).toBeCloseTo((n - 1) / 2, 10);
    expect(std).toBeCloseTo(Math.sqrt((n * (n + 1)) / 12), 10);
    expect((ci95[1] - mean) / (std / Math.sqrt(n))).toBeCloseTo(quantile, 3);
  });

  test.each([1e200, 1e-200])("the spread of figures near %d survives squaring", (size) => {
    expect(tally([size, 2 * size, 3 * size]).stat().std / size).toBeCloseTo(1, 10);
  });

  test("what is undefined is null", () => {
    expect(tally([3]).stat()).toEqual({ mean: 3, std: null, ci95: [null, null], n: 1 });
    expect(tally([1, Number.NaN, 2]).stat().mean).toBeNull();
    expect(tally([1, Infinity]).bootstrap()).toMatchObject({ mean: null, ci95: [null, null] });
  });

  test("the bootstrap interval covers the mean about 95 times in 100", () => {
    const random = stream("coverage");
    const covered = times(300, () => tally(times(12, random)).bootstrap().ci95).filter(
      ([low, high]) => low < 0.5 && high > 0.5,
    );
    expect(covered.length / 300).toBeGreaterThan(0.91);
    expect(covered.length / 300).toBeLessThan(0.99);
  });
});
