import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import {
  audit,
  defineMechanism,
  defineOneShot,
  defineSequential,
  defineStrategy,
  InputError,
  RunError,
  run,
} from "../../dist/index.js";
import { setUp } from "../support/jobs.js";
import { SCENARIO } from "./support.js";

const half = ({ demands, budget }) => demands.map(([demand]) => [Math.min(demand, budget[0] / 2)]);
const slice = ({ valuations, demands, past }) => ({ valuations, demands, past, budget: [2] });
const forever = () => {
  for (;;);
};

/** Each is sound until episode 1, round 2, and then does `act`. */
const oneShot = (act) =>
  defineOneShot("mine", () => (problem) => (problem.demands[0][0] === 7 ? act(problem) : half(problem)));
const batch = (act) =>
  defineOneShot("mine", () => ({
    solveAll: async (problems) => (problems[0].demands[0][0] === 7 ? act(problems) : problems.map(half)),
  }));
const whole = (act) =>
  defineMechanism("mine", () => (round) => (round.demands[0][0] === 7 ? act(round) : [[1], [1]]));
const wholeBatch = (act) =>
  defineMechanism("mine", () => ({
    playAll: async (rounds) => (rounds[0].demands[0][0] === 7 ? act(rounds) : rounds.map(() => [[1], [1]])),
  }));
const posing = (act) =>
  defineSequential("mine", () => ({
    pose: (round) => (round.demands[0][0] === 7 ? act(round) : slice(round)),
  }));
const settling = (act) =>
  defineSequential("mine", () => ({
    pose: slice,
    settle: (round, answer) => (round.demands[0][0] === 7 ? act(round, answer) : answer),
  }));
const strategy = (act) =>
  defineStrategy("mine", {
    knows: "own",
    play: () => (turn) => (turn.need[0] === 7 ? act(turn) : { demand: turn.need }),
  });

const USES = {
  "one-shot": { mechanisms: ["sama:mine"] },
  mechanism: { mechanisms: ["mine"] },
  sequential: { mechanisms: ["mine:pf"] },
  strategy: { mechanisms: ["even:pf"], strategies: ["mine"] },
};
const play = (plugin, options = {}) =>
  run(SCENARIO, { plugins: [plugin], effort: "none", ...USES[plugin.kind], ...options });
const raise = (error) => () => {
  throw error;
};

describe("a failure names the plug-in, the episode and the round", () => {
  test.each([
    ["throws", oneShot(raise(new TypeError("boom"))), "mine threw TypeError: boom"],
    ["throws what is no error", oneShot(raise({ code: 4 })), "mine threw { code: 4 }"],
    ["returns NaN", oneShot(() => [[0], [Number.NaN]]), "gave agent 1 NaN"],
    ["returns text", oneShot(() => [["1"], [0]]), 'gave agent 0 the text "1"'],
    ["returns less than nothing", oneShot(() => [[-1], [0]]), "gave agent 0 -1"],
    // SAMA would clip this one to the demand of 2, and carry on.
    ["exceeds a demand", oneShot(() => [[0], [2.5]]), "gave agent 1 2.5"],
    ["exceeds the budget", oneShot(() => [[3], [1]]), "handed out 4 of resource 0, with only 3"],
    ["hides an excess by changing the problem", oneShot(({ budget }) => [[++budget[0]], [0]]), "only 3"],
    ["returns nothing", oneShot(() => undefined), "returned undefined, where the arena needs an allocation"],
    ["returns a promise", oneShot(() => Promise.reject(new Error("late"))), "solveAll"],
    ["rejects a batch", batch(raise(new Error("boom"))), "mine threw Error: boom"],
    ["drops part of a batch", batch(() => []), "one allocation for each problem"],
    ["poses NaN", posing((round) => ({ ...slice(round), budget: [Number.NaN] })), "NaN in its budget"],
    ["poses no past", posing((round) => ({ ...slice(round), past: undefined })), '"past" has 2 agents'],
    ["poses more than is left", posing((round) => ({ ...slice(round), budget: [9] })), "with only 4"],
    ["settles on too much", settling(() => [[0], [3]]), "gave agent 1 3"],
    ["keeps a list in memory", settling(({ memory }) => memory.push([1])), "holds only numbers"],
    ["exceeds a demand as a whole mechanism", whole(() => [[0], [3]]), "gave agent 1 3"],
    [
      "keeps a list in a whole mechanism's memory",
      whole(({ memory }) => memory.push([1])),
      "holds only numbers",
    ],
    ["drops part of a batch of rounds", wholeBatch(() => []), "one allocation for each round"],
    [
      "exceeds a demand in a batch of rounds",
      wholeBatch((rounds) => rounds.map(() => [[0], [3]])),
      "gave agent 1 3",
    ],
    ["throws as a strategy", strategy(raise(new Error("boom"))), "mine threw Error: boom"],
    ["reports NaN", strategy(() => ({ demand: [Number.NaN] })), "reported demand [NaN]"],
  ])("when it %s", async (_, plugin, reason) => {
    const error = await play(plugin).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(/mine\S* failed in episode 1, round 2: /);
    expect(error.message).toContain(reason);
  });

  test.each([
    ["loops", oneShot(forever)],
    ["never settles", batch(() => new Promise(() => {}))],
    ["loops as a rule", settling(forever)],
    ["loops as a strategy", strategy(forever)],
    ["never settles as a strategy", strategy(() => new Promise(() => {}))],
  ])("when it %s in the caller's process", { tags: "processes" }, async (_, plugin) => {
    await expect(play(plugin, { timeout: 0.4 })).rejects.toThrow(
      /episode 1, round 2: mine gave no answer within 0.4 s/,
    );
  });

  test.each([
    [defineOneShot("mine", raise(new Error("boom"))), "before round 1: mine threw Error: boom"],
    [defineOneShot("mine", () => [[0]]), "(market) => (problem) => allocation"],
    [defineSequential("mine", () => slice), "before round 1: mine returned [Function: slice]"],
    [defineStrategy("mine", { knows: "own", play: () => ({ demand: [1] }) }), "(view) => (turn) => report"],
    [
      { ...strategy(() => ({ demand: [1] })), learn: raise(new Error("boom")) },
      "round 3: mine threw Error: boom",
    ],
  ])("when it fails between rounds: %#", async (plugin, reason) => {
    const error = await play(plugin).catch((thrown) => thrown);
    expect(error.message).toContain("mine failed in episode 0, ");
    expect(error.message).toContain(reason);
  });
});

test("a mechanism may refuse a market as bad input", async () => {
  await expect(play(defineOneShot("mine", raise(new InputError("Give 3 agents."))))).rejects.toThrow(
    InputError,
  );
});

test("setting a run up starts no plug-in, since only a worker may be brought down by one", async () => {
  let starts = 0;
  const counting = defineOneShot("mine", () => {
    starts++;
    return half;
  });
  await setUp(SCENARIO, { plugins: [counting], mechanisms: ["even:mine"] }, "none");
  expect(starts).toBe(0);
  await play(counting);
  // Each episode is set up once for the work, and once more to see that it repeats.
  expect(starts).toBe(2 * SCENARIO.instances.length);
});

test("a plug-in that scribbles on all it is given changes nothing", async () => {
  const scribble = (given) => {
    for (const value of Object.values(given)) if (Array.isArray(value)) value.fill(-1).push(-1);
  };
  const vandal = (answer) => (given) => {
    const result = structuredClone(answer(given));
    for (const rows of [given.demands, given.past, given.received])
      for (const row of rows ?? []) row.fill(-1);
    scribble({ ...given, memory: 0 });
    return result;
  };
  const total = ({ need, received }) => ({ demand: [need[0] + (received[0]?.[0] ?? 0)] });
  const results = [];
  for (const wrap of [(answer) => answer, vandal]) {
    const plugins = [
      defineOneShot("half", (market) => {
        if (wrap === vandal) scribble(market);
        return wrap(half);
      }),
      defineSequential("slice", () => ({ pose: wrap(slice) })),
      defineStrategy("total", { knows: "own", play: () => wrap(total) }),
    ];
    const options = { plugins, mechanisms: ["slice:half"], strategies: ["total"], effort: "quick" };
    results.push(await run(SCENARIO, options));
  }
  expect(results[1]).toEqual(results[0]);
  // Each agent gets 1 in each round.
  expect(results[0].results[0].nsw.mean).toBe(9);
});

describe("an audit refuses to report gains that come from", () => {
  const search = (plugin) => audit(SCENARIO, { plugins: [plugin], effort: "quick", ...USES[plugin.kind] });
  const shaky = (problem) => half(problem).map(([amount]) => [amount * (0.5 + Math.random() / 2)]);

  test("chance", async () => {
    await expect(search(defineOneShot("mine", () => shaky))).rejects.toThrow(
      "two answers to the same problem",
    );
  });

  test("chance in a batch", async () => {
    const plugin = defineOneShot("mine", () => ({ solveAll: async (problems) => problems.map(shaky) }));
    await expect(search(plugin)).rejects.toThrow("two answers to the same problem");
  });

  test("chance in settling", async () => {
    const settle = (_, answer) => answer.map(([amount]) => [amount * Math.random()]);
    await expect(search(defineSequential("mine", () => ({ pose: slice, settle })))).rejects.toThrow(
      "round.memory",
    );
  });

  test("state that rollouts cannot rewind", async () => {
    const plugin = defineSequential("mine", () => {
      let rounds = 0;
      return { pose: (round) => ({ ...slice(round), budget: [1 + 1 / ++rounds] }) };
    });
    await expect(search(plugin)).rejects.toThrow("round.memory");
  });
});

test("the time that the arena takes over a strategy's simulations is not the strategy's", {
  tags: "processes",
}, async () => {
  const slow = defineOneShot("slow", () => ({ solveAll: (problems) => setTimeout(100, problems.map(half)) }));
  const patient = defineStrategy("patient", {
    knows: "everything",
    async play({ simulate, instance }) {
      const lie = { valuations: [1], demands: [[1], [1], [1]] };
      // Three rounds of 0.1 s, three times over.
      for (let k = 0; k < 3; k++) await simulate(instance, [lie]);
      return ({ need }) => ({ demand: need });
    },
  });
  const options = { plugins: [slow, patient], mechanisms: ["even:slow"], strategies: ["patient"] };
  const { results } = await run(SCENARIO, { ...options, effort: "none", episodes: 1, timeout: 0.5 });
  expect(results[0].nsw.mean).toBe(9);
});
