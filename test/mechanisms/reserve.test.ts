import { expect, test } from "vitest";
import { allocate, gameOf } from "../../dist/arena/game.js";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { registryOf } from "../support/jobs.js";

const registry = await registryOf();

async function play(mechanism, { budget, valuations, demands, forecast, expectedValuations, lambda = 0 }) {
  const instance = { budget, valuations, demands };
  const episode = { index: 0, instance, forecast, expectedValuations: expectedValuations ?? valuations };
  const game = await gameOf(registry.mechanism(mechanism), episode, { lambda });
  return allocate(game.mechanism, instance);
}

const near = (numbers) => numbers.map((number) => expect.closeTo(number, 9));
const one = (rounds) => rounds.map((round) => round.map((demand) => [demand]));

test("it keeps a share for an agent that is silent, where SAMA keeps nothing", async () => {
  const demands = one([
    [4, 0],
    [0, 4],
  ]);
  const market = { budget: [4], valuations: [[1], [1]], demands, forecast: { mean: demands, std: 0 } };
  expect((await play("reserve:pf", market)).flat(2)).toEqual(near([2, 0, 0, 2]));
  expect((await play("sama:pf", market)).flat(2)).toEqual(near([4, 0, 0, 0]));
});

test("caution grows with the root of the rounds left now, and never makes a forecast negative", async () => {
  // In round 1 of 5, each later demand counts as 1 − λ·√4·0.5. With λ = 0.5 that is 0.5, so y = (1 + 2, 0 + 2).
  // PF splits 2 as (1, 1), and agent 0 takes 1/3 of its part. With λ = 2 nothing is reserved.
  const demands = one(Array.from({ length: 5 }, () => [1, 0]));
  const market = { budget: [2], valuations: [[1], [1]], demands, forecast: { mean: 1, std: 0.5 } };
  expect((await play("reserve:pf", { ...market, lambda: 0.5 }))[0].flat()).toEqual(near([1 / 3, 0]));
  expect((await play("reserve:pf", { ...market, lambda: 2 }))[0].flat()).toEqual(near([1, 0]));
});

test("an agent not yet heard from has the expected valuations, whatever its own are", async () => {
  const demands = [
    [
      [1, 1],
      [0, 0],
    ],
    [
      [0, 0],
      [1, 1],
    ],
  ];
  const valuations = [
    [1, 1],
    [9, 1],
  ];
  const market = { budget: [1, 1], valuations, demands, forecast: { mean: demands, std: 0 } };
  const [first] = await play("reserve:pf", { ...market, expectedValuations: valuations.with(1, [1, 9]) });
  expect(first.flat()).toEqual(near([1, 0, 0, 0]));
});

test("with a perfect forecast it reaches the hindsight allocation", async () => {
  // Total demands are (1, 6, 7), so water-filling 9 gives (1, 4, 4).
  const demands = one([
    [0, 5, 1],
    [1, 0, 2],
    [0, 1, 4],
  ]);
  const valuations = [[1], [2], [3]];
  const rounds = await play("reserve:pf", {
    budget: [9],
    valuations,
    demands,
    forecast: { mean: demands, std: 0 },
  });
  const totals = valuations.map((_, agent) => rounds.reduce((total, round) => total + round[agent][0], 0));
  expect(totals).toEqual(near([1, 4, 4]));
});

test("with no forecast it is SAMA", async () => {
  const scenario = await loadScenario("paper-10x3");
  for (const index of [0, 1, 2]) {
    const market = { ...episodeOf(scenario, index).instance, forecast: null };
    expect((await play("reserve:pf", market)).flat(2)).toEqual(near((await play("sama:pf", market)).flat(2)));
  }
});
