import { expect, test } from "vitest";
import { chancesOf, learnRewards } from "../../dist/agents/hedge.js";
import { sum } from "../../dist/support/arrays.js";
import { INSTANCE, named, play, SMALL_NEED } from "./support.js";

const near = (values) => values.map((value) => expect.closeTo(value, 9));

// Agent 0 values the resources at (0.3, 0.4), and needs 0.4, 0, 0.8, 0.2 and 0.6 of the second.
test.each([
  ["truthful", {}, [0.3, 0.4], [0.4, 0, 0.8, 0.2, 0.6]],
  ["greedy", {}, [0.3, 0.8], [0.8, 0, 1, 0.4, 1]],
  ["max-demand", {}, [0.3, 0.4], [1, 0, 1, 1, 1]],
  ["max-demand", { share: 0.5 }, [0.3, 0.4], [0.5, 0, 0.8, 0.5, 0.6]],
  ["front-load", {}, [0.3, 0.4], [0.8, 0, 0.8, 0.2, 0.6]],
  ["lie-low", {}, [0.3, 0.4], [0.2, 0, 1, 0.3, 0.9]],
  ["phantom", {}, [0.3, 0.4], [0.4, 0.2, 0.8, 0.2, 0.6]],
  ["shade", {}, [0.325, 0.375], [0.4, 0, 0.8, 0.2, 0.6]],
  ["noisy", { spread: 0 }, [0.3, 0.4], [0.4, 0, 0.8, 0.2, 0.6]],
])("%s with %o reports as defined", async (name, settings, valuations, demands) => {
  const reported = await play(named(name), INSTANCE, { settings });
  expect(reported.valuations).toEqual(near(valuations));
  expect(reported.demands.map(([, second]) => second)).toEqual(near(demands));
});

test("shade leans toward what the rivals are expected to want", async () => {
  const mean = [
    [0.1, 0.9],
    [0.75, 0.25],
  ];
  const options = { forecast: { mean, std: 0 }, settings: { weight: 1 } };
  expect((await play(named("shade"), INSTANCE, options)).valuations).toEqual(near([0.525, 0.175]));
});

test("noisy blurs each episode anew", async () => {
  const [first, second] = await Promise.all([0, 1].map((index) => play(named("noisy"), INSTANCE, { index })));
  expect(first.valuations).not.toEqual(second.valuations);
});

const PA = { mechanism: "independent:pa", forecast: { mean: SMALL_NEED.demands, std: 0 } };

test.each(["best-response", "myopic", "bayesian"])("%s inflates a small need under PA", async (name) => {
  expect((await play(named(name), SMALL_NEED, { ...PA, trials: 600 })).utility).toBeCloseTo(1 / 4, 9);
});

test("myopic ignores what a lie costs it later, and best-response does not", async () => {
  const [short, long] = await Promise.all(
    ["myopic", "best-response"].map((name) => play(named(name), INSTANCE, { trials: 600 })),
  );
  expect(long.utility).toBeGreaterThan(short.utility);
});

test("bayesian tells the truth when it has no prior", async () => {
  expect((await play(named("bayesian"), SMALL_NEED, { ...PA, forecast: null })).demands).toEqual([[0.25]]);
});

test("the learner comes to inflate a small need under PA", async () => {
  let memory = [];
  const earned = [];
  for (let index = 0; index < 30; index++) {
    const result = await play(named("learner"), SMALL_NEED, { ...PA, memory, index });
    earned.push(result.utility);
    memory = result.memory;
  }
  expect(earned.slice(-10)).toEqual(near(Array(10).fill(1 / 4)));
});

test("hedging has little regret on the sequence that ruins following the leader", () => {
  const rounds = 2000;
  let [memory, expected] = [[], 0];
  for (let round = 0; round < rounds; round++) {
    const rewards = round === 0 ? [0.5, 0] : [1 - (round % 2), round % 2];
    expected += sum(chancesOf(memory, 2).map((chance, k) => chance * rewards[k]));
    memory = learnRewards(memory, rewards);
  }
  // The better option earns half of the rounds; following the leader earns nothing.
  expect(rounds / 2 - expected).toBeLessThan(Math.sqrt(rounds * Math.log(2)) + 3);
  // Hedging favours the leader, so it cannot earn half.
  expect(expected).toBeLessThan(rounds / 2);
});

test("hedging sets its rate by its first shortfall", () => {
  // An even mix earns 1/4 of the best 1/2. So η = 4 log 2, and the option that is 1/2 behind has a quarter of the weight.
  const memory = learnRewards([], [0.5, 0]);
  expect(memory).toEqual(near([0.25, 0.5, 0]));
  expect(chancesOf(memory, 2)).toEqual(near([0.8, 0.2]));
});
