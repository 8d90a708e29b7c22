import { beforeAll, expect, test } from "vitest";
import { Models } from "../../dist/mechanisms/network/models.js";
import { exsNet } from "../../dist/mechanisms/one-shot/exs-net.js";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { mean, sum, times } from "../../dist/support/arrays.js";
import { normal, stream } from "../../dist/support/random.js";
import { attack } from "../../dist/training/attack.js";
import { batchSize, drawBatch } from "../../dist/training/batch.js";
import { compileEpisode } from "../../dist/training/episode-graph.js";
import { exportNetwork, initialWeights, shrunk } from "../../dist/training/network.js";
import { Setting } from "../../dist/training/setting.js";
import { truthfulUtilities } from "../../dist/training/validation.js";
import { scratch } from "../support/cli.js";

const market = {
  version: 1,
  agents: 3,
  resources: 2,
  rounds: 3,
  budget: [1.5, 2000],
  valuations: {
    uniform: [0.1, 1],
    scale: [
      [1, 0.001],
      [1, 0.001],
      [2, 0.001],
    ],
  },
  demands: {
    uniform: [0.1, 1],
    probability: 0.7,
    scale: [
      [1, 1000],
      [1, 1000],
      [0.5, 1000],
    ],
  },
};
const random = stream("rollout");
let size, batch, graph, weights;

beforeAll(async () => {
  const scenario = await loadScenario(market);
  const settings = ["sama:exs-net", "independent:exs-net"].map((name) => new Setting(scenario, name));
  size = batchSize(settings);
  batch = drawBatch(settings, size, random);
  graph = await compileEpisode(size);
  weights = initialWeights(size, random).map((values) => values.map((value) => value + 0.3 * normal(random)));
});

const dot = (a, b) => a.reduce((total, value, k) => total + value * b[k], 0);

/** Checks the slope of each tensor along a direction of its own, against a central difference. */
async function expectSlopes(point, gradients, objective) {
  const step = 5e-4;
  expect(gradients.map(({ length }) => length)).toEqual(point.map(({ length }) => length));
  for (const [index, gradient] of gradients.entries()) {
    // Uphill in every cell, so that the difference stands well clear of rounding.
    const direction = gradient.map((value, k) =>
      point[index][k] === 0 ? 0 : (value < 0 ? -1 : 1) * random(),
    );
    const at = (shift) =>
      objective(
        point.with(
          index,
          point[index].map((x, k) => x + shift * direction[k]),
        ),
      );
    const difference = ((await at(step)) - (await at(-step))) / (2 * step);
    expect(Math.abs(difference / dot(gradient, direction) - 1)).toBeLessThan(0.02);
  }
}

test("gradients by the weights agree with finite differences", async () => {
  const cotangent = Float32Array.from({ length: size.agents * size.count }, random);
  const { gradients } = await graph.byWeights(weights, batch, batch.truth, cotangent);
  await expectSlopes(weights, gradients, async (moved) =>
    dot(cotangent, await graph.utilities(moved, batch, batch.truth)),
  );
});

test("gradients by valuations and demands agree with finite differences", async () => {
  const cotangent = Float32Array.from({ length: size.agents * size.count }, random);
  // Utility has a kink at the true demand, so the reports keep away from it.
  const reports = batch.truth.map((part) => part.map((value) => value * (random() < 0.5 ? 0.7 : 1.3)));
  const { gradients } = await graph.byReports(weights, batch, reports, cotangent);
  await expectSlopes(reports, gradients, async (moved) =>
    dot(cotangent, await graph.utilities(weights, batch, moved)),
  );
});

test("the exported file, played by the arena, gives the trainer's utilities", async () => {
  const mechanism = exsNet(new Models(scratch("model.onnx", exportNetwork(size, weights, {}))));
  const trained = await graph.utilities(weights, batch, batch.truth);
  expect(batch.games).toHaveLength(size.count);
  for (const [index, game] of batch.games.entries()) {
    const expected = times(size.agents, (i) => game.setting.unit * trained[i * size.count + index]);
    expect(await truthfulUtilities(mechanism, game)).toEqual(
      expected.map((value) => expect.closeTo(value, 4)),
    );
  }
});

test("the attack's lies are the liar's alone, and gain what it says", async () => {
  const { truthful, lies, gains } = await attack(graph, weights, batch, random);
  const lying = await graph.utilities(weights, batch, lies);
  const seats = times(size.count, (game) => (game % size.agents) * size.count + game);
  expect([...gains]).toEqual(seats.map((seat) => expect.closeTo(lying[seat] - truthful[seat], 5)));
  const agentOf = (cell) => Math.floor(cell / (size.resources * size.count));
  const changed = lies.map((part, t) =>
    [...part.keys()].filter((cell) => part[cell] !== batch.truth[t][cell]),
  );
  // The parts are the valuations and the demands of three rounds.
  expect(changed.map((cells) => cells.length > 0)).toEqual([true, true, true, true]);
  expect(changed.flat().every((cell) => agentOf(cell) === (cell % size.count) % size.agents)).toBe(true);
});

test("the attack gains more than a grid of false valuations", async () => {
  const { truthful, gains } = await attack(graph, weights, batch, random);
  const best = times(size.count, () => 0);
  for (const position of times(21, (k) => k / 20)) {
    const valuations = batch.truth[0].slice();
    for (const bound of batch.low[0].keys()) {
      const [low, high] = [batch.low[0][bound], batch.high[0][bound]];
      const cell = ((bound % size.count) % size.agents) * size.resources * size.count + bound;
      valuations[cell] = low + (high - low) * (bound < size.count ? position : 1 - position);
    }
    const lying = await graph.utilities(weights, batch, batch.truth.with(0, valuations));
    for (const game of best.keys()) {
      const seat = (game % size.agents) * size.count + game;
      best[game] = Math.max(best[game], lying[seat] - truthful[seat]);
    }
  }
  expect(mean(best)).toBeGreaterThan(0.01);
  expect(sum([...gains])).toBeGreaterThan(sum(best));
});

test("with no scale left, valuations change nothing", async () => {
  const timid = shrunk(weights, 0);
  const reports = batch.truth.with(0, batch.truth[0].toReversed());
  expect(await graph.utilities(timid, batch, reports)).toEqual(
    await graph.utilities(timid, batch, batch.truth),
  );
  expect(await graph.utilities(weights, batch, reports)).not.toEqual(
    await graph.utilities(weights, batch, batch.truth),
  );
});

test("merging the rounds of a long episode keeps its demand and its forecast", async () => {
  const long = await loadScenario({ ...market, rounds: 20, demands: { uniform: [1, 1] } });
  const { instance, beta } = new Setting(long, "sama:exs-net").draw(random);
  const spans = instance.demands.map((round) => round[0][0]);
  expect(spans).toEqual([3, 2, 3, 2, 3, 2, 3, 2]);
  expect(beta.map(([factor]) => factor)).toEqual(
    spans.map((span, t) => expect.closeTo(span / sum(spans.slice(t)), 9)),
  );
});
