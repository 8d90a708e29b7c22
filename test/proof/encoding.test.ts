import { describe, expect, test } from "vitest";
import { allocate } from "../../dist/arena/game.js";
import { truthOf, withLie } from "../../dist/market/market.js";
import { utilities } from "../../dist/market/utility.js";
import { programAlgebra, unitsOf } from "../../dist/proof/milp/encoding/algebra.js";
import { encodeLie, worthOf } from "../../dist/proof/milp/encoding/lie.js";
import { combination, constant, evaluate, minus, scaleBy } from "../../dist/proof/milp/program/linear.js";
import { Program } from "../../dist/proof/milp/program/program.js";
import { maximise } from "../../dist/proof/milp/program/solver.js";
import { encodeEpisode } from "../../dist/proof/model/episode.js";
import { randomDemands } from "../../dist/proof/model/family.js";
import { boxesOf, fixedBox, halvesOf } from "../../dist/proof/model/valuations.js";
import { between, stream } from "../../dist/support/random.js";
import { gamesOf } from "../support/games.js";

const RULES = ["sama", "independent", "even", "fair-share", "fair-share(halfLife=2)"];
const MECHANISMS = [
  ...RULES.flatMap((rule) => ["pf", "max-min", "quota"].map((oneShot) => `${rule}:${oneShot}`)),
  ...["karma", "karma(alpha=0)", "karma(alpha=1)", "lending", "carry-over"],
];
const drawn = (resources, rest) => ({
  version: 1,
  agents: 3,
  resources,
  rounds: 3,
  valuations: { uniform: [0.1, 1] },
  demands: { uniform: [0.1, 1], probability: 0.8 },
  ...rest,
});
const MARKETS = {
  "a stock of two resources": drawn(2, { budget: [1.5, 2.5] }),
  "a changing capacity, with weights": drawn(1, { capacity: [[1], [0.4], [1.3]], weights: [1, 2, 5] }),
};
const plugins = ["examples/carry-over.ts"];

const highest = async (program, objective) =>
  (await maximise({ program, objective, target: objective.range[0] - 1, gap: 0, nodes: 1e5 })).bound;

describe.each(Object.entries(MARKETS))("with %s", { tags: "search" }, (_, scenario) => {
  test.each(MECHANISMS)(
    "a real play of %s is a solution, and no other has its reports",
    async (mechanism) => {
      const gameAt = await gamesOf(scenario, mechanism, mechanism === "carry-over" ? { plugins } : {});
      for (let episode = 0; episode < 10; episode++) {
        const game = await gameAt(episode);
        const { instance } = game.episode;
        const units = unitsOf(game.mechanism.market);
        // Every report is a variable, so that no part of the encoding is worked out in advance.
        const program = new Program();
        const demands = instance.demands.map((round) =>
          units.map((unit, m) =>
            round.map((_, i) => program.variable([0, 1 / unit], () => round[i][m] / unit)),
          ),
        );
        const encoded = encodeEpisode(
          programAlgebra(program, game.mechanism.market, "lie"),
          game.mechanism,
          demands,
          fixedBox(instance),
        );
        const real = await allocate(game.mechanism, instance);
        const { values, violation } = program.substitute({ lie: { reports: instance, allocations: real } });
        expect(violation).toBeLessThan(1e-9);
        const errors = encoded.flatMap((round, t) =>
          round.flatMap((column, m) =>
            column.map((amount, i) => minus(amount, constant(real[t][i][m] / units[m]))),
          ),
        );
        for (const error of errors) expect(evaluate(error, values)).toBeCloseTo(0, 9);
        if (episode >= 2) continue;

        for (const report of demands.flat(2)) {
          const [variable] = report.terms.keys();
          program.variables[variable].range = [values[variable], values[variable]];
        }
        // Any other allocation would lie to one side of the real one, in almost every direction.
        const random = stream("direction", episode);
        const direction = combination(errors.map((error) => [between(random, -1, 1), error]));
        for (const sign of [1, -1])
          expect(await highest(program, scaleBy(direction, sign))).toBeCloseTo(0, 6);
      }
    },
  );
});

test.each([
  ["within their range", { valuation: [0.1, 1] }],
  ["that may be 0", { valuation: [0, 1], direction: "over" }],
  ["with the truth outside their range", { valuation: [0.45, 0.5], demand: [0.3, 0.6] }],
])("every lie with valuations %s is a solution in some box, as the boxes are halved", async (_, lies) => {
  const game = await (await gamesOf(drawn(2, { budget: [1.5, 2.5], lies }), "sama:pf"))(0);
  const { instance } = game.episode;
  const units = unitsOf(game.mechanism.market);
  const needs = instance.demands.map((round) =>
    units.map((unit, m) => round.map((row) => constant(row[m] / unit))),
  );
  let boxes = boxesOf(instance, [1], game.rules.lies);
  for (let depth = 0; depth < 3; depth++)
    boxes = boxes.flatMap((box) => (box[1].ratios ? halvesOf(box, 1) : [box]));
  const encodings = boxes.map((box) => {
    const program = new Program();
    const { used } = encodeLie(program, game, [1], needs, box);
    return { program, utility: worthOf(used, [units.map((unit, m) => unit * instance.valuations[1][m])]) };
  });
  const random = stream("boxes");
  const truth = truthOf(instance, [1]);
  let meanShare = 0;
  for (const [, demands] of randomDemands({ game, liars: [1] }, 100)) {
    const valuations = truth.valuations.map(
      (value) => [value, lies.valuation[0]][Math.floor(5 * random())] ?? between(random, ...lies.valuation),
    );
    const reports = withLie(instance, [1], {
      valuations,
      demands,
    });
    const allocations = await allocate(game.mechanism, reports);
    if (valuations.every((value) => value === 0)) continue;
    const holding = encodings.flatMap(({ program, utility }) => {
      const { values, violation } = program.substitute({ lie: { reports, allocations } });
      return violation < 1e-9 ? [evaluate(utility, values)] : [];
    });
    expect(holding[0]).toBeCloseTo(utilities(instance, allocations)[1], 9);
    meanShare += holding.length / boxes.length / 100;
  }
  // Boxes that held every lie would prove nothing.
  expect(meanShare).toBeLessThan(0.9);
});
