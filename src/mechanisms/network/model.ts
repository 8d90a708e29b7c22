import { readFile } from "node:fs/promises";
import { cannotRead, InputError, messageOf } from "../../support/errors.js";
import { decodeModel, FLOAT, type OnnxModel, type Port } from "./onnx.js";
import { openSession, type Session } from "./runtime.js";
import { INPUTS, type NetworkSize, OUTPUTS } from "./tensors.js";
import { embedWeights } from "./weights.js";

/** The newest that onnxruntime 1.17 reads. */
const NEWEST_IR = 9;
const NEWEST_OPSET = 20;

/** A model file that is known to keep to the tensor contract. */
export interface Model {
  session: Session;
  inputs: string[];
  output: string;
}

export async function loadModel(file: string, size: NetworkSize): Promise<Model> {
  const refuse = (problem: string): InputError => new InputError(`The model ${file} ${problem}`);
  const bytes = await readFile(file).catch((error) => {
    throw cannotRead(`The model ${file}`, error, "Give --model the path of an ONNX file.");
  });
  const model = decodeModel(bytes);
  if (!model) throw refuse("is not an ONNX file, or is damaged. Train or export it again.");
  const { constants, outputs } = model.graph;
  // Some exporters list the weights among the inputs.
  const inputs = model.graph.inputs.filter(({ name }) => !constants.some((weight) => weight.name === name));
  const output = outputs.find(({ name }) => Object.hasOwn(OUTPUTS, name));
  const fault = versionFault(model) ?? inputFault(inputs, size);
  if (fault) throw refuse(fault);
  if (!output) throw refuse(`has no output named ${Object.keys(OUTPUTS).join(" or ")}. Rename its output.`);
  const misfit = portFault(output, OUTPUTS[output.name].shape(size), size);
  if (misfit) throw refuse(misfit);
  // Later IR versions only add types and annotations, and a model that needs one of the types fails to open.
  const open = async (): Promise<Session> =>
    openSession(model.irVersion > NEWEST_IR ? embedWeights(file, NEWEST_IR) : file);
  const session = await open().catch((error) => {
    throw refuse(`cannot be run: ${messageOf(error).trim()}`);
  });
  return { session, inputs: inputs.map(({ name }) => name), output: output.name };
}

function versionFault({ opsets }: OnnxModel): string | undefined {
  const opset = opsets.find(({ domain }) => !domain || domain === "ai.onnx")?.version ?? 0;
  if (opset <= NEWEST_OPSET) return undefined;
  return `has opset ${opset}, and the newest that can be run is ${NEWEST_OPSET}. Export it with opset_version=18.`;
}

function inputFault(inputs: Port[], size: NetworkSize): string | undefined {
  const known = `Name its inputs from: ${Object.keys(INPUTS).join(", ")}.`;
  if (inputs.length === 0) return `has no input. ${known}`;
  const unknown = inputs.find(({ name }) => !Object.hasOwn(INPUTS, name));
  if (unknown) return `has an input named ${JSON.stringify(unknown.name)}. ${known}`;
  return inputs.map((port) => portFault(port, INPUTS[port.name].shape(size), size)).find(Boolean);
}

/** A dimension that the file leaves open fits any size. */
function portFault(
  { name, type }: Port,
  shape: number[],
  { agents, resources }: NetworkSize,
): string | undefined {
  if (type?.tensor?.element !== FLOAT) return `does not hold ${name} as float32. Export it in float32.`;
  const sizes = type.tensor.shape?.dims.map(({ size }) => (size && size > 0 ? size : undefined));
  if (!sizes) return undefined;
  const [batch, ...rest] = sizes;
  if (rest.length !== shape.length || rest.some((size, axis) => size && size !== shape[axis])) {
    const found = sizes.map((size, axis) => size ?? (axis === 0 ? "batch" : "any")).join(", ");
    return (
      `has ${name} of shape [${found}], and a ${agents}x${resources} market needs [batch, ${shape.join(", ")}]. ` +
      "Make a model of this size with `sama-arena train SCENARIO`."
    );
  }
  return batch ? `fixes the batch of ${name} at ${batch}. Export it with a dynamic first axis.` : undefined;
}
