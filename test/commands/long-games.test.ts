import { lastValueFrom, toArray } from "rxjs";
import { describe, expect, test } from "vitest";
import { fullExploit } from "../../dist/arena/exploit.js";
import { huntUnits } from "../../dist/commands/audit/hunt-units.js";
import { replayDocument } from "../../dist/commands/replay/document.js";
import { audit, defineOneShot } from "../../dist/index.js";
import { replayWitness } from "../../dist/properties/replay.js";
import { strategyProof } from "../../dist/properties/strategy-proof.js";
import { parseWitness } from "../../dist/properties/witness.js";
import { sum, times } from "../../dist/support/arrays.js";
import { textOf } from "../../dist/ui/text/text.js";
import { byAgent, cluster, gamesOf, generated } from "../support/games.js";
import { auditJob, dispatcher, fold, perform, setUp } from "../support/jobs.js";
import { CLUSTER_GAMES, referenceLines, referencePath } from "../support/reference.js";

const audited = async (scenario, options = {}) =>
  (await fold(await auditJob(scenario, { effort: "quick", ...options }))).results;

test.each(CLUSTER_GAMES)(
  "a standard search finds 97% of the best known gains: %s",
  { tags: "search", timeout: 600_000 },
  async (name) => {
    let [found, known] = [0, 0];
    // The benchmark has every episode. Here the longest games have only their first.
    const lines = referenceLines(`${name}.expected.jsonl`).filter(
      ({ episode }) => episode === 0 || !name.endsWith("200"),
    );
    for (const { mechanism, episode, bestKnown } of lines) {
      const game = await (await gamesOf(referencePath(`${name}.json`), mechanism))(episode);
      for (const [agent, best] of bestKnown.entries()) {
        const { gain } = await fullExploit(game, [agent]);
        if (best.proven) expect(gain).toBeLessThan(best.gain + 1e-6);
        found += gain;
        known += best.gain;
      }
    }
    expect(found / known).toBeGreaterThan(0.97);
  },
);

describe.each([3, 30])("over %d rounds, what is truthful is never accused", (rounds) => {
  test.each([
    ["independent:quota", {}],
    ["independent:max-min", {}],
    ["lending", {}],
    ["independent:drf", { resources: 3, utility: "leontief" }],
    ["karma(alpha=0)", { lies: { direction: "over" } }],
  ])("%s %j", { tags: "search" }, async (mechanism, rest) => {
    const scenario = generated(3, rounds, {
      weights: [1, 2, 3],
      demands: { uniform: [0, 1], probability: 0.7 },
      episodes: 4,
      ...rest,
    });
    const [{ verdict, trials }] = await audited(scenario, { mechanisms: [mechanism], hunt: true });
    expect([verdict, trials > 1000]).toEqual(["no-exploit-found", true]);
  });
});

test.each([
  ["fair-share:max-min", 3, 1, 9 / 8],
  ["karma", 3, 1, 28 / 25],
  ["fair-share:max-min", 2, 2, 6 / 5],
  ["fair-share:max-min", 3, 2, 5 / 4],
])(
  "hunts against %s over %d rounds, in groups of %d, reach the proven %d",
  { tags: "search" },
  async (mechanism, rounds, size, proven) => {
    const ratios = [];
    for (const unit of huntUnits(
      await setUp(generated(3, rounds), { mechanisms: [mechanism] }, "standard"),
      size,
    ).slice(0, 4)) {
      const [{ gain, truthful }] = await perform(unit);
      ratios.push(1 + gain / truthful);
    }
    expect(Math.max(...ratios)).toBeCloseTo(proven, 5);
  },
);

test("Karma's figure 4 gives its gain, under a ceiling of all that an agent needs", async () => {
  // A gets 9 of its 24. C gets 6 of its 8, and B gets 9 of its 16.
  const [{ worst, ceiling, witness }] = await audited("karma-figure-4");
  expect(worst.gain).toBeCloseTo(1, 6);
  expect(ceiling).toEqual({ gain: expect.closeTo(15, 9), ratio: expect.closeTo(24 / 9, 9) });
  expect(witness.agent).toBe(0);
});

describe("coalitions", () => {
  // If agent 0 leaves the first round to agent 1, it is level with agent 2 in the second: 0.5 in place of 0.25.
  const PAIR = cluster(1, byAgent([1, 1], [1, 0], [0, 1]), { mechanisms: ["fair-share:max-min"] });

  test("a pair gains where no one agent can, at a member's cost, and its witness replays", async () => {
    expect((await audited(PAIR))[0].verdict).toBe("no-exploit-found");
    const [{ verdict, worst, coalitions, witness }] = await audited(PAIR, { coalition: 2 });
    expect([verdict, worst.ratio]).toEqual(["exploitable", expect.closeTo(6 / 5, 6)]);
    expect(coalitions).toEqual({
      size: 2,
      searched: 3,
      isAll: true,
      gain: expect.closeTo(0.25, 6),
      gainWithoutLoser: 0,
    });
    expect(witness.sentence).toBe(
      "Agent 0 asks for 0 instead of 1 in round 1. Agent 1 tells the truth. Together they get 20% more.",
    );
    const replayed = await replayWitness(
      strategyProof,
      await (await gamesOf(PAIR, witness.mechanism))(),
      parseWitness(witness, String),
    );
    expect(replayed).toMatchObject({ holds: true, coalition: [0, 1], gain: expect.closeTo(0.25, 9) });
    expect(textOf(replayDocument(witness, replayed)).join("\n")).toMatch(
      /agent 0 +1 +0\.5000 +0 \* +0\n +agent 1 +1 +0\.5000 +1 +1\.000/,
    );
  });

  test("a lie by which no member loses is found beside a larger one by which one does", async () => {
    // Each of the pair gets half of both resources. Agent 0 values them at 4 and 2, and agent 1 at 1 each.
    const instances = [
      {
        valuations: [
          [4, 2],
          [1, 1],
        ],
        demands: [
          [
            [1, 1],
            [1, 1],
          ],
        ],
      },
    ];
    const scenario = { version: 1, capacity: 1, instances, mechanisms: ["independent:max-min"] };
    const [{ coalitions }] = await audited(scenario, { coalition: 2, effort: "standard" });
    // Giving agent 0 everything gains 2. With no loser, the most is the 1 that swapping halves gains.
    expect(coalitions.gain).toBeCloseTo(2, 6);
    expect(coalitions.gainWithoutLoser).toBeGreaterThan(0);
    expect(coalitions.gainWithoutLoser).toBeLessThanOrEqual(1 + 1e-9);
  });

  test("one that is larger than the market is refused", () =>
    expect(auditJob(PAIR, { coalition: 4 })).rejects.toThrow("from 1 to 3"));
});

describe("a large episode", () => {
  const crowd = (rows) => cluster(4, byAgent(...rows), { mechanisms: ["fair-share:max-min"] });
  /** Karma's figure 4 at half the size, and then 200 agents that need nothing until it is over. */
  const MANY = crowd(
    [
      [4, 4, 4, 0],
      [4, 0, 4, 0],
      [0, 4, 0, 0],
    ]
      .map((row) => [...row, 0, 0, 0, 0])
      .concat(times(200, () => [0, 0, 0, 0, 0, 0, 0, 0.01])),
  );

  test("has every agent considered, in parts that give what one unit does", { tags: "search" }, async () => {
    const job = await auditJob(MANY, { effort: "quick" });
    const [split] = (await fold(job)).results;
    const [whole] = await audited(MANY, { sample: 203 });
    expect(job.size).toBe(16 + 1);
    expect(split).toEqual(whole);
    expect([split.worst.gain, split.leftOut]).toEqual([expect.closeTo(0.5, 6), []]);
    // The 200 that get all they need are settled by playing the truth.
    expect(split.trials).toBeLessThan(200 + 3 * 1000);
  });

  test("says who a sample left out", async () => {
    const [{ leftOut, agents }] = await audited(MANY, { sample: 2 });
    expect(leftOut).toEqual(["0", "1", "2"].filter((_, agent) => agents[agent].ratio.full.n === 0));
    expect(leftOut.length).toBeGreaterThan(0);
  });

  test("searches the shortest agents beside a forced sample, and keeps them out of its mean", async () => {
    const [unit] = (await auditJob(crowd(times(30, (agent) => [1 + agent])), { effort: "quick" })).units();
    const [played, ...findings] = await perform({ ...unit, searched: 2, countsShort: true });
    const searched = findings.filter(({ kind }) => kind === "full").map(({ agent }) => agent);
    expect(searched.length - played.unsampled.length).toBe(2);
    expect(searched.length + played.leftOut.length).toBe(30);
  });

  test("reports its progress before it ends", { tags: "search" }, async () => {
    const [unit] = (
      await auditJob(generated(8, 200), { effort: "quick", episodes: 1, mechanisms: ["karma"] })
    ).units();
    const entries = (await lastValueFrom(dispatcher.perform(unit).pipe(toArray()))).flat();
    const shares = entries.filter(({ type }) => type === "partial").map(({ share }) => share);
    expect(shares.length).toBeGreaterThan(10);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });
});

test("a long search finds that asking for too much pays", { tags: "search" }, async () => {
  const proportional = defineOneShot("proportional", () => ({ demands, budget: [capacity] }) => {
    const asked = sum(demands.flat());
    return demands.map(([demand]) => [demand * Math.min(capacity / asked, 1)]);
  });
  // Against a demand of 1, asking for 2 raises a half to two thirds, in each of 30 rounds.
  const scenario = cluster(1, byAgent(...times(2, () => times(30, () => 1))), {
    mechanisms: ["even:proportional"],
  });
  expect(
    (await audit(scenario, { plugins: [proportional], effort: "quick" })).results[0].worst.gain,
  ).toBeCloseTo(5, 6);
});

test("very long work is announced, with the flags that shorten it", async () => {
  const notes = async (rounds) => (await setUp(generated(2, rounds), {}, "quick")).settings.notes.join();
  expect([await notes(200), await notes(5000)]).toEqual(["", expect.stringMatching(/--window.*--group/)]);
});
