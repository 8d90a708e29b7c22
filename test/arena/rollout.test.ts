import fc from "fast-check";
import { expect, test } from "vitest";
import { allocate } from "../../dist/arena/game.js";
import { IncrementalChain } from "../../dist/arena/incremental.js";
import { utilitiesOf } from "../../dist/arena/lie-rollouts.js";
import { Truthful } from "../../dist/arena/policies.js";
import { RecordedRollout, Rollout, rollOut } from "../../dist/arena/rollout.js";
import { areAlike } from "../../dist/arena/state.js";
import { truthIn, wholeEpisode } from "../../dist/arena/subgame.js";
import { LieSpace } from "../../dist/search/lie-space.js";
import { LongMoves } from "../../dist/search/long-moves.js";
import { stream } from "../../dist/support/random.js";
import { byAgent, cluster, gamesOf, generated } from "../support/games.js";

const TWO_RESOURCES = {
  resources: 2,
  valuations: { uniform: [0.1, 1] },
  demands: { uniform: [0, 1], probability: 0.6 },
  lies: { about: "both" },
  capacity: undefined,
  budget: 6,
};

const GAMES = [
  ["fair-share(halfLife=2):max-min", {}, [1]],
  ["karma", { weights: [1, 2, 3] }, [0, 2]],
  ["sama:pa", TWO_RESOURCES, [1]],
  ["reserve:pf", TWO_RESOURCES, [0, 1]],
];

test.each(GAMES)("under %s, a saved state holds all that the later rounds depend on", async (name, rest) => {
  const { mechanism, episode } = await (await gamesOf(generated(3, 12, rest), name))();
  const expected = await allocate(mechanism, episode.instance);
  const [first, second] = [0, 1].map(() => new RecordedRollout(mechanism, episode.instance));
  const opening = first.round.save();
  first.end = 5;
  await rollOut(mechanism, [first, second]);
  const saved = first.round.save();
  expect([areAlike(saved, saved.slice()), areAlike(saved, opening)]).toEqual([true, false]);
  // The second has played to the end, so whatever a state leaves out would be wrong in it.
  for (const state of [saved, opening]) {
    second.round.restore(state);
    await rollOut(mechanism, [second]);
  }
  expect(second.allocations).toEqual([...expected, ...expected.slice(5), ...expected]);
});

test("a policy may react to the round, and a liar earns what each of its identities gets", async () => {
  const scenario = cluster(3, byAgent([3, 3], [3, 3], [0.5, 3]));
  const game = await (await gamesOf(scenario, "independent:max-min"))();
  const subgame = wholeEpisode(game, [0, 2]);
  // Each asks for 1 at first, and then for half of what it has had.
  const halving = {
    report(round) {
      for (const i of subgame.liars) round.receive(i, [1], [round.round === 0 ? 1 : round.past[i][0] / 2]);
    },
  };
  const rollout = new Rollout(subgame, [new Truthful(subgame.instance, subgame.liars), halving]);
  await rollOut(game.mechanism, [rollout]);
  expect([rollout.utilityOf(0), rollout.utilityOf(1)]).toEqual([1 + 0.5, 0.5 + 0.5]);
});

/** The chain's test, for a mechanism, the rest of a scenario, and the liars. */
const scoresAsWholePlays = (mechanism, rest, liars) =>
  fc.assert(
    fc.asyncProperty(fc.nat(1000), async (seed) => {
      const game = await (await gamesOf(generated(3, 20, rest), mechanism, { seed }))();
      const subgame = wholeEpisode(game, liars);
      const space = new LieSpace(truthIn(subgame), game.rules.lies, []);
      const chain = new IncrementalChain(subgame);
      const moves = new LongMoves(space, chain, stream(seed));
      await chain.moveTo(space.truth);
      for (let step = 0; step < 40; step++) {
        for (const proposal of chain.proposals) moves.propose(proposal, 0);
        await chain.tryProposals();
        const expected = await utilitiesOf(
          subgame,
          chain.proposals.map(({ point }) => point),
        );
        expect(chain.proposals.map(({ score }) => score)).toEqual(
          expected.map((score) => expect.closeTo(score, 6)),
        );
        chain.accept(chain.proposals[step % 3]);
      }
    }),
    { numRuns: 3 },
  );

test.each(GAMES)(
  "under %s, a proposal that resumes and rejoins scores as a whole play does",
  scoresAsWholePlays,
);

test("so does a batch of proposals under a network", { tags: "search" }, () =>
  scoresAsWholePlays("sama:exs-net", { ...TWO_RESOURCES, agents: 2 }, [0]),
);

test("with no state to carry a lie on, a proposal plays only the rounds that it changes", async () => {
  const game = await (await gamesOf(generated(3, 50), "independent:max-min"))();
  const subgame = wholeEpisode(game, [0]);
  const space = new LieSpace(truthIn(subgame), game.rules.lies, []);
  const chain = new IncrementalChain(subgame);
  await chain.moveTo(space.truth);
  Object.assign(chain.proposals[0], { first: 7, last: 7 }).point[space.demandIndex(7, 0)] = 0;
  await chain.tryProposals();
  expect(chain.work).toBe(50 + 1);
});
