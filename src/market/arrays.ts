import type { Matrix, Range } from "./types.js";

export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}

/** Starts from fractions so that V8 stores doubles from the outset, and hot loops meet one kind of array. */
export function zeroVector(length: number): number[] {
  const vector: number[] = [];
  for (let index = 0; index < length; index++) vector.push(0.5);
  return vector.fill(0);
}

export function zeros(rows: number, columns: number): Matrix {
  return times(rows, () => zeroVector(columns));
}

export function copyVector(from: ArrayLike<number>, to: number[]): number[] {
  for (let index = 0; index < to.length; index++) to[index] = from[index];
  return to;
}

export function copyMatrix(from: Matrix, to: Matrix): Matrix {
  for (let row = 0; row < to.length; row++) copyVector(from[row], to[row]);
  return to;
}

export function cloneMatrix(matrix: Matrix): Matrix {
  return copyMatrix(matrix, zeros(matrix.length, matrix[0].length));
}

export function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The index of the first largest value. */
export function argmax(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

export function columnSums(matrix: Matrix): number[] {
  return matrix[0].map((_, column) => sum(matrix.map((row) => row[column])));
}

export function sumOverRounds(rounds: Matrix[]): Matrix {
  return rounds[0].map((_, agent) => columnSums(rounds.map((round) => round[agent])));
}

export function clamp(value: number, [low, high]: Range): number {
  return Math.min(Math.max(value, low), high);
}
