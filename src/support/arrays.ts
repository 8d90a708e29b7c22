/** Indexed `[agent][resource]`, unless it says otherwise. */
export type Matrix = number[][];

/** Both ends are included. */
export type Range = [low: number, high: number];

/**
 * A first value for an array or a field that will hold fractions. V8 picks a representation from the first value, and
 * a later change from integers to doubles would deoptimise the hot loops.
 */
export const DOUBLE = 0.5;

export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}

/** A vector of zeros for each length. A slice of one holds doubles and, unlike an array built by `push`, has no spare capacity. */
const templates: number[][] = [];
const LONGEST_TEMPLATE = 128;

function doubles(length: number): number[] {
  const vector: number[] = [];
  for (let index = 0; index < length; index++) vector.push(DOUBLE);
  return vector.fill(0);
}

export function zeroVector(length: number): number[] {
  const template = templates[length] ?? doubles(length);
  if (length <= LONGEST_TEMPLATE) templates[length] = template;
  return template.slice();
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

export function cloneVector(vector: ArrayLike<number>): number[] {
  return copyVector(vector, zeroVector(vector.length));
}

/** The rows may be typed arrays. Those of the clone are ordinary ones. */
export function cloneMatrix(matrix: Matrix): Matrix {
  return times(matrix.length, (row) => cloneVector(matrix[row]));
}

export function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function sumAt(values: readonly number[], indices: readonly number[]): number {
  return sum(indices.map((index) => values[index]));
}

export function addTo(totals: number[], amounts: number[]): void {
  for (let k = 0; k < totals.length; k++) totals[k] += amounts[k];
}

export function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The largest value, or 0 if that is larger. Unlike `Math.max(...values)`, it does not overflow the stack. */
export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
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

/** Every way to take one item from each list. */
export function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>((ways, list) => ways.flatMap((way) => list.map((item) => [...way, item])), [[]]);
}

export function clamp(value: number, [low, high]: Range): number {
  return Math.min(Math.max(value, low), high);
}

/** Node 20 has no `Map.groupBy`. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  change: (value: From, key: Key) => To,
): Record<Key, To> {
  const entries = Object.entries<From>(record).map(([key, value]) => [key, change(value, key as Key)]);
  return Object.fromEntries(entries);
}

/** The value under a key, which is made when it is first asked for. */
export function getOrCreate<Key, Value>(
  values: Map<Key, Value>,
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  const value = values.get(key) ?? make();
  values.set(key, value);
  return value;
}
