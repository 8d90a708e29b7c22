import { describe, expect, test } from "vitest";
import { builtInStrategies } from "../../dist/agents/built-in.js";
import { defineStrategy } from "../../dist/agents/define.js";
import { mean, times } from "../../dist/support/arrays.js";
import { INSTANCE, named, play } from "./support.js";

const ones = [
  [1, 1],
  [1, 1],
];
const distribution = {
  rounds: 5,
  budget: [2, 2],
  valuations: { uniform: [0.1, 1], scale: ones },
  demands: { uniform: [0.1, 1], probability: 1, scale: ones },
};

/** The instance with all changed that agent 0 has not yet seen when it reports in `round`. */
const hiddenFrom = (round) => ({
  budget: INSTANCE.budget,
  valuations: round === 0 ? INSTANCE.valuations.with(1, [0.9, 0.15]) : INSTANCE.valuations,
  demands: INSTANCE.demands.map(([own, rival], t) => [
    t > round ? [0.9, 0.1] : own,
    t >= round ? [0.05, 0.1] : rival,
  ]),
});

/** Whether hidden data changes what a strategy has reported by some round. */
async function peeks(strategy) {
  for (const options of [{ distribution }, {}]) {
    const usual = await play(strategy, INSTANCE, options);
    for (const round of [0, 2]) {
      const said = ({ valuations, demands }) => JSON.stringify([valuations, demands.slice(0, round + 1)]);
      if (said(await play(strategy, hiddenFrom(round), options)) !== said(usual)) return true;
    }
  }
  return false;
}

describe.each(builtInStrategies)("$name", (strategy) => {
  test("repeats itself, stays within the bounds and leaves the instance alone", async () => {
    const first = await play(strategy, INSTANCE, { distribution });
    expect(await play(strategy, INSTANCE, { distribution })).toEqual(first);
    expect(first.played).toEqual(INSTANCE);
    expect([first.valuations.length, first.demands.flat().length]).toEqual([2, 5 * 2]);
    expect(first.valuations.every((value) => value >= 0.1 && value <= 1)).toBe(true);
    expect(first.demands.flat().every((amount) => amount >= 0 && amount <= 1)).toBe(true);
  });

  test("uses hidden data only if it declares that it knows everything", async () => {
    expect(await peeks(strategy)).toBe(strategy.knows === "everything");
  });

  test.each([
    ["no budget", { ...INSTANCE, budget: [0, 0] }],
    ["no values", { ...INSTANCE, valuations: INSTANCE.valuations.with(0, [0, 0]) }],
    ["no needs", { ...INSTANCE, demands: INSTANCE.demands.map((round) => round.with(0, [0, 0])) }],
  ])("earns nothing, and does not fail, with %s", async (_, instance) => {
    expect((await play(strategy, instance)).utility).toBe(0);
  });

  test("plays alone, with one round, one resource and no forecast", async () => {
    const alone = { budget: [1], valuations: [[1]], demands: [[[0.5]]] };
    const { utility, demands } = await play(strategy, alone, { forecast: null });
    // Alone, it gets what it asks for. Lie-low halves its first request, and two others draw theirs at random.
    const drawn = Math.min(demands[0][0], 0.5);
    const expected = { "lie-low": 0.25, noisy: drawn, learner: drawn }[strategy.name] ?? 0.5;
    expect(utility).toBeCloseTo(expected, 12);
    expect(utility).toBeGreaterThan(0);
  });

  test("states limits for each setting, and plays at the lowest", async () => {
    const limits = Object.entries(strategy.limits ?? {});
    expect(limits.map(([key]) => key)).toEqual(Object.keys(strategy.settings));
    const settings = Object.fromEntries(limits.map(([key, [low]]) => [key, low]));
    const { utility, valuations, demands } = await play(strategy, INSTANCE, { settings });
    // A factor of 0 asks for nothing, and the other fixed rules are then the truth.
    if (["greedy", "lie-low"].includes(strategy.name)) expect(utility).toBe(0);
    else if (strategy.knows === "own" || strategy.name === "shade")
      expect([valuations, demands]).toEqual([INSTANCE.valuations[0], INSTANCE.demands.map(([own]) => own)]);
    else expect(utility).toBeGreaterThan(0);
  });
});

describe("the arena", () => {
  const truthfully = ({ need }) => ({ demand: need });
  async function seen(knows, instance = INSTANCE, options = {}) {
    const handed = {};
    const spy = defineStrategy("spy", {
      knows,
      play(view) {
        handed.view = view;
        return truthfully;
      },
      learn(_, lesson) {
        handed.lesson = lesson;
        return [];
      },
    });
    await play(spy, instance, options);
    return handed;
  }

  test("hands over no more than was declared", async () => {
    const secrets = ["forecast", "draw", "simulate", "replay", "instance", "bestLie", "bestReport"];
    const told = async (knows) => {
      const { view, lesson } = await seen(knows);
      return secrets.filter((key) => key in view || key in lesson);
    };
    expect(await told("own")).toEqual([]);
    expect(await told("prior")).toEqual(secrets.slice(0, 4));
    expect(await told("everything")).toEqual(secrets);
  });

  test("draws instances that owe nothing to the real one but the agent's valuations", async () => {
    for (const options of [{ distribution }, {}]) {
      const drawn = (await seen("prior", INSTANCE, options)).view.draw();
      expect((await seen("prior", hiddenFrom(0), options)).view.draw()).toEqual(drawn);
      expect(drawn.valuations[0]).toEqual(INSTANCE.valuations[0]);
    }
  });

  test("without a generator, draws demands with the forecast's mean and deviation", async () => {
    const { view } = await seen("prior", INSTANCE, { forecast: { mean: 2, std: 1 } });
    const demands = times(500, view.draw).flatMap((instance) => instance.demands.flat(2));
    expect(mean(demands)).toBeCloseTo(2, 1);
    expect(Math.sqrt(mean(demands.map((amount) => (amount - 2) ** 2)))).toBeCloseTo(1, 1);
    expect((await seen("prior", INSTANCE, { forecast: null })).view.draw).toBeNull();
  });

  test("clips a simulated lie as it would a real one", async () => {
    const { view, lesson } = await seen("prior");
    const wild = { valuations: [50, 0.4], demands: times(5, () => [9, 0.5]) };
    const liar = defineStrategy("liar", {
      knows: "own",
      play: () => () => ({ valuations: wild.valuations, demand: wild.demands[0] }),
    });
    const { utility } = await play(liar, INSTANCE);
    expect((await view.simulate(INSTANCE, [wild]))[0]).toBeCloseTo(utility, 12);
    expect((await lesson.replay([wild]))[0]).toBeCloseTo(utility, 12);
  });

  test("is not changed by a strategy that scribbles on its view", async () => {
    const vandal = defineStrategy("vandal", {
      knows: "everything",
      play({ budget, valuations, forecast, expectedValuations, instance }) {
        const tables = [...forecast.mean, ...instance.demands, instance.valuations, expectedValuations];
        for (const row of [budget, valuations, instance.budget, ...tables.flat()]) row.fill(0);
        return truthfully;
      },
    });
    expect(await play(vandal, INSTANCE)).toEqual(await play(named("truthful"), INSTANCE));
  });

  test("refuses a memory that a log could not hold", async () => {
    const muddled = defineStrategy("muddled", {
      knows: "own",
      play: () => truthfully,
      learn: () => [Number.NaN],
    });
    await expect(play(muddled, INSTANCE)).rejects.toThrow(/muddled failed in episode 0, round 5: it learnt/);
  });
});
