import { sum } from "../support/arrays.js";

/** Float32 tensor expressions, each one ONNX operator, with reverse-mode derivatives that are expressions too. */
export interface Value {
  /** An ONNX operator, or "Input" or "Constant". */
  op: string;
  shape: number[];
  inputs: Value[];
  attributes?: Record<string, number | number[]>;
  floats?: Float32Array;
  integers?: number[];
  /** For each input, the gradient with respect to it, given that with respect to this value. */
  pullbacks?: Pullback[];
}

type Pullback = (gradient: Value, self: Value) => Value;

export function input(shape: number[]): Value {
  return { op: "Input", shape, inputs: [] };
}

export function constant(shape: number[], floats: Float32Array): Value {
  return { op: "Constant", shape, inputs: [], floats };
}

export function scalar(value: number): Value {
  return constant([], Float32Array.of(value));
}

function indices(integers: number[]): Value {
  return { op: "Constant", shape: [integers.length], inputs: [], integers };
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

function broadcast(a: number[], b: number[]): number[] {
  const [long, short] = a.length >= b.length ? [a, b] : [b, a];
  return long.map((length, axis) =>
    length === 1 ? (short[axis - long.length + short.length] ?? 1) : length,
  );
}

function elementwise(op: string, inputs: Value[], ...pullbacks: Pullback[]): Value {
  return { op, inputs, shape: inputs.map(({ shape }) => shape).reduce(broadcast), pullbacks };
}

const unchanged: Pullback = (gradient) => gradient;

export function add(a: Value, b: Value): Value {
  return elementwise("Add", [a, b], unchanged, unchanged);
}

export function subtract(a: Value, b: Value): Value {
  return elementwise("Sub", [a, b], unchanged, negate);
}

function negate(a: Value): Value {
  return elementwise("Neg", [a]);
}

export function multiply(a: Value, b: Value): Value {
  return elementwise(
    "Mul",
    [a, b],
    (gradient) => multiply(gradient, b),
    (gradient) => multiply(gradient, a),
  );
}

export function divide(a: Value, b: Value): Value {
  return elementwise(
    "Div",
    [a, b],
    (gradient) => divide(gradient, b),
    (gradient, self) => negate(divide(multiply(gradient, self), b)),
  );
}

export function exp(a: Value): Value {
  return elementwise("Exp", [a], multiply);
}

export function tanh(a: Value): Value {
  return elementwise("Tanh", [a], (gradient, self) =>
    multiply(gradient, subtract(scalar(1), multiply(self, self))),
  );
}

/** No gradient passes through it. */
export function clip(a: Value, low: Value, high: Value): Value {
  return elementwise("Min", [elementwise("Max", [a, low]), high]);
}

/** 1 where a < b, and 0 elsewhere. */
export function less(a: Value, b: Value): Value {
  return { ...elementwise("Cast", [elementwise("Less", [a, b])]), attributes: { to: 1 } };
}

export function reshape(a: Value, shape: number[]): Value {
  return {
    op: "Reshape",
    inputs: [a, indices(shape)],
    shape,
    pullbacks: [(gradient) => reshape(gradient, a.shape)],
  };
}

/** The axis stays, with length 1. */
export function sumOver(a: Value, axis: number): Value {
  return {
    op: "ReduceSum",
    inputs: [a, indices([axis])],
    shape: a.shape.with(axis, 1),
    pullbacks: [(gradient) => expand(gradient, a.shape)],
  };
}

function transpose(a: Value, perm: number[]): Value {
  return { op: "Transpose", inputs: [a], shape: perm.map((axis) => a.shape[axis]), attributes: { perm } };
}

export function expand(a: Value, shape: number[]): Value {
  return { op: "Expand", inputs: [a, indices(shape)], shape, pullbacks: [unchanged] };
}

/** Joins along the second axis. */
export function concat(parts: Value[]): Value {
  const start = (slot: number): number => sum(parts.slice(0, slot).map(({ shape }) => shape[1]));
  return {
    op: "Concat",
    inputs: parts,
    shape: parts[0].shape.with(1, start(parts.length)),
    attributes: { axis: 1 },
    pullbacks: parts.map(({ shape }, slot) => (gradient) => ({
      op: "Slice",
      inputs: [gradient, indices([start(slot)]), indices([start(slot + 1)]), indices([1])],
      shape,
    })),
  };
}

/** `rows · matrixᵀ + bias`. No gradient passes through it. */
export function gemm(rows: Value, matrix: Value, bias: Value): Value {
  const shape = [rows.shape[0], matrix.shape[0]];
  return { op: "Gemm", inputs: [rows, matrix, bias], shape, attributes: { transB: 1 } };
}

/** Multiplies each matrix of the stack `b` by `a`, which is one matrix or a stack of them. */
export function matmul(a: Value, b: Value): Value {
  return {
    op: "MatMul",
    inputs: [a, b],
    shape: b.shape.with(1, a.shape[a.shape.length - 2]),
    pullbacks: [
      (gradient) => matmul(gradient, transpose(b, [0, 2, 1])),
      (gradient) => matmul(transpose(a, [1, 0]), gradient),
    ],
  };
}

/** All that the outputs depend on, each value after its inputs. */
export function ancestry(outputs: Value[]): Value[] {
  const ordered = new Set<Value>();
  const visit = (value: Value): void => {
    if (ordered.has(value)) return;
    value.inputs.forEach(visit);
    ordered.add(value);
  };
  outputs.forEach(visit);
  return [...ordered];
}

/** The gradient of `Σ cotangent · output` with respect to each of the sources. */
export function differentiate(output: Value, cotangent: Value, sources: Value[]): Value[] {
  const totals = new Map([[output, cotangent]]);
  for (const value of ancestry([output]).reverse()) {
    const gradient = totals.get(value);
    if (!gradient) continue;
    value.pullbacks?.forEach((pullback, slot) => {
      const source = value.inputs[slot];
      const term = unbroadcast(pullback(gradient, value), source.shape);
      const total = totals.get(source);
      totals.set(source, total ? add(total, term) : term);
    });
  }
  return sources.map((source) => totals.get(source) ?? multiply(source, scalar(0)));
}

function unbroadcast(gradient: Value, shape: number[]): Value {
  const extra = gradient.shape.length - shape.length;
  const summed = gradient.shape.reduce(
    (value, length, axis) => (length > (shape[axis - extra] ?? 1) ? sumOver(value, axis) : value),
    gradient,
  );
  return extra > 0 ? reshape(summed, shape) : summed;
}
