// A claim that the source knows nothing of, driven through the hunt, the shrinker and the replay.

import { expect, test } from "vitest";
import { ratioOf } from "../../dist/arena/exploit.js";
import { gameOf } from "../../dist/arena/game.js";
import { hunt } from "../../dist/properties/hunt.js";
import { findViolation } from "../../dist/properties/property.js";
import { replayWitness } from "../../dist/properties/replay.js";
import { shrinkToWitness } from "../../dist/properties/shrink.js";
import { parseWitness } from "../../dist/properties/witness.js";
import { times } from "../../dist/support/arrays.js";
import { byAgent, cluster, gamesOf } from "../support/games.js";
import { registryOf } from "../support/jobs.js";
import { envyFree } from "./envy-free.js";

const registry = await registryOf();
const gameIn = async (demands, mechanism) =>
  (await gamesOf(cluster(1, demands), mechanism, { effort: "quick" }))();
const rangesFor = (agents) => ({
  valuations: times(agents, () => [[1, 1]]),
  demands: times(agents, () => [[0.1, 1]]),
});

async function replayUnder(mechanism, witness, rules) {
  const saved = parseWitness(JSON.parse(JSON.stringify(witness)), String);
  return replayWitness(envyFree, await gameOf(registry.mechanism(mechanism), saved.episode, rules), saved);
}

// PA gives each of two agents its PF bundle, times the share of its lone utility that the other is left with. With demands
// of x ≤ 1/2 and y ≥ 1 − x, the first gets x(1 − x) / y and the second 1 − x, so the first envies by y / (1 − x). With both
// above 1/2 they get 1 / 4y and 1 / 4x, a ratio of y / x. Both peak at 2, where x = 1/2 and y = 1.
test("envy under PA is hunted to its worst ratio of 2, and shrunk to a witness that replays", async () => {
  const ranges = rangesFor(2);
  const { hunted, finding } = await hunt(
    envyFree,
    await gameIn(byAgent([0.23], [0.41]), "independent:pa"),
    [0],
    ranges,
  );
  expect(ratioOf(finding)).toBeGreaterThan(1.99);
  expect(ratioOf(finding)).toBeLessThanOrEqual(2);

  const lead = { ...finding, episode: hunted.episode, agent: 0 };
  const names = { agents: ["ann", "bob"], resources: ["cpu"] };
  const witness = await shrinkToWitness(envyFree, hunted, lead, { names, above: 0, ranges });
  expect(witness.episode.instance.demands).toEqual(byAgent([0.5], [1]));
  expect(witness.sentence).toBe("ann has 0.25, and would have 0.5 with another's bundles.");
  expect(await replayUnder("independent:pa", witness, hunted.rules)).toMatchObject({
    holds: true,
    gain: 0.25,
  });
  expect(await replayUnder("independent:max-min", witness, hunted.rules)).toMatchObject({
    holds: false,
    gain: 0,
  });
});

test("a hunt finds no envy under max-min, where whoever has more than an agent leaves it wanting nothing", async () => {
  const game = await gameIn(byAgent([0.2, 0.9], [0.7, 0.3], [1, 1]), "independent:max-min");
  expect((await hunt(envyFree, game, [0], rangesFor(3))).finding.gain).toBe(0);
});

test("in a given episode the violation is exact, and its witness drops what plays no part", async () => {
  const game = await gameIn(byAgent([0, 1], [0.25, 0], [1, 0]), "independent:pa");
  const finding = await findViolation(envyFree, game, [1]);
  // It gets 3/16, and the other's 3/4 would cover its whole need of 1/4.
  expect(finding).toMatchObject({ truthful: expect.closeTo(3 / 16, 12), gain: expect.closeTo(1 / 16, 12) });
  const names = { agents: ["late", "small", "large"], resources: ["cpu"] };
  const lead = { ...finding, episode: game.episode, agent: 1 };
  const witness = await shrinkToWitness(envyFree, game, lead, { names, above: 0 });
  expect(witness).toMatchObject({
    agent: 0,
    names: { agents: ["small", "large"] },
    episode: { instance: { demands: byAgent([0.25], [1]) } },
  });
  expect((await replayUnder("independent:pa", witness, game.rules)).holds).toBe(true);
});
