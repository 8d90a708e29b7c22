import { encodeModel, FLOAT, INT64, type OnnxGraph, type Port } from "../mechanisms/network/onnx.js";
import { floatTensor, openSession } from "../mechanisms/network/runtime.js";
import { ancestry, type Value } from "./graph.js";

/** The length of an axis that is left open. */
export const BATCH = -1;

/** ONNX's codes for the type of an attribute. */
const INT = 2;
const INTS = 7;

type Named = Record<string, Value>;

/** The ONNX file that computes the outputs from the inputs. Each entry of the metadata is written as JSON. */
export function toOnnx(inputs: Named, outputs: Named, metadata: object = {}): Uint8Array {
  const values = ancestry(Object.values(outputs));
  const names = new Map(values.map((value, index) => [value, `${value.op}_${index}`]));
  for (const [name, value] of Object.entries({ ...inputs, ...outputs })) names.set(value, name);
  const nameOf = (value: Value): string => names.get(value) as string;
  const graph: OnnxGraph = {
    name: "exs-net",
    inputs: Object.entries(inputs).map(portOf),
    outputs: Object.entries(outputs).map(portOf),
    constants: values
      .filter(({ op }) => op === "Constant")
      .map((value) => ({
        name: nameOf(value),
        dims: value.shape,
        ...(value.floats
          ? { type: FLOAT, floats: [...value.floats] }
          : { type: INT64, integers: value.integers }),
      })),
    nodes: values
      .filter((value) => value.inputs.length > 0)
      .map((value) => ({
        op: value.op,
        inputs: value.inputs.map(nameOf),
        outputs: [nameOf(value)],
        attributes: Object.entries(value.attributes ?? {}).map(([name, setting]) =>
          Array.isArray(setting) ? { name, type: INTS, ints: setting } : { name, type: INT, i: setting },
        ),
      })),
  };
  return encodeModel({
    irVersion: 8,
    producerName: "sama-arena",
    opsets: [{ domain: "", version: 17 }],
    metadata: Object.entries(metadata).map(([key, value]) => ({ key, value: JSON.stringify(value) })),
    graph,
  });
}

function portOf([name, { shape }]: [string, Value]): Port {
  const dims = shape.map((size) => (size === BATCH ? { symbol: "batch" } : { size }));
  return { name, type: { tensor: { element: FLOAT, shape: { dims } } } };
}

/** Takes the data of each input, and gives that of each output, in order. */
type Compiled = (data: Float32Array[]) => Promise<Float32Array[]>;

export async function compile(inputs: Value[], outputs: Value[]): Promise<Compiled> {
  const named = (prefix: string, values: Value[]): Named =>
    Object.fromEntries(values.map((value, index) => [prefix + index, value]));
  // Two outputs may be one value, and each needs a name of its own.
  const copies = outputs.map((value): Value => ({ op: "Identity", inputs: [value], shape: value.shape }));
  const session = await openSession(toOnnx(named("in", inputs), named("out", copies)));
  return async (data) => {
    const feeds = inputs.map(({ shape }, index) => [`in${index}`, floatTensor(data[index], shape)]);
    const results = await session.run(Object.fromEntries(feeds));
    return outputs.map((_, index) => results[`out${index}`].data as Float32Array);
  };
}
