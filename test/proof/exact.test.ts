import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Fraction from "fraction.js";
import { describe, expect, test } from "vitest";
import { allocate } from "../../dist/arena/game.js";
import { definePiecewiseLinear, InputError, prove } from "../../dist/index.js";
import { karma } from "../../dist/mechanisms/whole/karma.js";
import { amountsIn, knownAmounts, Plays } from "../../dist/proof/exact/plays.js";
import { approximately, exactly, roundedUp, simplestBetween } from "../../dist/proof/model/rational.js";
import { SolverThread } from "../../dist/proof/model/solver-thread.js";
import { cli, scratch } from "../support/cli.js";
import { printed } from "../support/documents.js";
import { gamesOf } from "../support/games.js";
import { fold, perform, proveJob } from "../support/jobs.js";
import { KNOWN_RATIOS, proofOf, titleOf, unitCluster } from "../support/ratios.js";

const resultOf = async (scenario, options) =>
  (await fold(await proveJob(scenario, { exact: true, ...options }))).results[0];

describe("rational numbers", () => {
  test("a double is the fraction that it is", () => {
    expect(exactly(0.1).toFraction()).toBe("3602879701896397/36028797018963968");
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true, min: -1e300, max: 1e300 });
    fc.assert(fc.property(doubles, (value) => approximately(exactly(value)) === value));
  });

  test("a ceiling is never written lower than it is", () => {
    const written = ["1/3", "2/3", "6/5", "9/8", "0"].map((text) => String(roundedUp(new Fraction(text))));
    expect(written).toEqual(["0.33333333333333337", "0.6666666666666667", "1.2", "1.125", "0"]);
  });

  test("the simplest fraction near π is 355/113", () => {
    expect(simplestBetween(exactly(Math.PI - 1e-6), exactly(Math.PI + 1e-6)).toFraction()).toBe("355/113");
  });
});

test.each(["karma", "lending", "fair-share(halfLife=2):max-min", "sama:pf", "even:quota"])(
  "known reports give %s the arena's allocations",
  async (mechanism) => {
    const supply = mechanism === "sama:pf" ? { capacity: undefined, budget: 2 } : {};
    const gameAt = await gamesOf(unitCluster(4, 5, { weights: [1, 2, 0.3, 1], ...supply }), mechanism);
    for (let episode = 0; episode < 5; episode++) {
      const game = await gameAt(episode);
      const { instance } = game.episode;
      const stated = amountsIn(
        new Plays({ game, liars: [0] }, instance).allocations(knownAmounts(instance.demands)),
      );
      const real = await allocate(game.mechanism, instance);
      expect(stated.flat(2)).toEqual(real.flat(2).map((amount) => expect.closeTo(amount, 12)));
    }
  },
);

describe("one instance", () => {
  test("Karma's example gains exactly 1, which settles claims on either side with no tolerance", {
    tags: "search",
  }, async () => {
    const summaryFor = async (maxGain) =>
      fold(await proveJob("karma-figure-4", { exact: true, effort: "quick", maxGain }));
    expect(await summaryFor(1)).toMatchObject({
      claim: { proved: true, refuted: false },
      results: [{ exact: true, fraction: "1", ceiling: { gain: 1 }, closed: 4 }],
    });
    expect((await summaryFor(1 - 1e-15)).claim.proved).toBe(false);
  });

  test("out of steps, the ceiling is all that the liar could get, and the cause is given", {
    tags: "search",
  }, async () => {
    const [unit] = (await proveJob("karma-figure-4", { exact: true, effort: "quick" })).units();
    const entries = await perform({ ...unit, derived: { steps: 0 } });
    // Agent 0 needs 24 and gets 9.
    expect(entries.at(-1)).toMatchObject({
      ceiling: 15,
      closed: false,
      cause: "the exact solver ran out of steps",
    });
  });

  test("the first line says which kind of proof it is", { tags: "search" }, async () => {
    const firstLine = async (exact) => {
      const job = await proveJob("karma-figure-4", { exact, effort: "quick" });
      return (await printed(job, await fold(job)))[0];
    };
    expect(await firstLine(true)).toMatch(/^Exact proof: karma-figure-4/);
    expect(await firstLine(false)).toMatch(/^Floating-point proof: karma-figure-4/);
  });

  test("false valuations under pf are refused, and lies about demands alone are proved", {
    tags: "search",
  }, async () => {
    const options = { mechanisms: ["sama:pf"], episodes: 1, effort: "quick", gap: 0 };
    const error = await resultOf("paper-2x2-dense", options).catch((thrown) => thrown);
    expect([error.constructor, error.message]).toEqual([
      InputError,
      expect.stringMatching(/not linear.*--lie-about demands/),
    ]);
    const demandsOnly = { ...options, episodes: 4, lies: { about: "demands" } };
    const exact = await resultOf("paper-2x2-dense", demandsOnly);
    const floating = await resultOf("paper-2x2-dense", { ...demandsOnly, exact: false });
    expect(exact.ceiling.gain).toBeGreaterThan(0.001);
    expect(exact.exploitability.upper.mean).toBeCloseTo(floating.exploitability.upper.mean, 6);
  });

  test("a plug-in is proved, unless it is another rule on symbols", { tags: "search" }, async () => {
    const proofOfRule = async (step) => {
      const plugins = [definePiecewiseLinear("mine", step, { settings: { alpha: 0 } })];
      return (await prove("karma-figure-4", { plugins, mechanisms: ["mine"], exact: true, effort: "quick" }))
        .results[0];
    };
    expect(await proofOfRule(karma.piecewiseLinear)).toMatchObject({ exact: true, fraction: "1" });
    const twoFaced = (operations, round, settings) =>
      ArrayBuffer.isView(round.demand)
        ? karma.piecewiseLinear(operations, round, settings)
        : { allocation: operations.min(round.demand, round.share) };
    await expect(proofOfRule(twoFaced)).rejects.toThrow(/Nothing is proved of mine/);
  });
});

const SMALL = KNOWN_RATIOS.filter(
  ({ agents, rounds, mechanism }) => agents * rounds <= 9 && !/^karma|halfLife=6/.test(mechanism),
);

test.each(SMALL.map((known) => [titleOf(known), known]))(
  "%s has its known worst ratio",
  { tags: "search" },
  async (_, known) => {
    const { worst, ceiling } = await resultOf(...proofOf(known));
    expect([worst.ratio, ceiling.ratio]).toEqual([
      expect.closeTo(known.ratio, 6),
      expect.closeTo(known.ratio, 6),
    ]);
  },
);

test("the command gives the unit cluster's ratios as fractions, with claims that can be checked", {
  tags: "processes",
}, async () => {
  const folder = scratch("claims");
  const { status, stdout } = await cli(
    "prove",
    "unit-cluster",
    "--every-instance",
    "--smt2",
    folder,
    "--json",
  );
  expect(status).toBe(0);
  expect(
    JSON.parse(stdout).results.map(({ exact, fraction, ceiling }) => [exact, fraction, ceiling.ratio]),
  ).toEqual([
    [true, "1", 1],
    [true, "9/8", 9 / 8],
    [true, "28/25", 28 / 25],
    [true, "1", 1],
  ]);
  const files = readdirSync(folder);
  expect(files).toHaveLength(4);
  const claim = readFileSync(
    join(
      folder,
      files.find((name) => name.startsWith("fair-share")),
    ),
    "utf8",
  );
  const z3 = new SolverThread("dist/proof/exact/z3-thread.js");
  const answerTo = async (script) => (await z3.ask({ script, steps: 1e9 })).status;
  expect([await answerTo(claim), await answerTo(claim.replaceAll("(/ 9 8)", "(/ 281 250)"))]).toEqual([
    "unsat",
    "sat",
  ]);
});
