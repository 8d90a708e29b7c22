import { largest, type Matrix, sum } from "../support/arrays.js";
import { WaterFilling } from "../support/water-filling.js";
import type { Operations } from "./operations.js";

/**
 * The piecewise-linear operations on numbers. Each result is a buffer that is used again after `reset`, so a round
 * allocates no memory. The operations are closures, since mechanisms take them apart.
 */
interface Arithmetic extends Operations<Float64Array> {
  reset(): void;
  /** Every agent's amount is `total`. */
  constant(total: number): Float64Array;
  /** `total`, split by weight. */
  split(total: number): Float64Array;
  column(matrix: Matrix, m: number): Float64Array;
  /** One amount for each agent, from `start` on. */
  slice(numbers: number[], start: number): Float64Array;
}

export function arithmeticFor(weights: number[]): Arithmetic {
  const agents = weights.length;
  const [heaviest, totalWeight] = [largest(weights), sum(weights)];
  const widths = Float64Array.from(weights, (weight) => weight / heaviest);
  const parts = Float64Array.from(weights, (weight) => weight / totalWeight);
  const filling = new WaterFilling(agents);
  const buffers: Float64Array[] = [];
  let used = 0;
  const next = (): Float64Array => {
    if (used === buffers.length) buffers.push(new Float64Array(agents));
    return buffers[used++];
  };
  const constant = (total: number): Float64Array => {
    const result = next();
    for (let i = 0; i < agents; i++) result[i] = total;
    return result;
  };
  return {
    zero: new Float64Array(agents),
    constant,
    reset() {
      used = 0;
    },
    split(total) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = total * parts[i];
      return result;
    },
    column(matrix, m) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = matrix[i][m];
      return result;
    },
    slice(numbers, start) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = numbers[start + i];
      return result;
    },
    add(a, b) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = a[i] + b[i];
      return result;
    },
    subtract(a, b) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = a[i] - b[i];
      return result;
    },
    scale(a, factor) {
      const result = next();
      if (typeof factor === "number") for (let i = 0; i < agents; i++) result[i] = a[i] * factor;
      else for (let i = 0; i < agents; i++) result[i] = a[i] * factor[i];
      return result;
    },
    min(a, b) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = Math.min(a[i], b[i]);
      return result;
    },
    max(a, b) {
      const result = next();
      for (let i = 0; i < agents; i++) result[i] = Math.max(a[i], b[i]);
      return result;
    },
    sum(a) {
      let total = 0;
      for (let i = 0; i < agents; i++) total += a[i];
      return constant(total);
    },
    fill(total, floor, most) {
      const result = next();
      filling.fill(total[0], widths, floor, most, result);
      return result;
    },
  };
}
