import { renewing } from "../../market/supply.js";
import type { Matrix } from "../../support/arrays.js";
import type { Input } from "./inputs.js";

/** Bounds the time that a slow plug-in can take. */
const MOST_TRIES = 500;

/** A smaller, plainer input that still fails. It takes the first simpler one that does, again and again. */
export async function shrink(failing: Input, fails: (input: Input) => Promise<boolean>): Promise<Input> {
  let [smallest, tries] = [failing, 0];
  search: while (true) {
    for (const candidate of simpler(smallest)) {
      if (++tries > MOST_TRIES) return smallest;
      if (!(await fails(candidate))) continue;
      smallest = candidate;
      continue search;
    }
    return smallest;
  }
}

function* simpler(input: Input): Generator<Input> {
  const { budget, valuations, demands, past, forecast, capacity, weights } = input;
  if (capacity) yield { ...input, capacity: undefined };
  if (weights) yield { ...input, weights: undefined };
  const within = (changed: Input, rows?: Matrix): Input =>
    rows ? { ...changed, ...renewing(rows) } : changed;
  const reshaped = (change: (matrix: Matrix) => Matrix): Input => ({
    ...input,
    valuations: change(valuations),
    demands: demands.map(change),
    past: past && change(past),
  });
  for (const i of removable(valuations))
    yield { ...reshaped((matrix) => matrix.toSpliced(i, 1)), weights: weights?.toSpliced(i, 1) };
  for (const m of removable(budget)) {
    const without = (matrix: Matrix): Matrix => matrix.map((row) => row.toSpliced(m, 1));
    yield within({ ...reshaped(without), budget: budget.toSpliced(m, 1) }, capacity && without(capacity));
  }
  for (let cut = demands.length >> 1; cut > 1; cut >>= 1)
    yield within({ ...input, demands: demands.slice(0, -cut) }, capacity?.slice(0, -cut));
  for (const t of removable(demands))
    yield within({ ...input, demands: demands.toSpliced(t, 1) }, capacity?.toSpliced(t, 1));
  if (past) yield { ...input, past: undefined };
  if (forecast) yield { ...input, forecast: undefined };
  for (const [row, values] of rowsOf(input).entries()) {
    for (const [column, value] of values.entries()) {
      for (const plainer of plainerThan(value)) {
        const copy = structuredClone(input);
        rowsOf(copy)[row][column] = plainer;
        yield within(copy, copy.capacity);
      }
    }
  }
}

function removable(items: unknown[]): number[] {
  return items.length > 1 ? [...items.keys()] : [];
}

function rowsOf({ budget, capacity = [budget], valuations, demands, past = [] }: Input): Matrix {
  return [...capacity, ...valuations, ...demands.flat(), ...past];
}

/** 1 is plainer than 0, so that a 0 is left only where it is the cause. */
function plainerThan(value: number): number[] {
  const ladder = [...new Set([1, 0, 2, Number(value.toPrecision(1)), Number(value.toPrecision(2)), value])];
  return ladder.slice(0, ladder.indexOf(value));
}
