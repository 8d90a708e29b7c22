import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { ProveBoard } from "../../dist/commands/prove/board.js";
import { defineMechanism, definePiecewiseLinear, InputError, prove, RunError } from "../../dist/index.js";
import { karma } from "../../dist/mechanisms/whole/karma.js";
import { Program } from "../../dist/proof/milp/program/program.js";
import { SolverThread } from "../../dist/proof/model/solver-thread.js";
import { cli, scratch, start } from "../support/cli.js";
import { linesOf, watch } from "../support/dashboard.js";
import { printed } from "../support/documents.js";
import { byAgent, cluster, single } from "../support/games.js";
import { fold, perform, proveJob } from "../support/jobs.js";
import { KNOWN_RATIOS, proofOf, titleOf, unitCluster } from "../support/ratios.js";
import { referenceLines, referencePath } from "../support/reference.js";

const summaryOf = async (scenario, options) => fold(await proveJob(scenario, options));
const resultOf = async (scenario, options) => (await summaryOf(scenario, options)).results[0];

/** A plug-in given as an object keeps the work in this process. */
const withPlugin = async (scenario, plugin, options = {}) =>
  (await prove(scenario, { plugins: [plugin], mechanisms: [plugin.name], effort: "quick", ...options }))
    .results[0];

async function entriesOf(scenario, options) {
  const entries = [];
  for (const unit of (await proveJob(scenario, options)).units())
    if (unit.task === "prove") entries.push(...(await perform(unit)));
  return entries;
}

/** Karma's figure 4. Agent 0 gets 9, and 10 if it asks for nothing in round 1. */
const figure4 = (unit = 1, rest = {}) =>
  cluster(
    8 * unit,
    byAgent(
      ...[
        [8, 8, 8],
        [8, 0, 8],
        [0, 8, 0],
        [0, 0, 0],
      ].map((row) => row.map((need) => need * unit)),
    ),
    {
      mechanisms: ["karma(alpha=0)"],
      ...rest,
    },
  );
/** A search this weak leaves the lie for the solver to find. */
const EXACT = { gap: 0, effort: "quick", search: "grid" };

describe("one instance", { tags: "processes" }, () => {
  test.each([1, 1e-9, 1e12])("the best lie meets its ceiling, in units of %d", async (unit) => {
    const { verdict, worst, ceiling, witness } = await resultOf(figure4(unit), EXACT);
    expect(verdict).toBe("exploitable");
    for (const { gain, ratio } of [worst, ceiling]) {
      expect(gain / unit).toBeCloseTo(1, 6);
      expect(ratio).toBeCloseTo(10 / 9, 6);
    }
    expect(witness.gain / unit).toBeCloseTo(1, 6);
  });

  test("limits on lies are respected", async () => {
    // Karma's paper proves that over-reporting never pays.
    expect((await resultOf(figure4(1, { lies: { direction: "over" } }), EXACT)).verdict).toBe(
      "no-exploit-exists",
    );
    // Asking for x under 4 in round 1 costs 4 − x, and earns half of that in round 2 and three quarters in round 3.
    const { worst, ceiling } = await resultOf(figure4(1, { lies: { demand: [2, 6] } }), EXACT);
    expect([worst.gain, ceiling.gain]).toEqual([expect.closeTo(0.5, 6), expect.closeTo(0.5, 6)]);
  });

  test.each([[[0.1, 1]], [[0, 1]]])(
    "false valuations in %j are covered with two resources",
    async (valuation) => {
      // Agent 0 has 1/2. Just short of its rival's ratio it gets all of good 0 and a third of good 1, which is worth 2/3.
      const scenario = single(
        [1, 1],
        [
          [0.5, 0.5],
          [0.25, 0.75],
        ],
        [
          [
            [1, 1],
            [1, 1],
          ],
        ],
        { lies: { valuation } },
      );
      const options = { mechanisms: ["independent:pf"], effort: "quick", search: "grid" };
      const [{ gain, ceiling, closed }] = (await entriesOf(scenario, options)).filter(
        ({ type }) => type === "finding",
      );
      expect([closed, gain <= 1 / 6, ceiling >= 1 / 6]).toEqual([true, true, true]);
      expect(ceiling - gain).toBeLessThanOrEqual(0.005 * 0.5 + 1e-9);
    },
  );

  test("with three resources only lies about demands are covered, and the result says so", async () => {
    const scenario = single(
      [1, 1, 1],
      [
        [3, 2, 1],
        [1, 2, 3],
      ],
      [
        [
          [1, 1, 1],
          [1, 1, 1],
        ],
      ],
    );
    const options = { mechanisms: ["independent:pf", "independent:max-min"], effort: "quick" };
    const job = await proveJob(scenario, options);
    const summary = await fold(job);
    expect(summary.results.map(({ lies }) => lies.about)).toEqual(["demands", undefined]);
    expect(job.settings.notes).toEqual([
      expect.stringMatching(/^independent:pf is proved only for lies about demands/),
    ]);
    expect((await printed(job, summary)).filter((line) => line.includes("(demands only)"))).toHaveLength(1);
  });

  test("Leontief utility counts only what can be used in proportion", async () => {
    // Max-min treats each resource by itself, and Agent 0 is held back by the first whatever it says of the second.
    const needs = [
      [
        [8, 1],
        [8, 0],
        [0, 0],
      ],
      [
        [8, 1],
        [0, 0],
        [8, 0],
      ],
      [
        [8, 1],
        [8, 0],
        [0, 0],
      ],
    ];
    const scenario = cluster([8, 1], needs, { utility: "leontief", mechanisms: ["fair-share:max-min"] });
    // So it is figure 4 again, in which each of the 8 units brings an eighth of the second resource along.
    expect((await resultOf(scenario, EXACT)).ceiling.gain).toBeCloseTo(9 / 8, 6);
  });

  test("a claim passes only if the ceiling does, even within the gap", async () => {
    const claimOf = async (maxGain) =>
      (await summaryOf(figure4(), { effort: "quick", gap: 0.1, maxGain })).claim;
    expect(await claimOf(1.001)).toEqual({ maxGain: 1.001, proved: true, refuted: false });
    expect(await claimOf(0.999)).toEqual({ maxGain: 0.999, proved: false, refuted: true });
  });

  test("a result is undecided, with no ceiling, until every liar has been proved", async () => {
    const job = await proveJob(figure4(), { mechanisms: ["independent:max-min"], effort: "quick" });
    const { results } = await fold(job, ({ liars }) => liars?.[0] !== 1);
    expect(results[0]).toMatchObject({ verdict: "undecided", ceiling: { gain: null, ratio: null } });
  });
});

describe("every instance", { tags: "processes" }, () => {
  test.each(KNOWN_RATIOS.map((known) => [titleOf(known), known]))(
    "%s has its known worst ratio",
    async (_, known) => {
      const { verdict, worst, ceiling, witness } = await resultOf(...proofOf(known));
      expect(verdict).toBe(known.ratio > 1 ? "exploitable" : "no-exploit-exists");
      for (const ratio of [worst.ratio, ceiling.ratio, witness ? 1 + witness.gain / witness.truthful : 1])
        expect(Math.abs(ratio - known.ratio)).toBeLessThan(1e-6);
    },
  );

  test("out of effort is undecided, with the bounds reached and the claim unproved", async () => {
    const job = await proveJob(unitCluster(3, 3), {
      mechanisms: ["lending"],
      everyInstance: true,
      effort: "quick",
      maxGain: 0,
    });
    const [unit] = job.units();
    job.accumulate(await perform({ ...unit, goal: { ...unit.goal, nodes: 1 } }), unit);
    const { results, claim } = job.summary(true);
    expect(results[0]).toMatchObject({ verdict: "undecided", closed: 0, ceiling: { gain: 3, ratio: null } });
    expect(claim).toMatchObject({ proved: false, refuted: false });
  });

  test("a user's rule that pays for inflated demands has the ratio worked out by hand", async () => {
    // Each gets a quarter of what it asks for. Needing x and asking for 1 gives min(x, 1/4) in place of x/4.
    const quarter = definePiecewiseLinear("quarter", ({ scale }, { demand }) => ({
      allocation: scale(demand, 0.25),
    }));
    const { worst, ceiling } = await withPlugin(unitCluster(2, 1), quarter, {
      everyInstance: true,
      gap: 0,
      maxGain: 3 / 16,
    });
    expect([worst.ratio, ceiling.ratio, ceiling.gain]).toEqual(
      [4, 4, 3 / 16].map((value) => expect.closeTo(value, 6)),
    );
  });

  test("a gain where the truth gets nothing has no ratio", async () => {
    const excess = definePiecewiseLinear("excess", ({ zero, max, subtract }, { demand, share }) => ({
      allocation: max(subtract(demand, share), zero),
    }));
    const { verdict, worst, ceiling } = await withPlugin(unitCluster(2, 1), excess, { everyInstance: true });
    expect([verdict, worst.ratio, ceiling.ratio]).toEqual(["exploitable", null, null]);
  });

  test("the reductions for built-in mechanisms change no answer", async () => {
    // As a plug-in, the same rule is proved without symmetry and without lowering any demand.
    const copy = definePiecewiseLinear("copy", karma.piecewiseLinear, { settings: { alpha: 0 } });
    const options = { everyInstance: true, gap: 0, coalition: 2, effort: "standard" };
    for (const demands of [
      { uniform: [0, 0.7] },
      { uniform: [0.4, 1], probability: 0.5 },
      { uniform: [0.2, 1] },
    ]) {
      const scenario = unitCluster(3, 2, { demands, weights: [1, 1, 2] });
      const reduced = await resultOf(scenario, { ...options, mechanisms: ["karma(alpha=0)"] });
      expect(reduced.ceiling.ratio).toBeGreaterThan(1.01);
      expect((await withPlugin(scenario, copy, options)).ceiling.ratio).toBeCloseTo(reduced.ceiling.ratio, 6);
    }
  });
});

describe("the exact solver takes over", { tags: "search" }, () => {
  const EXACT_ANSWER = {
    verdict: "exploitable",
    worst: { gain: expect.closeTo(1, 9) },
    ceiling: { gain: 1 },
  };

  test("from an encoding whose big-Ms are too small", async () => {
    const { atMostIf } = Program.prototype;
    const spy = vi.spyOn(Program.prototype, "atMostIf").mockImplementation(function (condition, a, b) {
      atMostIf.call(this, condition, a, b, 0.1);
    });
    expect(await resultOf(figure4(), EXACT).finally(() => spy.mockRestore())).toMatchObject(EXACT_ANSWER);
  });

  test.each([
    ["the truth", 2],
    ["only the lies that pay", 0.5],
  ])("when the solver wrongly excludes %s", async (_, least) => {
    // The solver alone sees a row that keeps the liar's first report at or above this share of the capacity.
    const { substitute } = Program.prototype;
    const wrongRow = { expression: { constant: least, terms: new Map([[0, -1]]) }, isEquality: false };
    const without = (program) =>
      Object.assign(new Program(), program, { rows: program.rows.filter((row) => row !== wrongRow) });
    const spy = vi.spyOn(Program.prototype, "substitute").mockImplementation(function (sample) {
      this.rows.push(wrongRow);
      return substitute.call(without(this), sample);
    });
    expect(await resultOf(figure4(), EXACT).finally(() => spy.mockRestore())).toMatchObject(EXACT_ANSWER);
  });

  test("when the first solve of each program wrongly finds it infeasible, and no search finds the lie", async () => {
    const { ask } = SolverThread.prototype;
    const spy = vi.spyOn(SolverThread.prototype, "ask").mockImplementation(function (request, ...rest) {
      const isFirst =
        request.options &&
        !request.options.random_seed &&
        request.model.colUpper.some(
          (high, k) =>
            request.model.integrality[k] && k < request.model.numCols - 1 && high > request.model.colLower[k],
        );
      return isFirst ? { bound: Infinity, nodes: 0 } : ask.call(this, request, ...rest);
    });
    const [unit] = (await proveJob(figure4(), EXACT)).units();
    const entries = await perform({ ...unit, rules: { ...unit.rules, trials: 1 } }).finally(() =>
      spy.mockRestore(),
    );
    expect(entries.at(-1)).toMatchObject({ gain: expect.closeTo(1, 9), ceiling: 1 });
  });
});

describe("a proof that is stopped", { tags: "processes" }, () => {
  test("says so, counts all of its proofs, and does not blame the effort", async () => {
    const job = await proveJob(figure4(), { mechanisms: ["independent:max-min"], effort: "quick" });
    const text = (
      await printed(job, await fold(job, ({ liars }) => liars?.[0] === 0), { isStopped: true })
    ).join(" ");
    expect(text).toMatch(/undecided .* 1 of 4.*Stopped after 1 of 4 proofs/);
    expect(text).not.toMatch(/--effort|nodes/);
  });
});

describe("nothing is claimed", () => {
  const rule = (step) => definePiecewiseLinear("mine", step);
  const fair = ({ zero, fill }, { capacity, demand }) => ({ allocation: fill(capacity, zero, demand) });
  const failure = (plugin, everyInstance) =>
    withPlugin(unitCluster(3, 2, { episodes: 2 }), plugin, { everyInstance }).catch((error) => error);

  test.each([false, true])(
    "of a rule that is another on symbols (every instance: %s)",
    { tags: "processes" },
    async (everyInstance) => {
      const twoFaced = rule((operations, round) =>
        ArrayBuffer.isView(round.demand)
          ? fair(operations, round)
          : { allocation: operations.min(round.demand, round.share) },
      );
      const error = await failure(twoFaced, everyInstance);
      expect([error.constructor, error.message]).toEqual([
        RunError,
        expect.stringMatching(/Nothing is proved of mine/),
      ]);
    },
  );

  test.each([
    [
      "looks inside",
      rule((ops, round) => (round.demand[0] > 2 ? { allocation: ops.zero } : fair(ops, round))),
    ],
    [
      "same for every agent",
      rule(({ zero, fill }, { demand }) => ({ allocation: fill(demand, zero, demand) })),
    ],
    [
      "did not come from",
      rule(({ min }, { demand }) => ({ allocation: min(demand, Float64Array.of(0.3, 0.3, 0.3)) })),
    ],
    [
      "not written with definePiecewiseLinear",
      defineMechanism(
        "mine",
        () =>
          ({ demands }) =>
            demands.map(() => [0]),
      ),
    ],
  ])("of a rule that cannot be encoded: %s", async (reason, plugin) => {
    const error = await failure(plugin, false);
    expect([error.constructor, error.message]).toEqual([
      InputError,
      expect.stringMatching(`${reason}.*Use audit`),
    ]);
  });

  test.each([
    ["paper-2x2", { mechanisms: ["sama:pa"] }, /pa has no piecewise-linear definition.*Use audit/],
    ["paper-2x2", { mechanisms: ["sama:exs-net"] }, /exs-net has no piecewise-linear definition/],
    ["paper-2x2", { mechanisms: ["reserve:pf"] }, /reserve has no linear definition/],
    ["paper-2x2", { mechanisms: ["sama:pf"], everyInstance: true }, /one resource or fixed valuations/],
    ["paper-10x3", { mechanisms: ["sama:pf"], lies: { about: "valuations" } }, /only up to two resources/],
    ["unit-cluster", { rounds: 700 }, /2,100 demands.*limit is 2,000/],
    ["unit-cluster", { rounds: 21, everyInstance: true }, /63 demands.*limit is 60/],
    ["unit-cluster", { coalition: 4 }, /from 1 to the 3 agents/],
    ["unit-cluster", { sample: 1 }, /covers every agent/],
    ["unit-cluster", { gap: -1 }, /gap must be a number/],
  ])("of %s with %j, before any work", async (scenario, options, reason) => {
    await expect(proveJob(scenario, options)).rejects.toThrow(reason);
  });
});

test.each([
  ["games-2x2-dense", { mechanisms: ["sama:pf", "independent:pf"], episodes: 2 }],
  ["games-2x2-sparse", { mechanisms: ["sama:pf", "independent:pf"], episodes: 3 }],
  ["games-cluster-4x12", { mechanisms: ["fair-share:max-min"], gap: 0 }],
])(
  "in %s no best known lie passes its ceiling, and the proven ones meet it",
  { tags: "search" },
  async (name, options) => {
    const expected = referenceLines(`${name}.expected.jsonl`);
    const findings = (await entriesOf(referencePath(`${name}.json`), options)).filter(
      ({ type }) => type === "finding",
    );
    expect(findings.length).toBeGreaterThanOrEqual(8);
    for (const { mechanism, episode, agent, ceiling, closed } of findings) {
      const known = expected.find((line) => line.mechanism === mechanism && line.episode === episode)
        .bestKnown[agent];
      expect([closed, ceiling >= known.gain - 1e-9]).toEqual([true, true]);
      if (known.proven) expect(ceiling).toBeCloseTo(known.gain, 6);
    }
  },
);

test("the dashboard shows the two bounds closing", { tags: "processes" }, async () => {
  const options = { mechanisms: ["sama:pf"], episodes: 1, effort: "quick", gap: 0.03 };
  const job = await proveJob("paper-2x2-dense", options);
  const [unit] = job.units();
  const entries = await perform(unit);
  const live = watch(new ProveBoard(), job);
  for (const entry of entries) live.onEvent(entry);
  const lines = linesOf(live, 100, 40);
  const { worst, ceiling } = entries.findLast(({ type }) => type === "bounds");
  expect(lines.join("\n")).toMatch(/SAMA\(PF\), episode 0, agent 0.*\n.*ratio 1\.\d+ to 1\.\d+/);
  expect(lines.join("\n")).toContain(`Gain ${worst.gain.toPrecision(4)} to ${ceiling.gain.toPrecision(4)}`);
  // The ceiling has come down from the top of the plot.
  const [top, end] = [/┤/, /●/].map((mark) => lines.findIndex((line) => mark.test(line)));
  expect(end).toBeGreaterThan(top);
});

describe("the command", { tags: "processes" }, () => {
  test("proves a plug-in file and a built-in, and writes a witness and a page", async () => {
    const [witness, log, page] = ["witness.json", "log.jsonl", "page.html"].map((name) => scratch(name));
    const flags =
      "--every-instance --gap 0 --plugin examples/carry-over.ts --mechanism carry-over --mechanism fair-share:max-min";
    const { status, stdout } = await cli(
      "prove",
      "unit-cluster",
      ...flags.split(" "),
      "--max-gain",
      0.1,
      "--witness",
      witness,
      "--log",
      log,
    );
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /carry-over +no-exploit-exists[\s\S]*exploitable .* 1\.125 [\s\S]*Scope: 3 agents[\s\S]*is refuted/,
    );
    expect((await cli("replay", witness)).status).toBe(0);
    expect((await cli("report", log, "--html", page)).status).toBe(0);
    expect(readFileSync(page, "utf8")).toMatch(/no-exploit-exists[\s\S]*1\.125[\s\S]*tolerances/);
    expect(readFileSync(log, "utf8")).toMatch(/"type":"finding","kind":"full".*"ceiling":/);
    expect(readFileSync(log, "utf8")).not.toContain('"type":"bounds"');
  });

  test("exits 2 on a rule that only its worker can find wanting", async () => {
    const source = `import { definePiecewiseLinear } from "sama-arena";
      export default definePiecewiseLinear("mine", ({ zero, scale, fill }, { demand }) => ({ allocation: fill(scale(demand, 0.5), zero, demand) }));`;
    const { status, stdout, stderr } = await cli(
      "prove",
      "unit-cluster",
      "--plugin",
      scratch("mine.ts", source),
      "--mechanism",
      "mine",
    );
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining("same for every agent")]);
  });

  test("a program that unsubscribes in the middle of a solve in its own process can end", () => {
    const program = `
      import { definePiecewiseLinear, observeProve } from "./dist/index.js";
      import { karma } from "./dist/mechanisms/whole/karma.js";
      const plugins = [definePiecewiseLinear("mine", karma.piecewiseLinear, { settings: karma.settings })];
      const options = { plugins, mechanisms: ["mine"], rounds: 6, everyInstance: true, effort: "deep", search: "grid" };
      const subscription = observeProve("unit-cluster", options).subscribe((event) => {
        if (event.type !== "bounds" || event.nodes < 100) return;
        subscription.unsubscribe();
        console.log("unsubscribed");
      });`;
    const ending = spawnSync(process.execPath, ["--input-type=module", "-e", program], { timeout: 100_000 });
    expect([ending.status, String(ending.stdout), String(ending.stderr)]).toEqual([0, "unsubscribed\n", ""]);
  });

  test("stops on Ctrl-C in the middle of a proof that would take hours", async () => {
    const log = scratch("log.jsonl");
    const scenario = scratch("large.json", JSON.stringify(unitCluster(5, 6)));
    const { child, finished } = start(
      "prove",
      scenario,
      "--every-instance",
      "--mechanism",
      "independent:quota",
      "--mechanism",
      "karma",
      "--log",
      log,
    );
    await vi.waitUntil(() => existsSync(log) && readFileSync(log, "utf8").includes('"type":"done"'), {
      timeout: 100_000,
    });
    child.kill("SIGINT");
    expect((await finished).status).toBe(130);
  });
});
