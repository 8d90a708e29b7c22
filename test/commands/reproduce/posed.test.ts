import { expect, test } from "vitest";
import { onlineExploits } from "../../../dist/arena/exploit.js";
import { gameOf } from "../../../dist/arena/game.js";
import {
  oneShotGain,
  posedProblems,
  testCorrection,
} from "../../../dist/commands/reproduce/one-shot-probes.js";
import { registryOf } from "../../support/jobs.js";

const registry = await registryOf();
const lies = { valuation: [[0.1, 1]], demand: [[0, 0.25]] };
const rules = { seed: 1, lambda: 0, lies, method: "adaptive", trials: 3000 };

function gameOn(mechanism, budget, rounds, forecast = null) {
  const valuations = [[1], [1]];
  const instance = { budget: [budget], valuations, demands: rounds.map((round) => round.map((x) => [x])) };
  return gameOf(
    registry.mechanism(mechanism),
    { index: 0, instance, forecast, expectedValuations: valuations },
    rules,
  );
}

test("an online gain is β times the one-shot gain on the stretched problem", async () => {
  // β = 1/2 turns demands (1/8, 1/2) into (1/4, 1). There PA gives agent 0 3/16, and 1/4 if it asks for 1/2.
  const rounds = [
    [0.125, 0.5],
    [0, 0],
  ];
  const game = await gameOn("sama:pa", 1, rounds, { mean: 1, std: 0 });
  const problems = await posedProblems(game, game.episode.instance);
  expect(problems[0].demands).toEqual([[0.25], [1]]);
  const [online] = await onlineExploits(game, [0]);
  expect(online.gain).toBeCloseTo(1 / 32, 12);
  expect(await oneShotGain(game, problems, 0, online)).toBeCloseTo(1 / 16, 12);
  expect(await oneShotGain(game, problems, 0, { ...online, gain: 0 })).toBeCloseTo(1 / 16, 12);
});

async function correctionOf(one, other) {
  const game = await gameOn("sama:pf", 3, [[2, 2]]);
  const posed = (past) => [
    {
      valuations: [[1], [1]],
      demands: [[2], [2]],
      budget: [3 - past[0] - past[1]],
      past: past.map((a) => [a]),
    },
  ];
  return testCorrection(game, posed(one), posed(other), 0);
}

test("PF lacks the correction property even on one resource", async () => {
  // Agent 0 holds nothing in either past. It ends with 1.5 of 3, or with the 1 that is left if its rival holds 2.
  expect(await correctionOf([0, 0], [0, 2])).toMatchObject({
    pairs: 1,
    failures: 1,
    worst: { gapBefore: 0, gapAfter: expect.closeTo(0.5, 9) },
  });
});

test("a gap that closes is no failure, and equal pasts are no test", async () => {
  expect(await correctionOf([0, 0], [1, 0])).toEqual({ pairs: 1, failures: 0, worst: null });
  expect(await correctionOf([1, 0], [1, 0])).toEqual({ pairs: 0, failures: 0, worst: null });
});
