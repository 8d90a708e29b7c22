import { describe, expect, test } from "vitest";
import { caseOf, confirm } from "../../dist/arena/confirm.js";
import { fullExploit, onlineExploits, ratioOf } from "../../dist/arena/exploit.js";
import { allocate } from "../../dist/arena/game.js";
import { wholeEpisode } from "../../dist/arena/subgame.js";
import { huntUnits } from "../../dist/commands/audit/hunt-units.js";
import { assertMaxGain, audit, defineOneShot, ExploitFound, InputError } from "../../dist/index.js";
import { withLie } from "../../dist/market/market.js";
import { utilities } from "../../dist/market/utility.js";
import { gamesOf, IN_PROCESS, PA_TRAP, single } from "../support/games.js";
import { perform, setUp } from "../support/jobs.js";
import { referenceLines, referencePath } from "../support/reference.js";

const ONES = [
  [
    [1, 1],
    [1, 1],
  ],
];
const SHADING = single(
  [1, 1],
  [
    [0.5, 0.5],
    [0.25, 0.75],
  ],
  ONES,
);

describe("the search", () => {
  test("finds the cliff beside a rival's ratio, where utility tends to 2/3", async () => {
    const { truthful, gain } = await fullExploit(await (await gamesOf(SHADING, "independent:pf"))(), [0]);
    expect(truthful).toBeCloseTo(0.5, 12);
    expect(gain).toBeCloseTo(1 / 6, 4);
  });

  test.each(["games-2x2-dense", "games-2x2-sparse"])(
    "finds nearly all of the best known gains against sama:pf: %s",
    { tags: "search" },
    async (name) => {
      const games = await gamesOf(referencePath(`${name}.json`), "sama:pf");
      let [found, known] = [0, 0];
      for (const { episode, bestKnown } of referenceLines(`${name}.expected.jsonl`).filter(
        ({ mechanism }) => mechanism === "sama:pf",
      )) {
        const game = await games(episode);
        const { instance } = game.episode;
        for (const [agent, best] of bestKnown.entries()) {
          const { truthful, gain, lie } = await fullExploit(game, [agent]);
          const replayed = utilities(
            instance,
            await allocate(game.mechanism, withLie(instance, [agent], lie)),
          );
          expect(replayed[agent] - truthful).toBeCloseTo(gain, 12);
          expect(lie.valuations.every((value) => value >= 0.1 && value <= 1)).toBe(true);
          expect(lie.demands.flat().every((amount) => amount >= 0 && amount <= 1)).toBe(true);
          found += gain;
          known += best.gain;
        }
      }
      expect(found / known).toBeGreaterThan(0.99);
    },
  );

  test("the local grid moves one number by at most 0.2, and so misses part of the gain", async () => {
    const games = await gamesOf({ ...PA_TRAP, lies: { demand: [0, 1] } }, "independent:pa", {
      search: "grid",
    });
    const { gain, lie } = await fullExploit(await games(), [0]);
    // It gets 0.45 · (1 − 0.45) = 0.2475.
    expect([lie.demands[0][0], gain]).toEqual([expect.closeTo(0.45, 12), expect.closeTo(0.06, 12)]);
  });

  test("an online lie is of one round, and cannot take back valuations that were reported", async () => {
    const scenario = single(
      [2, 2],
      [
        [0.5, 0.5],
        [0.25, 0.75],
      ],
      [
        [
          [1, 1],
          [0, 0],
        ],
        ...ONES,
      ],
    );
    const game = await (await gamesOf(scenario, "even:pf"))();
    const [online] = await onlineExploits(game, [0]);
    expect(online.lie.valuations).toEqual([0.5, 0.5]);
    expect(online.gain).toBeLessThan((await fullExploit(game, [0])).gain);
  });
});

describe.each([1e-6, 1, 1e9])("what is truthful by proof is never accused, at a scale of %d", (scale) => {
  test.each([
    ["even:max-min", { agents: 3, resources: 2, rounds: 3, budget: 2 * scale }, [0.1, 1], 0.8],
    ["independent:pf", { agents: 4, resources: 1, rounds: 1, budget: scale }, [0.1, 1], 0.8],
    ["independent:pa", { agents: 3, resources: 3, rounds: 1, budget: scale }, [1, 3], 1],
  ])("%s", { tags: scale === 1 ? [] : "search" }, async (mechanism, shape, demands, probability) => {
    const scenario = {
      version: 1,
      ...shape,
      valuations: { uniform: [0.1, 1] },
      demands: { uniform: demands.map((end) => end * scale), probability },
    };
    const games = await gamesOf(scenario, mechanism, { effort: "quick", seed: Math.log10(scale) });
    for (let episode = 0; episode < 40; episode++) {
      expect((await fullExploit(await games(episode), [episode % shape.agents])).gain).toBe(0);
    }
  });
});

describe("confirmation", () => {
  test("a gain that rests on how an exact tie is broken is refused, and one clear of the tie is not", async () => {
    const game = await (await gamesOf(SHADING, "independent:pf"))();
    const gainOf = async (lie) => (await confirm(caseOf(wholeEpisode(game, [0]), lie))).gain;
    // The two sides of the tie give 2/3 and 1/3.
    expect(await gainOf({ valuations: [0.25 + 1e-10, 0.75], demands: [[1, 1]] })).toBe(0);
    expect(await gainOf({ valuations: [0.26, 0.74], demands: [[1, 1]] })).toBeCloseTo(49 / 74 - 0.5, 12);
  });

  const tied = (demands, lies) =>
    single(
      demands.length / 2,
      [
        [1, 1],
        [1, 1],
      ],
      demands,
      { lies: { valuation: [1, 1], demand: lies } },
    );
  const SMALL = [
    [0.17, 0.13],
    [0.21, 0.45],
  ];

  test("an online gain that rests on a tie is refused in a later round, as it is in the first", async () => {
    for (const demands of [
      [SMALL, ...ONES],
      [...ONES, SMALL],
    ]) {
      const game = await (await gamesOf(tied(demands, [1, 1]), "even:pa", { effort: "quick" }))();
      expect((await onlineExploits(game, [0, 1])).map(({ gain }) => gain)).toEqual([0, 0]);
    }
  });

  test.each([1, 2, 3, 4, 7])(
    "when the best lie rests on a tie, a milder one is still found: seed %d",
    async (seed) => {
      const scenario = tied(
        [
          [
            [0.7, 0.5],
            [0.5, 0.7],
          ],
          SMALL,
          [
            [0.67, 0.29],
            [0.33, 0.9],
          ],
        ],
        [0, 1],
      );
      const game = await (await gamesOf(scenario, "even:pa", { effort: "quick", seed }))();
      expect((await fullExploit(game, [0])).gain).toBeGreaterThan(0);
    },
  );

  test("rounding noise in a mechanism is no exploit, unless it is past the mechanism's tolerance", async () => {
    const verdict = async (size) => {
      const noisy = defineOneShot(
        "noisy",
        () =>
          ({ demands, budget }) =>
            demands.map(([x]) => [Math.min(x, (budget[0] / 2) * (1 - (size * (1 + Math.sin(99 * x))) / 2))]),
      );
      const options = { plugins: [noisy], mechanisms: ["even:noisy"], effort: "quick" };
      return (await audit(single([1], [[1], [1]], [[[1], [1]]]), options)).results[0].verdict;
    };
    expect([await verdict(1e-10), await verdict(1e-4)]).toEqual(["no-exploit-found", "exploitable"]);
  });

  test("outbidding a rival with the same valuation is a real exploit", async () => {
    const auction = defineOneShot(
      "auction",
      () =>
        ({ valuations: [[a], [b]], demands, budget }) =>
          [a - b, b - a].map((lead, i) => [Math.min(demands[i][0], (budget[0] * (1 + Math.sign(lead))) / 2)]),
    );
    const options = { plugins: [auction], mechanisms: ["even:auction"], effort: "quick" };
    expect((await audit(single([1], [[1], [1]], [[[1], [1]]]), options)).results[0].worst).toEqual({
      gain: 0.5,
      ratio: 2,
    });
  });
});

describe("audit", () => {
  test("PA's witness has one changed number, and the figures are those worked out by hand", async () => {
    const [result] = (await audit(PA_TRAP, { ...IN_PROCESS })).results;
    expect(result.witness).toMatchObject({
      sentence: "Agent 0 asks for 0.5 instead of 0.25 in round 1, and gets 33% more.",
      lie: { valuations: [1], demands: [[0.5]] },
      gain: expect.closeTo(0.0625, 12),
    });
    expect(result.worst).toEqual({ gain: expect.closeTo(0.0625, 9), ratio: expect.closeTo(4 / 3, 9) });
    expect([result.paysOff.mean, result.valuationsAlone.mean]).toEqual([0.5, 0]);
    expect(result.demandsAlone.mean).toBeCloseTo(0.0625 / 2, 7);
    // Agent 1 falls from 0.75 to 0.5, and that loss is averaged over the two agents searched.
    expect(result.costToOthers.mean).toBeCloseTo(0.125, 9);
    expect(result.witness.costToOthers).toBeCloseTo(0.25, 12);
  });

  test.each([
    [undefined, {}],
    [0, { sample: 0 }],
    [0, { search: "none" }],
  ])("the assertion cannot pass without a search or a bound: %j, %j", async (bound, options) => {
    await expect(assertMaxGain(PA_TRAP, bound, options)).rejects.toThrow(InputError);
  });

  test("the assertion rejects with the witness in its message, and only past the bound", async () => {
    const options = { effort: "quick", ...IN_PROCESS };
    const failure = await assertMaxGain(PA_TRAP, 0.06, options).catch((error) => error);
    expect(failure).toBeInstanceOf(ExploitFound);
    expect(JSON.parse(failure.message.split("\n").at(-1))).toEqual(failure.witness);
    expect((await assertMaxGain(PA_TRAP, 0.07, options)).claim).toEqual({ maxGain: 0.07, refuted: false });
  });

  test.each([
    ["independent:pf", { resources: 2, rounds: 1, budget: 1 }, 1.495],
    ["independent:pa", { resources: 1, rounds: 1, budget: 1 }, 4 / 3],
    ["sama:pf", { resources: 2, rounds: 5, budget: 2.5 }, 1.46],
  ])(
    "a hunt reaches the largest known ratio for %s, within the ranges",
    { tags: "search" },
    async (mechanism, shape, known) => {
      const setup = await setUp("paper-2x2-dense", { ...shape, mechanisms: [mechanism] }, "standard");
      const [found] = await perform(huntUnits(setup)[0]);
      expect(ratioOf(found)).toBeGreaterThan(known - 0.005);
      const { valuations, demands } = found.episode.instance;
      expect([valuations, demands].flat(3).every((value) => value >= 0.1 && value <= 1)).toBe(true);
    },
  );
});
