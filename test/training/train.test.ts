import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeModel } from "../../dist/mechanisms/network/onnx.js";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { better, overall, train } from "../../dist/training/train.js";
import { cli, scratch, start } from "../support/cli.js";

const tiny = {
  version: 1,
  name: "tiny",
  agents: 2,
  resources: 2,
  rounds: 1,
  budget: 0.5,
  valuations: { uniform: [0.1, 1] },
  demands: { uniform: [0.1, 1] },
  seed: 5,
};

async function trained(documents, options) {
  const checkpoints = [];
  const scenarios = await Promise.all(documents.map((document) => loadScenario(document)));
  for await (const checkpoint of train(scenarios, options)) checkpoints.push(checkpoint);
  return checkpoints;
}

function metadataOf(bytes) {
  return Object.fromEntries(decodeModel(bytes).metadata.map(({ key, value }) => [key, JSON.parse(value)]));
}

test("training raises welfare above equal shares, within ε, and the file says how it was made", {
  tags: "search",
}, async () => {
  const checkpoints = await trained([tiny], { steps: 100, epsilon: 0.02 });
  const best = checkpoints.reduce(better);
  expect(overall(best).welfare).toBeGreaterThan(overall(checkpoints[0]).welfare + 0.05);
  expect(overall(best).exploitability).toBeLessThanOrEqual(0.02);
  expect(best.multipliers.map((multiplier) => multiplier > 0)).toEqual([true, true]);
  expect(metadataOf(best.model)).toMatchObject({
    version: 1,
    agents: 2,
    resources: 2,
    epsilon: 0.02,
    seed: 5,
    step: 100,
    steps: 100,
    mechanisms: ["sama:exs-net"],
    scenarios: [{ name: "tiny", distribution: { budget: [0.5, 0.5], demands: { uniform: [0.1, 1] } } }],
  });
});

test("a seed gives the same file again", { tags: "search" }, async () => {
  const model = async () => (await trained([tiny], { steps: 2, epsilon: 1 })).at(-1).model;
  expect(await model()).toEqual(await model());
});

test("the best checkpoint has the most welfare within ε, or else the least exploitability", () => {
  const at = (welfare, exploitability) => ({ epsilon: 0.1, scores: [{ welfare, exploitability }] });
  expect([at(0.8, 0), at(0.9, 0.1), at(1, 0.11)].reduce(better)).toEqual(at(0.9, 0.1));
  expect([at(1, 0.3), at(0.8, 0.2)].reduce(better)).toEqual(at(0.8, 0.2));
});

test.each([
  [[tiny, { ...tiny, name: "other", agents: 3 }], {}, /tiny is 2x2 and other is 3x2/],
  [[tiny], { mechanisms: ["even:exs-net"] }, /Choose sama:exs-net or independent:exs-net/],
  [[{ ...tiny, budget: 0 }], {}, /no agent can get anything of value/],
  [[{ ...tiny, agents: 300 }], {}, /300x2 market is too large/],
])("what cannot be trained is refused (%#)", async (documents, options, message) => {
  await expect(trained(documents, { steps: 1, ...options })).rejects.toThrow(message);
});

test("Ctrl-C writes the best model so far", { tags: "processes" }, async () => {
  const file = scratch("model.onnx");
  const { child, finished } = start(
    "train",
    scratch("tiny.json", JSON.stringify(tiny)),
    "--steps",
    1e6,
    "--out",
    file,
  );
  await once(child.stderr, "data");
  expect(existsSync(file)).toBe(false);
  child.kill("SIGINT");
  const { status, stdout } = await finished;
  const { step } = metadataOf(readFileSync(file));
  expect(status).toBe(130);
  expect(step).toBeLessThan(1e6);
  expect(stdout).toContain(`Wrote ${file}`);
  expect(stdout.replaceAll("\n", " ")).toContain(`from step ${step.toLocaleString("en")}.`);
});

test("a file that cannot be written is refused before any training", { tags: "processes" }, async () => {
  const { status, stderr } = await cli("train", "paper-2x2", "--out", scratch("missing/model.onnx"));
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: .*folder does not exist/);
});
