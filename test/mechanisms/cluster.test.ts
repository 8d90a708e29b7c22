import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allocate } from "../../dist/arena/game.js";
import { hindsightUtilities } from "../../dist/market/hindsight/hindsight.js";
import { withLie } from "../../dist/market/market.js";
import { utilities } from "../../dist/market/utility.js";
import { welfare } from "../../dist/market/welfare.js";
import { pa } from "../../dist/mechanisms/one-shot/pa.js";
import { pf } from "../../dist/mechanisms/one-shot/pf.js";
import { sum, times } from "../../dist/support/arrays.js";
import { shuffle, stream } from "../../dist/support/random.js";
import { byAgent, cluster, gamesOf } from "../support/games.js";
import { fold, runJob } from "../support/jobs.js";
import { certificateGap, dot, KINDS, randomProblem } from "../support/problems.js";
import { referenceLines } from "../support/reference.js";

const near = (values, digits = 9) =>
  Array.isArray(values) ? values.map((value) => near(value, digits)) : expect.closeTo(values, digits);

async function play(scenario, mechanism, lie?) {
  const { mechanism: played, episode } = await (await gamesOf(scenario, mechanism))();
  const { instance } = episode;
  const reports = lie ? withLie(instance, [0], { valuations: [1], demands: lie.map((x) => [x]) }) : instance;
  const allocations = await allocate(played, reports);
  return { instance, allocations, utilities: utilities(instance, allocations) };
}

test.each(referenceLines("cluster-cases.jsonl"))(
  "reference case %# is met",
  async ({ scenario, expected }) => {
    for (const { mechanism, allocations, utilities } of expected) {
      expect(await play(scenario, mechanism), mechanism).toMatchObject({
        allocations: near(allocations, 7),
        utilities: near(utilities, 7),
      });
    }
  },
);

describe("known answers", () => {
  test("Karma's figure 3", async () => {
    const { allocations } = await play("karma-figure-3", "karma");
    expect(allocations).toEqual(near(byAgent([3, 3, 0, 1, 1], [2, 0, 3, 1, 2], [1, 0, 0, 4, 3])));
    expect((await play("karma-figure-3", "independent:max-min")).utilities).toEqual(near([10, 9, 5]));
  });

  test("Karma's figure 4: lying low gains 1, and loses 8 against other rivals", async () => {
    const others = cluster(8, byAgent([8, 8, 8], [0, 2, 2], [0, 2, 2], [0, 2, 2]));
    const gets = async (scenario, lie?) => (await play(scenario, "karma(alpha=0)", lie)).utilities[0];
    expect([await gets("karma-figure-4"), await gets("karma-figure-4", [0, 8, 8])]).toEqual(near([9, 10]));
    expect([await gets(others), await gets(others, [0, 8, 8])]).toEqual(near([12, 4]));
  });

  test.each([
    [[1, 1], 3, 2],
    [[2, 1], 54 / 13, 18 / 13],
  ])("DRF's example, with weights %j", async (weights, first, second) => {
    const scenario = cluster(
      [9, 18],
      [
        [
          [100, 400],
          [300, 100],
        ],
      ],
      { weights },
    );
    expect((await play(scenario, "independent:drf")).allocations).toEqual(
      near([
        [
          [first, 4 * first],
          [3 * second, second],
        ],
      ]),
    );
  });

  test("hindsight cannot store a capacity", async () => {
    const scenario = cluster(6, byAgent([6, 0, 6], [0, 0, 6]), { mechanisms: ["even:pf"] });
    const best = async (more) =>
      (await fold(await runJob(scenario, { effort: "none", ...more }))).results[0].hindsightNsw.mean;
    expect([await best({}), await best({ budget: 18 })]).toEqual(near([36, 72], 7));
  });

  test("each agent's need met and standing against its quota", async () => {
    // The quota of 2 gives 8, 8 and 5, of needs of 10 each. Max-min gives 10, 9 and 5.
    const [{ agents, demandMet }] = (await fold(await runJob("karma-figure-3", { effort: "none" }))).results;
    expect(
      agents.map(({ name, demandMet, versusQuota }) => [name, demandMet.mean, versusQuota.mean]),
    ).toEqual([
      ["A", ...near([1, 10 / 8])],
      ["B", ...near([0.9, 9 / 8])],
      ["C", ...near([0.5, 1])],
    ]);
    expect(demandMet.mean).toBeCloseTo(0.8, 12);
  });

  test("weights give the geometric mean its exponents, and PF its shares", async () => {
    const { instance, utilities } = await play(
      cluster(12, byAgent([20], [20]), { weights: [3, 1] }),
      "even:pf",
    );
    expect(utilities).toEqual(near([9, 3]));
    expect(welfare(instance, utilities)).toEqual({ geometricMean: near(3 ** 1.75), nsw: near(3 ** 3.5) });
  });

  test("weighted PA keeps (U / U without)^(w[j] / w[i]) of the PF bundle", async () => {
    const { utilities } = await play(
      cluster(12, byAgent([20], [20], [0]), { weights: [3, 1, 5] }),
      "even:pa",
    );
    expect(utilities).toEqual(near([9 * (3 / 12) ** (1 / 3), 3 * (9 / 12) ** 3, 0]));
    expect((await play(cluster(12, byAgent([20], [20]), { weights: [3, 1] }), "even:pa")).utilities).toEqual(
      near(utilities.slice(0, 2)),
    );
  });

  test("under Leontief utility, what is out of proportion is waste", async () => {
    // Agent 0 gets (2, 4) of its (4, 4), and can use (2, 2). Agent 1 gets and uses half of its (4, 0).
    const scenario = cluster(
      [4, 8],
      [
        [
          [4, 4],
          [4, 0],
        ],
      ],
      { utility: "leontief", mechanisms: ["independent:max-min"] },
    );
    const [{ nsw, waste }] = (await fold(await runJob(scenario, { effort: "none" }))).results;
    expect([nsw.mean, waste.mean]).toEqual(near([4 * 2, (0 + 2 / 8) / 2]));
  });

  test("with a stock, Karma takes an even slice as its capacity", async () => {
    const demands = byAgent([3, 3, 0, 2, 2], [2, 0, 3, 2, 3], [1, 0, 0, 4, 5]);
    const stock = { ...cluster(6, demands), capacity: undefined, budget: 30 };
    expect((await play(stock, "karma")).utilities).toEqual(near([8, 8, 8]));
  });
});

const MECHANISMS = [
  "independent:quota",
  "fair-share:max-min",
  "fair-share(halfLife=2):drf",
  "karma",
  "karma(alpha=1)",
  "lending",
  "sama:pf",
  "reserve:pa",
];

/** A seeded market with silent rounds, and a capacity that varies and is sometimes 0. */
function market(seed, utility = "linear") {
  const random = stream("cluster", seed);
  const [agents, resources, rounds] = [2 + (seed % 4), 1 + (seed % 3), 1 + (seed % 5)];
  const draw = (present) => (random() < present ? 0.1 + random() : 0);
  const matrix = (present) => times(agents, () => times(resources, () => draw(present)));
  return {
    version: 1,
    utility,
    capacity: times(rounds, () => times(resources, () => draw(0.9))),
    weights: times(agents, () => 0.2 + 3 * random()),
    instances: [{ valuations: matrix(1), demands: times(rounds, () => matrix(0.7)) }],
  };
}

const forSeeds = (property, numRuns = 12) =>
  fc.assert(fc.asyncProperty(fc.nat(10_000), property), { numRuns });

describe.each(MECHANISMS)("%s", (mechanism) => {
  test("keeps within each round's capacity and demands", () =>
    forSeeds(async (seed) => {
      const { allocations, instance } = await play(market(seed), mechanism);
      for (const [t, allocation] of allocations.entries()) {
        for (const [m, capacity] of market(seed).capacity[t].entries()) {
          expect(sum(allocation.map((row) => row[m]))).toBeLessThanOrEqual(capacity + 1e-12);
          expect(
            allocation.every((row, i) => row[m] >= 0 && row[m] <= instance.demands[t][i][m] + 1e-12),
          ).toBe(true);
        }
      }
    }));

  test("takes no notice of units, or of the order of agents", () =>
    forSeeds(async (seed) => {
      const scenario = market(seed);
      const [{ valuations, demands }] = scenario.instances;
      const order = shuffle(stream(seed), [...valuations.keys()]);
      const inUnits = (row, power = 1) => row.map((value, m) => value * [1e6, 1e-3, 7][m] ** power);
      const changed = {
        ...scenario,
        capacity: scenario.capacity.map((row) => inUnits(row)),
        weights: order.map((i) => 1000 * scenario.weights[i]),
        instances: [
          {
            valuations: order.map((i) => inUnits(valuations[i], -1)),
            demands: demands.map((round) => order.map((i) => inUnits(round[i]))),
          },
        ],
      };
      const { utilities } = await play(scenario, mechanism);
      expect((await play(changed, mechanism)).utilities).toEqual(near(order.map((i) => utilities[i])));
    }));
});

test("Karma with α = 0 is dynamic max-min", () =>
  forSeeds(async (seed) => {
    const { allocations } = await play(market(seed), "fair-share:max-min");
    expect((await play(market(seed), "karma(alpha=0)")).allocations).toEqual(near(allocations));
  }));

describe("hindsight", () => {
  const logNsw = ({ weights }, values) =>
    sum(values.map((value, i) => (value > 0 ? weights[i] * Math.log(value) : 0)));

  test("no allocation is a better direction from it, round by round", () =>
    forSeeds(async (seed) => {
      const { instance } = await play(market(seed), "lending");
      const { valuations, demands, capacity, weights } = instance;
      const best = hindsightUtilities(instance);
      // By concavity, the optimum is where the best linear step, a greedy one, gains exactly nothing.
      let gap = -sum(weights.filter((_, i) => best[i] > 0));
      for (const [t, row] of capacity.entries()) {
        for (let [m, left] of row.entries()) {
          const slope = (i) => (best[i] > 0 ? (weights[i] * valuations[i][m]) / best[i] : 0);
          for (const i of [...weights.keys()].sort((a, b) => slope(b) - slope(a))) {
            gap += slope(i) * Math.min(left, demands[t][i][m]);
            left = Math.max(left - demands[t][i][m], 0);
          }
        }
      }
      expect(Math.abs(gap)).toBeLessThan(1e-4);
    }, 100));

  test("of one round is weighted PF", () =>
    forSeeds(async (seed) => {
      const { instance, utilities } = await play(market(5 * seed), "independent:pf");
      expect(logNsw(instance, hindsightUtilities(instance))).toBeCloseTo(logNsw(instance, utilities), 7);
    }, 50));

  test("under Leontief utility, DRF's example has the tasks of the market equilibrium", async () => {
    // Both resources run out: a + 3b = 9 and 4a + b = 18, so a = 45/11 and b = 18/11.
    const scenario = cluster(
      [9, 18],
      [
        [
          [100, 400],
          [300, 100],
        ],
      ],
      { utility: "leontief" },
    );
    const { instance } = await play(scenario, "independent:drf");
    expect(hindsightUtilities(instance)).toEqual(near([(5 * 45) / 11, (4 * 18) / 11], 6));
  });

  test("under Leontief utility is never beaten by DRF", () =>
    forSeeds(async (seed) => {
      const { instance, utilities } = await play(market(seed, "leontief"), "independent:drf");
      const best = hindsightUtilities(instance);
      expect(best.map((value) => value > 0)).toEqual(utilities.map((value) => value > 0));
      expect(logNsw(instance, best)).toBeGreaterThan(logNsw(instance, utilities) - 1e-6);
    }, 100));
});

test.each([
  [{ budget: 6 }, {}, /capacity is given beside a budget/],
  [{ weights: [1, 0] }, {}, /weights\[1\] must be above 0/],
  [{ weights: [1] }, {}, /weights has length 1, not 2/],
  [{ capacity: [[1], [2]] }, {}, /capacity has length 2, not 1/],
  [{}, { mechanisms: ["karma(beta=1)"] }, /no setting of mechanism karma named "beta". Choose from: alpha/],
  [{}, { mechanisms: ["karma(alpha=2)"] }, /alpha of mechanism karma is 2. Give 0 to 1/],
  [{}, { mechanisms: ["karma(alpha)"] }, /Write NAME=NUMBER/],
  [{}, { mechanisms: ["lending(alpha=1)"] }, /has no settings/],
  [{}, { mechanisms: ["karma:pf"] }, /no mechanism named "karma:pf".*karma, lending/],
  [{ weights: [1, 2] }, { mechanisms: ["sama:exs-net"] }, /cannot honour unequal weights/],
])("%j with %j is refused", async (keys, options, message) => {
  await expect(runJob(cluster(6, byAgent([1], [2]), keys), options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test.each(KINDS)("weighted PF meets its certificate, and PA its definition, on %s problems", (kind) => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 2, max: 7 }),
    fc.integer({ min: 1, max: 4 }),
    (seed, agents, resources) => {
      const problem = randomProblem(kind, seed, agents, resources);
      const random = stream("weights", seed);
      const weights = times(agents, () => 10 ** (2 * random() - 2));
      const solve = (oneShot, given) =>
        structuredClone(oneShot.create({ agents, resources, weights })(given));
      const fair = solve(pf, problem);
      expect(Math.abs(certificateGap(problem, fair, weights))).toBeLessThan(1e-9);
      const worth = (allocation, j) =>
        dot(problem.valuations[j], problem.past[j]) + dot(problem.valuations[j], allocation[j]);
      const without = solve(pf, {
        ...problem,
        demands: problem.demands.with(
          0,
          times(resources, () => 0),
        ),
      });
      const kept = weights.reduce(
        (product, weight, j) =>
          j > 0 && worth(fair, j) > 0
            ? product * (worth(fair, j) / worth(without, j)) ** (weight / weights[0])
            : product,
        1,
      );
      for (const [m, amount] of solve(pa, problem)[0].entries())
        expect(Math.abs(amount - kept * fair[0][m])).toBeLessThanOrEqual(1e-6 * fair[0][m]);
    },
  );
  fc.assert(property, { numRuns: 100 });
});
