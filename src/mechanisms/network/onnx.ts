import protobuf from "protobufjs";

/** The part of onnx.proto that is read or written here. The field numbers are the standard's. */
const SCHEMA = `
  syntax = "proto2";
  message Model {
    optional int64 irVersion = 1;
    optional string producerName = 2;
    optional Graph graph = 7;
    repeated Opset opsets = 8;
    repeated Entry metadata = 14;
  }
  message Opset { optional string domain = 1; optional int64 version = 2; }
  message Entry { optional string key = 1; optional string value = 2; }
  message Graph {
    repeated Node nodes = 1;
    optional string name = 2;
    repeated Constant constants = 5;
    repeated Port inputs = 11;
    repeated Port outputs = 12;
  }
  message Node {
    repeated string inputs = 1;
    repeated string outputs = 2;
    optional string op = 4;
    repeated Attribute attributes = 5;
  }
  message Attribute { optional string name = 1; optional int64 i = 3; repeated int64 ints = 8; optional int32 type = 20; }
  message Constant {
    repeated int64 dims = 1;
    optional int32 type = 2;
    repeated float floats = 4 [packed = true];
    repeated int64 integers = 7 [packed = true];
    optional string name = 8;
  }
  message Port { optional string name = 1; optional Type type = 2; }
  message Type { optional TensorType tensor = 1; }
  message TensorType { optional int32 element = 1; optional Shape shape = 2; }
  message Shape { repeated Dimension dims = 1; }
  message Dimension { optional int64 size = 1; optional string symbol = 2; }
`;

export const FLOAT = 1;
export const INT64 = 7;

/** An input or output of a graph. */
export interface Port {
  name: string;
  type?: { tensor?: { element?: number; shape?: { dims: { size?: number; symbol?: string }[] } } };
}

export interface OnnxGraph {
  name: string;
  nodes: {
    op: string;
    inputs: string[];
    outputs: string[];
    attributes: { name: string; type: number; i?: number; ints?: number[] }[];
  }[];
  constants: { name: string; dims: number[]; type: number; floats?: number[]; integers?: number[] }[];
  inputs: Port[];
  outputs: Port[];
}

export interface OnnxModel {
  irVersion: number;
  producerName?: string;
  opsets: { domain?: string; version: number }[];
  metadata: { key: string; value: string }[];
  graph: OnnxGraph;
}

const Model = protobuf.parse(SCHEMA).root.lookupType("Model");

export function encodeModel(model: OnnxModel): Uint8Array {
  return Model.encode(model).finish();
}

/** Undefined if the bytes are not an ONNX model. */
export function decodeModel(bytes: Uint8Array): OnnxModel | undefined {
  try {
    const model = Model.toObject(Model.decode(bytes), { longs: Number, arrays: true });
    return model.irVersion && model.graph && model.opsets.length > 0 ? (model as OnnxModel) : undefined;
  } catch {
    return undefined;
  }
}
