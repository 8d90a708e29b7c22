import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import protobuf from "protobufjs";
import { expect, test } from "vitest";
import { createContainer } from "../../dist/container.js";
import { decodeModel, encodeModel } from "../../dist/mechanisms/network/onnx.js";
import { fingerprintOf } from "../../dist/plugins/fingerprint.js";
import { Dispatcher } from "../../dist/runner/dispatcher.js";
import { digestOf } from "../../dist/runner/log/fingerprint.js";
import { resultOf } from "../../dist/runner/task.js";
import { cli, scratch } from "../support/cli.js";
import { runJob } from "../support/jobs.js";

const BUNDLED = "models/exs-net-2x2.onnx";

const field = (number, ...parts) =>
  protobuf.Writer.create()
    .uint32(8 * number + 2)
    .bytes(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .finish();
/** A tensor's `external_data`, then its `data_location`. */
const EXTERNAL = Buffer.concat([
  field(13, field(1, "location"), field(2, "weights.data")),
  Buffer.of(8 * 14, 1),
]);

function saved(bytes, data) {
  const model = scratch("model.onnx", bytes);
  const weights = join(dirname(model), "weights.data");
  writeFileSync(weights, data);
  return { model, weights };
}

/** The bundled model, with its largest tensor in a file beside it. */
function splitModel() {
  const model = decodeModel(readFileSync(BUNDLED));
  const { graph } = model;
  const { name, dims, floats } = graph.constants.sort((a, b) => a.floats.length - b.floats.length).pop();
  const tensor = protobuf.Writer.create();
  for (const size of dims) tensor.uint32(8).int64(size);
  const moved = field(5, tensor.uint32(16).int32(1).finish(), field(8, name), EXTERNAL);
  // A message that is given twice is merged.
  return saved(Buffer.concat([encodeModel(model), field(7, moved)]), new Float32Array(floats));
}

test("a model of IR version 10 runs, with its weights inside or at an offset in another file", async () => {
  const model = { ...decodeModel(readFileSync(BUNDLED)), irVersion: 10 };
  const whole = scratch("whole.onnx", encodeModel(model));
  const { name, dims, floats } = model.graph.constants
    .sort((a, b) => a.floats.length - b.floats.length)
    .pop();
  const tensor = protobuf.Writer.create();
  for (const size of dims) tensor.uint32(8).int64(size);
  const span = Object.entries({ offset: 8, length: 4 * floats.length }).map(([key, value]) =>
    field(13, field(1, key), field(2, String(value))),
  );
  const moved = field(5, tensor.uint32(16).int32(1).finish(), field(8, name), ...span, EXTERNAL);
  const split = saved(
    Buffer.concat([field(7, moved), encodeModel(model)]),
    new Float32Array([9, 9, ...floats, 9]),
  );
  const options = { mechanisms: ["sama:exs-net"], effort: "none", episodes: 2 };
  const resultsOf = async (file) => {
    const job = await runJob("paper-2x2", { ...options, model: file });
    const dispatcher = await (await createContainer({ model: file })).getAsync(Dispatcher);
    return resultOf(dispatcher, [...job.units()][0]);
  };
  const expected = await resultsOf(BUNDLED);
  expect([await resultsOf(whole), await resultsOf(split.model)]).toEqual([expected, expected]);
});

test("a model in one file keeps its digest", () => {
  expect(fingerprintOf({ model: BUNDLED }).model[0].digest).toBe(digestOf(readFileSync(BUNDLED)));
});

test.each([
  ["an initializer", [7, 5]],
  ["a sparse initializer", [7, 15, 1]],
  ["a constant node", [7, 1, 5, 5]],
  ["a subgraph", [7, 1, 5, 6, 5]],
  ["a function", [25, 7, 5, 5]],
])("the digest follows the external weights of %s, wherever they lie", (_, path) => {
  const bytes = path.reduceRight((inner, number) => field(number, inner), EXTERNAL);
  const [first, moved, other] = ["a", "a", "b"].map((data) => fingerprintOf(saved(bytes, data)));
  expect(moved).toEqual(first);
  expect(other).not.toEqual(first);
});

test("external weights are never written over, and new ones do not resume", {
  tags: "processes",
}, async () => {
  const { model, weights } = splitModel();
  const flags = ["--mechanism", "sama:exs-net", "--model", model, "--episodes", 1, "--jobs", 1];
  const refused = { status: 2, stderr: expect.stringContaining("the model's weights") };
  expect(await cli("audit", "paper-2x2", ...flags, "--witness", weights)).toMatchObject(refused);
  expect(
    await cli("reproduce", "--mechanism", "sama:pf", ...flags.slice(2), "--html", weights),
  ).toMatchObject(refused);
  const run = ["run", "paper-2x2", ...flags, "--effort", "none", "--log", scratch("log"), "--resume"];
  expect((await cli(...run)).status).toBe(0);
  writeFileSync(weights, readFileSync(weights).fill(0));
  expect(await cli(...run)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("different content"),
  });
});
