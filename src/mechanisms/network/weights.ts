import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Every way by which onnx.proto leads to a tensor of a model that is run. The field numbers are the standard's. */
const SCHEMA = `
  syntax = "proto3";
  message Model { Graph graph = 7; repeated Function functions = 25; }
  message Function { repeated Node nodes = 7; repeated Attribute defaults = 11; }
  message Graph { repeated Node nodes = 1; repeated Tensor dense = 5; repeated Sparse sparse = 15; }
  message Node { repeated Attribute attributes = 5; }
  message Attribute {
    Tensor tensor = 5; repeated Tensor tensors = 10;
    Graph graph = 6; repeated Graph graphs = 11;
    Sparse sparse = 22; repeated Sparse sparses = 23;
  }
  message Sparse { Tensor values = 1; Tensor indices = 2; }
  message Tensor { repeated Entry externalData = 13; }
  message Entry { string key = 1; string value = 2; }
`;

/** The other files in which a model keeps weights. One that cannot be read has none, and is refused when loaded. */
export function weightFiles(model: string): string[] {
  try {
    const bytes = readFileSync(model);
    // Most models have none, and need not slow the start of a command by loading the decoder.
    if (!bytes.includes("location")) return [];
    const protobuf: typeof import("protobufjs") = createRequire(import.meta.url)("protobufjs");
    const Model = protobuf.parse(SCHEMA).root.lookupType("Model");
    const locations = locationsIn(Model.toObject(Model.decode(bytes)));
    return [...new Set(locations)].map((location) => join(dirname(model), location));
  } catch {
    return [];
  }
}

function locationsIn(part: unknown): string[] {
  if (typeof part !== "object" || part === null) return [];
  const { key, value } = part as { key?: string; value?: string };
  return key === "location" && value ? [value] : Object.values(part).flatMap(locationsIn);
}
