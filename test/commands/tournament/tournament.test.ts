import { readFileSync, writeFileSync } from "node:fs";
import { lastValueFrom, toArray } from "rxjs";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { defineStrategy } from "../../../dist/agents/define.js";
import { tournamentBoard } from "../../../dist/commands/tournament/board.js";
import { tournamentDocument } from "../../../dist/commands/tournament/document.js";
import { gainsOverTruth, points } from "../../../dist/commands/tournament/sentences.js";
import { observeRun, observeTournament, run, tournament } from "../../../dist/library.js";
import { times } from "../../../dist/support/arrays.js";
import { textOf } from "../../../dist/ui/text/text.js";
import { SMALL_NEED } from "../../agents/support.js";
import { cli, scratch } from "../../support/cli.js";
import { linesOf, watch } from "../../support/dashboard.js";
import { tournamentJob } from "../../support/jobs.js";

/** Asks for one more hundredth for each episode that it remembers. As an object, it also keeps the work in this process. */
const counter = defineStrategy("counter", {
  knows: "own",
  settings: { season: 3 },
  play:
    ({ memory }) =>
    () => ({ demand: [(memory.length + 1) / 100] }),
  learn: ({ memory }) => [...memory, 0],
});
const plugins = [counter];

const listed = (instances, more = {}) => ({
  version: 1,
  instances,
  lies: { demand: [0, 1] },
  mechanisms: ["independent:pf"],
  ...more,
});
/** One round, with a budget of 1 for a resource that all value alike. */
const needing = (...needs) => ({
  budget: [1],
  valuations: needs.map(() => [1]),
  demands: [needs.map((need) => [need])],
});
const near = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 9)));
const eventsOf = async (events, type) =>
  (await lastValueFrom(events.pipe(toArray()))).filter((event) => event.type === type);

describe("on the paper's 2x2 market", async () => {
  const options = { mechanisms: ["sama:pf", "even:max-min"], episodes: 10, plugins };
  const strategies =
    "greedy max-demand front-load lie-low phantom noisy shade bayesian learner myopic best-response".split(
      " ",
    );
  const summary = await tournament("paper-2x2-dense", { ...options, strategies });
  const { settings } = await tournamentJob("paper-2x2-dense", { ...options, strategies });
  const [sama, even] = summary.results;

  test("no strategy gains against even:max-min, whatever the rivals play", () => {
    expect(even.ranking[0]).toMatchObject({ strategy: "truthful", rank: 1 });
    expect(even.truthfulRegret.mean).toBe(0);
    // Truthful joins the eleven that are named.
    expect(even.payoffs.map((row) => row.length)).toEqual(times(12, () => 12));
    for (const row of even.payoffs) expect(row.every((gain, k) => gain <= even.payoffs[0][k])).toBe(true);
    expect(even.equilibria[0].nsw.mean).toBeCloseTo(even.nsw.mean, 12);
  });

  test("best-response leads against sama:pf, and the Bayesian searcher's gain has an interval", () => {
    expect(sama.ranking[0].strategy).toBe("best-response");
    expect(sama.ranking[0].gain.ci95[0]).toBeGreaterThan(0);
    const { mean, ci95, n } = sama.ranking.find(({ strategy }) => strategy === "bayesian").gain;
    expect([ci95[0] < mean, mean < ci95[1], n]).toEqual([true, true, 10]);
  });

  test("truthful welfare, and best-response's gain, are those that run measures", async () => {
    const [measured] = (await run("paper-2x2-dense", { ...options, mechanisms: ["sama:pf"] })).results;
    expect([sama.nsw, sama.geometricMean, sama.efficiency]).toEqual([
      measured.nsw,
      measured.geometricMean,
      measured.efficiency,
    ]);
    expect(sama.ranking[0].gain.mean).toBeCloseTo(measured.exploitability.full.mean, 9);
  });

  test("the table fits 80 columns", () => {
    const lines = textOf(tournamentDocument(settings, summary, []));
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(80);
    expect(lines).toContainEqual(expect.stringMatching(/^ +1= +truthful +0 /));
  });

  test.each([
    [80, 24],
    [160, 50],
  ])("the dashboard shows every strategy's row of the map at %d by %d", (width, height) => {
    const job = { command: "tournament", settings, size: 1, summary: () => summary };
    const lines = linesOf(watch(tournamentBoard, job), width, height);
    for (const name of ["truthful", ...strategies])
      expect(lines).toContainEqual(expect.stringMatching(` ${name} .*( *[+-]\\.?\\d+| +0){12} +│`));
  });

  test("a map counts from the truthful reply to the same rivals", () => {
    const [lieLow, greedy] = ["lie-low", "greedy"].map((name) => summary.strategies.indexOf(name));
    const [truth, lie] = [0, greedy].map((own) => sama.payoffs[own][lieLow]);
    expect(truth).not.toBe(0);
    const gains = gainsOverTruth(sama);
    expect(gains[0]).toEqual(times(12, () => 0));
    expect(gains[greedy][lieLow]).toBe(lie - truth);
    expect(
      textOf(tournamentDocument(settings, summary, [])).filter((line) =>
        /^[a-z] truthful( +0){12}$/.test(line),
      ),
    ).toHaveLength(2);
    const cells = [0.24, -0.006, 0.0002, 0].map((gain) => points(gain, { truthfulUtility: 2 }));
    expect(cells).toEqual(["+12", "-.3", "+.0", "0"]);
  });
});

test("the table, the equilibrium and the standings follow from PA's definition", async () => {
  // Truth gives (3/16, 3/4). If the small agent asks for 1, each is given 1/2 × 1/2. The large one cannot ask for more.
  const scenario = listed([SMALL_NEED], { mechanisms: ["independent:pa", "independent:pf"] });
  const { results, standings } = await tournament(scenario, { strategies: ["max-demand"], plugins });
  const [small, large] = [1 / 4 - 3 / 16, 1 / 4 - 3 / 4];
  expect(results[0].payoffs).toEqual(
    near([
      [0, large / 2],
      [small / 2, (small + large) / 2],
    ]),
  );
  expect(results[0].equilibria).toMatchObject([{ shares: [0, 1], regret: { mean: 0 } }]);
  expect(standings.map(({ mechanism, rank }) => [mechanism, rank])).toEqual([
    ["independent:pf", 1],
    ["independent:pa", 2],
  ]);
  expect(standings.map(({ nsw, truthfulNsw }) => [nsw.mean, truthfulNsw.mean])).toEqual(
    near([
      [3 / 16, 3 / 16],
      [1 / 16, 9 / 64],
    ]),
  );
});

describe("a crowd", () => {
  test("plays the column's strategy while one agent plays the row's", async () => {
    // Four need 0.1 and one needs 1, so truth gives it 0.6. If the four ask for 1, it gets 0.2.
    const scenario = listed([needing(0.1, 0.1, 1, 0.1, 0.1)]);
    const [{ payoffs }] = (await tournament(scenario, { strategies: ["max-demand"], plugins })).results;
    expect(payoffs).toEqual(
      near([
        [0, -0.4 / 5],
        [0, -0.4 / 5],
      ]),
    );
  });

  test("gives every seat a turn among liars", async () => {
    const scenario = listed(times(3, () => needing(0.1, 0.2, 0.3, 0.4, 0.5, 0.6)));
    const tables = await eventsOf(observeTournament(scenario, { strategies: ["greedy"], plugins }), "table");
    expect(tables.flatMap(({ seats }) => seats.slice(0, 2)).sort()).toEqual([0, 1, 2, 3, 4, 5]);
  });
});

describe("a learner's memory", () => {
  const scenario = listed(
    times(7, () => needing(0.5, 0.5)),
    { strategies: ["counter"] },
  );
  const asked = [1, 2, 3, 1, 2, 3, 1].map((hundredths) => hundredths / 100);

  test("lasts for one season of a run", async () => {
    const rounds = await eventsOf(observeRun(scenario, { effort: "none", plugins }), "round");
    expect(rounds.map(({ demands }) => demands[0][0])).toEqual(asked);
  });

  test("lasts for one season of a tournament", async () => {
    const tables = await eventsOf(observeTournament(scenario, { strategies: ["counter"], plugins }), "table");
    const earned = tables.sort((a, b) => a.episode - b.episode).map(({ gains }) => 0.5 + gains[1][0]);
    expect([earned]).toEqual(near([asked]));
  });

  test("comes back from the log when a tournament is resumed", async () => {
    const options = { strategies: ["counter"], plugins, log: scratch("log.jsonl") };
    const whole = await tournament(scenario, options);
    const lines = readFileSync(options.log, "utf8").split("\n");
    writeFileSync(options.log, lines.slice(0, lines.length / 2).join("\n"));
    expect(await tournament(scenario, { ...options, resume: true })).toEqual(whole);
  });

  test.each(["tournament", "run"])(
    "does not let --jobs change the result of %s",
    { tags: "processes" },
    async (command) => {
      const drawn = {
        agents: 2,
        resources: 2,
        rounds: 3,
        budget: 1,
        valuations: { uniform: [0.1, 1] },
        demands: { uniform: [0.1, 1] },
      };
      const learning = { version: 1, ...drawn, strategies: [{ name: "learner", season: 4 }], episodes: 10 };
      const flags = [scratch("s.json", JSON.stringify(learning)), "--json", "--effort", "none"];
      if (command === "tournament") flags.push("--strategy", "learner");
      const [one, two] = await Promise.all([1, 2].map((jobs) => cli(command, ...flags, "--jobs", jobs)));
      expect([one.status, JSON.parse(one.stdout).results.length]).toEqual([0, 2]);
      expect(two.stdout).toBe(one.stdout);
    },
  );
});

describe("entering", () => {
  const entered = async (strategies, options = {}) =>
    (await tournamentJob(listed([SMALL_NEED], { strategies }), options)).settings;

  test("every known strategy enters, with the scenario's settings", async () => {
    const { strategies, notes } = await entered([{ name: "greedy", factor: 3 }], { plugins });
    expect(strategies).toHaveLength(13);
    expect(strategies[1]).toEqual({ name: "greedy", label: "greedy", settings: { factor: 3, emphasis: 2 } });
    expect(notes.join()).toMatch(/bayesian has no prior/);
  });

  test("truthful joins those that are named, and each variant enters once", async () => {
    const stated = ["greedy", { name: "greedy", factor: 3 }, { name: "greedy", factor: 2 }, "shade"];
    const { strategies } = await entered(stated, { strategies: ["greedy", "truthful"] });
    expect(strategies.map(({ label }) => label)).toEqual([
      "truthful",
      "greedy(factor=2)",
      "greedy(factor=3)",
    ]);
  });

  test("bad names and settings are refused before any play", async () => {
    await expect(entered([], { strategies: ["sneaky"] })).rejects.toThrow(/no strategy named "sneaky"/);
    await expect(entered([], { strategies: "greedy" })).rejects.toThrow(/strategies.* must be a list/);
    const strategies = [{ name: "learner", season: 0 }];
    const refusal = "Setting season of strategy learner is 0. Give 1 or more.";
    await expect(entered(strategies)).rejects.toThrow(refusal);
    await expect(run(listed([SMALL_NEED], { strategies }))).rejects.toThrow(refusal);
  });
});
