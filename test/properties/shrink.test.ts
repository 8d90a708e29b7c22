import { describe, expect, test } from "vitest";
import { fullExploit } from "../../dist/arena/exploit.js";
import { gameOf } from "../../dist/arena/game.js";
import { replayWitness } from "../../dist/properties/replay.js";
import { shrinkToWitness } from "../../dist/properties/shrink.js";
import { Shrinker } from "../../dist/properties/shrinker.js";
import { strategyProof } from "../../dist/properties/strategy-proof.js";
import { parseWitness } from "../../dist/properties/witness.js";
import { times } from "../../dist/support/arrays.js";
import { byAgent, cluster, gamesOf } from "../support/games.js";
import { auditJob, fold } from "../support/jobs.js";

describe("the shrinker", () => {
  const isEven = { confirm: async (number) => number % 2 === 0 };

  test("takes the first candidate that passes, and stops when its tries are spent", async () => {
    const shrinker = new Shrinker(10, isEven, 4);
    expect([await shrinker.offer([7, 8, 6]), shrinker.current]).toEqual([true, 8]);
    expect([await shrinker.offer([5, 3, 2]), shrinker.current]).toEqual([false, 8]);
  });

  test("takes the strongest that is also confirmed", async () => {
    const screen = async (numbers) => numbers.map((number) => (number < 8 ? number : undefined));
    const shrinker = new Shrinker(10, { ...isEven, screen }, 10);
    await shrinker.offer([2, 8, 7, 6], "strongest");
    expect(shrinker.current).toBe(6);
  });

  test("removes runs until only the parts that matter are left", async () => {
    const confirm = async (parts) => parts.includes(3) && parts.includes(40);
    const shrinker = new Shrinker([...Array(64).keys()], { confirm }, 30);
    const without = (parts, run) => parts.filter((part) => !run.includes(part));
    await shrinker.removeRuns((parts) => parts, without, [1, 32]);
    expect(shrinker.current).toEqual([3, 40]);
  });
});

// With a capacity of 4, dynamic max-min gives A 2 + 1 + 1.5. If it asks for nothing in round 1, it gets 0 + 2 + 3.
const [A, B, C] = [
  [4, 4, 4],
  [4, 0, 4],
  [0, 4, 0],
];
const LIE = "asks for 0 instead of 4 in round 1, and gets 11% more.";
const MECHANISM = "fair-share:max-min";

describe("a witness", () => {
  const audit = async (rows, options = {}, rest = {}) =>
    fold(
      await auditJob(cluster(4, byAgent(...rows), rest), {
        effort: "quick",
        mechanisms: [MECHANISM],
        ...options,
      }),
    );

  async function replay(witness) {
    const { mechanism, rules } = await (await gamesOf(cluster(4, byAgent(A)), MECHANISM))();
    const saved = parseWitness(JSON.parse(JSON.stringify(witness)), String);
    return replayWitness(strategyProof, await gameOf(mechanism.spec, saved.episode, rules), saved);
  }

  test("drops the agents and the last rounds that make no difference, and keeps its figures and names", async () => {
    const rows = [[0, 0, 0, 4, 4], ...[A, B].map((row) => [...row, 0, 0]), [0, 0, 0, 0, 0], [...C, 0, 0]];
    const rest = { agents: ["late", "A", "B", "idle", "C"], weights: [3, 1, 1, 2, 1] };
    const { claim, results } = await audit(rows, { maxGain: 0.4999 }, rest);
    const [{ worst, witness }] = results;
    expect(witness).toMatchObject({
      sentence: `A ${LIE} Leaving out 2 other agents and 2 later rounds changes none of this.`,
      agent: 0,
      truthful: expect.closeTo(4.5, 12),
      gain: expect.closeTo(0.5, 12),
      names: { agents: ["A", "B", "C"] },
      episode: { instance: { demands: byAgent(A, B, C), budget: [12], weights: [1, 1, 1] } },
    });
    expect([claim.refuted, worst.ratio]).toEqual([true, expect.closeTo(10 / 9, 9)]);
    expect(await replay(witness)).toMatchObject({ holds: true, gain: expect.closeTo(0.5, 12) });
  });

  test("keeps a round without which its ratio would be larger than any in the scenario", async () => {
    // A has the last round to itself, so the same gain is of 8.5.
    const [{ worst, witness }] = (
      await audit([
        [...A, 4],
        [...B, 0],
        [...C, 0],
      ])
    ).results;
    expect(witness.episode.instance.demands).toHaveLength(4);
    expect([worst.ratio, witness.truthful]).toEqual([expect.closeTo(9 / 8.5, 9), expect.closeTo(8.5, 12)]);
  });

  test("of a coalition numbers its members among the agents that are left", async () => {
    const rows = [
      [0, 0],
      [4, 4],
      [4, 0],
      [0, 4],
    ];
    const [{ witness }] = (await audit(rows, { coalition: 2 })).results;
    expect(witness).toMatchObject({ agent: 0, coalition: [0, 1], names: { agents: ["1", "2", "3"] } });
    expect(witness.sentence).toMatch(/^Agent 1 asks for 0 instead of 4 in round 1\. Agent 2 tells the truth/);
    expect(await replay(witness)).toMatchObject({ holds: true, gain: expect.closeTo(1, 9) });
  });

  describe("with a silent first round and an idle agent", () => {
    const rows = [A, B, C, [0, 0, 0]].map((row) => [0, ...row]);
    const names = { agents: ["A", "B", "C", "idle"], resources: ["cpu"] };

    async function shrink(change, ranges) {
      const game = change(
        await (await gamesOf(cluster(4, byAgent(...rows)), MECHANISM, { effort: "quick" }))(),
      );
      const lead = { ...(await fullExploit(game, [0])), episode: game.episode, agent: 0 };
      return shrinkToWitness(strategyProof, game, lead, { names, above: 0, ranges });
    }

    test("keeps the numbers of a scenario's rounds", async () => {
      expect((await shrink((game) => game)).sentence).toMatch(
        /in round 2, .* Leaving out 1 other agent changes/,
      );
    });

    test("drops any round of a hunted instance, and its part of the forecast", async () => {
      const forecast = { mean: byAgent(...rows), std: rows.map((_, agent) => [agent]) };
      const ranges = { valuations: times(4, () => [[1, 1]]), demands: times(4, () => [[0, 4]]) };
      const witness = await shrink((game) => ({ ...game, episode: { ...game.episode, forecast } }), ranges);
      expect(witness.sentence).toBe(`A ${LIE} Leaving out 1 other agent and 1 round changes none of this.`);
      expect(witness.episode.forecast).toEqual({ mean: byAgent(A, B, C), std: [[0], [1], [2]] });
      expect((await replay(witness)).holds).toBe(true);
    });

    test("never sets a user's mechanism up for another market", async () => {
      const witness = await shrink((game) => {
        game.mechanism.spec.isUntrusted = true;
        return game;
      });
      expect(witness.episode.instance.demands).toEqual(byAgent(...rows));
    });
  });
});
