import { expect, test } from "vitest";
import { allocate } from "../../dist/arena/game.js";
import { sumOverRounds } from "../../dist/support/arrays.js";
import { gamesOf, single } from "../support/games.js";
import { GAMES, referenceLines, referencePath } from "../support/reference.js";

async function allocations(scenario, mechanism, episode = 0) {
  const game = await (await gamesOf(scenario, mechanism))(episode);
  return allocate(game.mechanism, game.episode.instance);
}

test("the paper's Example 2: Independent gives (4, 2), and SAMA (3, 3)", async () => {
  expect(sumOverRounds(await allocations("example-2", "independent:pf"))).toEqual([[4], [2]]);
  expect(sumOverRounds(await allocations("example-2", "sama:pf"))).toEqual([[3], [3]]);
});

test("even does not carry an unused slice over", async () => {
  expect(await allocations("example-2", "even:pf")).toEqual([
    [[2], [0]],
    [[1.5], [1.5]],
  ]);
});

test("SAMA holds back a share for forecast demand, less λ deviations", async () => {
  // future = (1 − 0.5 · √1 · 1) + (1 − 0) = 1.5, so β = 0.4, and the lone agent gets 0.4 of the budget of 2.
  const scenario = single([2], [[1]], [[[1]], [[1]], [[1]]], { forecast: { mean: 1, std: 1 }, lambda: 0.5 });
  expect((await allocations(scenario, "sama:pf"))[0][0][0]).toBeCloseTo(0.8, 12);
});

test.each(GAMES)("truthful allocations match the reference: %s", async (name) => {
  for (const expected of referenceLines(`${name}.expected.jsonl`)) {
    const actual = (
      await allocations(referencePath(`${name}.json`), expected.mechanism, expected.episode)
    ).flat(2);
    const errors = expected.allocations.flat(2).map((amount, cell) => Math.abs(amount - actual[cell]));
    expect(actual).toHaveLength(errors.length);
    // The reference is written to 12 decimals, and the rounds add to the error.
    expect(Math.max(...errors)).toBeLessThan(1e-10);
  }
});
