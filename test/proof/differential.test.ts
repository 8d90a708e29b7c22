// Ceilings with the search switched off, so that a lie which the solver misses is not found for it. They are compared
// with the exact solver's, and both with a search that only plays the arena. SAMA_TEST_CASES sets the number of cases.

import { expect, test } from "vitest";
import { ratioOf } from "../../dist/arena/exploit.js";
import { allocate } from "../../dist/arena/game.js";
import { rangesOf } from "../../dist/commands/audit/hunt-units.js";
import { truthOf, withLie } from "../../dist/market/market.js";
import { needs, utilities } from "../../dist/market/utility.js";
import { approximately } from "../../dist/proof/model/rational.js";
import { partsOf } from "../../dist/proof/parts.js";
import { proveScope } from "../../dist/proof/prove.js";
import { poorScalingOf } from "../../dist/proof/scaling.js";
import { sum, sumAt, times } from "../../dist/support/arrays.js";
import { stream } from "../../dist/support/random.js";
import { gamesOf } from "../support/games.js";
import { setUp } from "../support/jobs.js";
import { unitCluster } from "../support/ratios.js";

const CASES = Number(process.env.SAMA_TEST_CASES ?? 200);
const FIRST = Number(process.env.SAMA_TEST_FIRST_CASE ?? 0);
const MECHANISMS = [
  ...["fair-share:max-min", "fair-share:max-min", "fair-share(halfLife=6):max-min", "fair-share:pf"],
  ...["karma", "karma(alpha=0)", "karma(alpha=0.9)", "lending"],
  ...["sama:pf", "sama:max-min", "independent:max-min", "independent:pf", "even:quota"],
];

/** Amounts are mostly tenths of the supply, which tie. In two cases of three, some numbers are far off. */
function drawMarket(random) {
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const orders = (from, to) => 10 ** (from + (to - from) * random());
  const oddness = pick(0, 0.1, 0.3);
  const sometimes = (odd, usual) => (random() < oddness ? odd : usual);
  const [agents, resources] = [pick(2, 3, 3, 4, 4), pick(1, 1, 1, 2)];
  const rounds = resources === 1 ? pick(3, 4, 5, 6) : pick(2, 3);
  const units = times(resources, () => pick(1, 1000, orders(-6, 6)));
  const plenty = units.map(() => sometimes(orders(0, 12), 1));
  const share = () =>
    sometimes(
      pick(orders(-12, 0), orders(-9, -7), orders(0, 3)),
      pick(
        0,
        0,
        1,
        1,
        Math.ceil(10 * random()) / 10,
        Math.ceil(10 * random()) / 10,
        random(),
        0.5 + pick(0, 0, 1e-8),
      ),
    );
  const capacity = times(rounds, () =>
    units.map((unit) => unit * (random() < oddness / 4 ? orders(-6, 6) : 1)),
  );
  const mechanism = pick(...MECHANISMS);
  const scenario = {
    version: 1,
    ...(mechanism.startsWith("sama") || random() < 0.15
      ? { budget: units.map((unit) => unit * rounds * pick(0.5, 1)) }
      : { capacity }),
    ...(mechanism.startsWith("sama") && {
      forecast: { mean: times(agents, () => units.map((unit) => unit * pick(0, 0.5, 1))), std: 0 },
    }),
    weights: times(agents, () => sometimes(orders(-6, 6), pick(1, 1, 1, 2))),
    utility: resources > 1 ? pick("linear", "linear", "leontief") : "linear",
    lies: { about: "demands", direction: pick("any", "any", "any", "under", "over") },
    instances: [
      {
        valuations: times(agents, () => units.map((unit, m) => (plenty[m] * pick(1, 1, 2, 3)) / unit)),
        demands: times(rounds, () => times(agents, () => units.map((unit) => unit * share()))),
      },
    ],
  };
  return { scenario, mechanism, liars: pick([0], [0], [0], [1], [0, 1]) };
}

async function utilityOf({ game, liars }, lie) {
  const { instance } = game.episode;
  return sumAt(utilities(instance, await allocate(game.mechanism, withLie(instance, liars, lie))), liars);
}

/** Changes one report at a time, and keeps what does no harm. */
async function searchedGain(scope, random) {
  const { instance } = scope.game.episode;
  const { demand, direction } = scope.game.rules.lies;
  const truth = truthOf(instance, scope.liars);
  const truthful = await utilityOf(scope, truth);
  let [best, highest] = [truth, truthful];
  for (let trial = 0; trial < 300; trial++) {
    const [t, k] = [truth.demands, truth.valuations].map(({ length }) => Math.floor(random() * length));
    const [need, most] = [truth.demands[t][k], demand[k % demand.length][1]];
    const options = [0, need, need * random(), best.demands[t][k] * (0.8 + 0.4 * random()), most * random()];
    const report = Math.min(options[Math.floor(random() * options.length)], most);
    if ((direction === "under" && report > need) || (direction === "over" && report < need)) continue;
    const lie = { ...best, demands: best.demands.with(t, best.demands[t].with(k, report)) };
    const utility = await utilityOf(scope, lie);
    if (utility >= highest) [best, highest] = [lie, utility];
  }
  return highest - truthful;
}

/** Few markets have a lie that pays, and only those can have a false ceiling. So each case is the first of five that does. */
async function drawCase(index) {
  const random = stream("differential", index);
  for (let attempt = 1; ; attempt++) {
    const { scenario, mechanism, liars } = drawMarket(random);
    const scope = { game: withoutSearch(await (await gamesOf(scenario, mechanism))(0)), liars };
    const searched = await searchedGain(scope, random);
    if (searched > 1e-12 * needOf(scope) || attempt === 5) return { scope, mechanism, searched };
  }
}

const needOf = ({ game, liars }) => sumAt(needs(game.episode.instance), liars);

/** The one trial of a search is the truth. */
const withoutSearch = (game) => ({ ...game, rules: { ...game.rules, trials: 1 } });

const noSearch = async (scope) => {
  const { episode } = scope.game;
  const lie = truthOf(episode.instance, scope.liars);
  return { episode, agent: scope.liars[0], truthful: await utilityOf(scope, lie), gain: 0, lie, trials: 0 };
};

test(`no false ceiling in ${CASES} drawn markets`, { tags: "search", timeout: 3_600_000 }, async () => {
  const counts = { wellScaled: 0, exploitable: 0, none: 0, undecided: 0, exactIsOpen: 0 };
  const faults = [];
  for (let index = FIRST; index < FIRST + CASES; index++) {
    const { scope, mechanism, searched } = await drawCase(index);
    const goal = { gap: index % 2 ? 0 : 0.005, nodes: 20_000, maxGain: null, steps: 1e8 };
    const floating = await proveScope(scope, noSearch, goal);
    const exact = await proveScope(scope, noSearch, { ...goal, gap: 0, exact: true });
    const [ceiling, exactCeiling] = [floating, exact].map(({ gain }) => approximately(gain));

    // Only a well-scaled part has the stated tolerance. The rest is the rounding of a play, and of a short fraction.
    const wellScaled = partsOf(scope).filter((part) => !poorScalingOf(part));
    const tolerance = 2e-7 * sum(wellScaled.map(needOf));
    const rounding = 1e-12 * needOf(scope);
    const reached = Math.max(searched, floating.byGain.gain, exact.byGain.gain);
    // With ties under PF, the exact gain is counted from the least that the truth could get.
    const isComparable =
      !/steps/.test(exact.cause) && !(mechanism.endsWith("pf") && scope.game.mechanism.market.resources > 1);
    const fault = [
      reached > ceiling + tolerance + rounding && `a lie gains ${reached}`,
      reached > exactCeiling + rounding && `a lie gains ${reached}, above the exact ${exactCeiling}`,
      isComparable &&
        exactCeiling * (1 - 1e-8) > ceiling * (1 + 1e-8) + tolerance &&
        `the exact gain is ${exactCeiling}`,
    ].find(Boolean);
    if (fault) faults.push(`Case ${index}, ${mechanism}: the ceiling is ${ceiling}, but ${fault}`);

    const verdict = floating.byGain.gain > 0 ? "exploitable" : ceiling === 0 ? "none" : "undecided";
    counts[verdict]++;
    counts.wellScaled += Number(wellScaled.length === partsOf(scope).length);
    counts.exactIsOpen += Number(/steps/.test(exact.cause));
  }
  console.log(counts);
  expect(faults).toEqual([]);
  // A prover that gave up on everything would have no false ceiling either.
  expect(counts.undecided).toBeLessThan(CASES / 8);
  expect(counts.exploitable).toBeGreaterThan(CASES / 5);
});

test.each(times(10, (index) => index))(
  "over every instance of drawn market %d, the ratio is the exact solver's",
  { tags: "search" },
  async (index) => {
    const random = stream("every instance", index);
    const pick = (...items) => items[Math.floor(random() * items.length)];
    const [agents, rounds, liars] = pick([3, 2, [0, 1]], [3, 2, [1, 2]], [2, 3, [0]], [3, 3, [0]]);
    const scenario = unitCluster(agents, rounds, {
      capacity: times(rounds, () => [pick(1, 1, 0.5, 2, 10 ** (8 * random() - 4))]),
      weights: times(agents, () => pick(1, 1, 2, 10 ** (4 * random() - 2))),
      demands: { uniform: pick([0, 1], [0, 3], [0.2, 1], [1e-8, 1]), probability: pick(1, 0.5) },
    });
    const mechanism = pick("fair-share:max-min", "fair-share:pf", "karma(alpha=0)");
    const game = withoutSearch(await (await gamesOf(scenario, mechanism))(0));
    const scope = { game, liars, ranges: rangesOf((await setUp(scenario, {}, "quick")).scenario.source) };
    const goal = { gap: 0, nodes: 1e6, maxGain: null, steps: 4e9 };
    const floating = await proveScope(scope, noSearch, goal);
    const exact = await proveScope(scope, noSearch, { ...goal, exact: true });
    expect(approximately(floating.ratio)).toBeCloseTo(approximately(exact.ratio), 5);
    expect(approximately(exact.ratio)).toBeCloseTo(ratioOf(exact.byRatio), 6);
  },
);
