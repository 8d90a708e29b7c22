import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Message } from "protobufjs";
import { readWhole } from "../../support/files.js";

/** Every way by which onnx.proto leads to a tensor of a model that is run. The field numbers are the standard's. */
const SCHEMA = `
  syntax = "proto3";
  message Model { int64 irVersion = 1; Graph graph = 7; repeated Function functions = 25; }
  message Function { repeated Node nodes = 7; repeated Attribute defaults = 11; }
  message Graph { repeated Node nodes = 1; repeated Tensor dense = 5; repeated Sparse sparse = 15; }
  message Node { repeated Attribute attributes = 5; }
  message Attribute {
    Tensor tensor = 5; repeated Tensor tensors = 10;
    Graph graph = 6; repeated Graph graphs = 11;
    Sparse sparse = 22; repeated Sparse sparses = 23;
  }
  message Sparse { Tensor values = 1; Tensor indices = 2; }
  message Tensor { bytes rawData = 9; repeated Entry externalData = 13; int32 dataLocation = 14; }
  message Entry { string key = 1; string value = 2; }
`;

interface ExternalTensor {
  externalData: { key: string; value: string }[];
}

/** The other files in which a model keeps weights. One that cannot be read has none, and is refused when loaded. */
export function weightFiles(model: string): string[] {
  try {
    const bytes = readFileSync(model);
    // Most models have none, and need not slow the start of a command by loading the decoder.
    if (!bytes.includes("location")) return [];
    const locations = externalTensorsIn(decodeWeights(bytes)).flatMap(
      (tensor) => placeOf(tensor).location || [],
    );
    return [...new Set(locations)].map((location) => join(dirname(model), location));
  } catch {
    return [];
  }
}

/** The model under another IR version, with all its weights inside. Opened from bytes, it has no folder to look in. */
export function embedWeights(file: string, irVersion: number): Uint8Array {
  const model = Object.assign(decodeWeights(readFileSync(file)), { irVersion });
  const contents = new Map(
    weightFiles(file).map((path) => [path, readWhole(path, "Keep it beside the model.")]),
  );
  for (const tensor of externalTensorsIn(model)) {
    const { location = "", offset = 0, length = Infinity } = placeOf(tensor);
    const content = contents.get(join(dirname(file), location));
    const rawData = content?.subarray(Number(offset), Number(offset) + Number(length));
    Object.assign(tensor, { rawData, externalData: [], dataLocation: 0 });
  }
  return model.$type.encode(model).finish();
}

/** The fields that the schema leaves out are kept, so that the model can be encoded again. */
function decodeWeights(bytes: Uint8Array): Message {
  const protobuf: typeof import("protobufjs") = createRequire(import.meta.url)("protobufjs");
  const reader = Object.assign(protobuf.Reader.create(bytes), { discardUnknown: false });
  return protobuf.parse(SCHEMA).root.lookupType("Model").decode(reader);
}

function externalTensorsIn(part: unknown): ExternalTensor[] {
  if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) return [];
  const tensor = part as ExternalTensor;
  return tensor.externalData?.length > 0 ? [tensor] : Object.values(part).flatMap(externalTensorsIn);
}

function placeOf({
  externalData,
}: ExternalTensor): Partial<Record<"location" | "offset" | "length", string>> {
  return Object.fromEntries(externalData.map(({ key, value }) => [key, value]));
}
