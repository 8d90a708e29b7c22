import { pick, selectAll, selectInstance } from "../../market/selection.js";
import { renewing } from "../../market/supply.js";
import type { Matrix } from "../../support/arrays.js";
import type { Input } from "./inputs.js";

/** Smaller and plainer inputs, with the largest changes first. */
export function* simplerInputs(input: Input): Generator<Input> {
  const { budget, valuations, demands, past, forecast, capacity, weights } = input;
  if (capacity) yield { ...input, capacity: undefined };
  if (weights) yield { ...input, weights: undefined };
  const all = selectAll(input);
  const within = (changed: Input, rows?: Matrix): Input =>
    rows ? { ...changed, ...renewing(rows) } : changed;
  for (const i of removable(valuations)) {
    const agents = all.agents.toSpliced(i, 1);
    yield { ...selectInstance(input, { ...all, agents }), past: past && pick(past, agents) };
  }
  for (const m of removable(budget)) {
    const without = (matrix: Matrix): Matrix => matrix.map((row) => row.toSpliced(m, 1));
    const rest = {
      valuations: without(valuations),
      demands: demands.map(without),
      past: past && without(past),
    };
    yield within({ ...input, ...rest, budget: budget.toSpliced(m, 1) }, capacity && without(capacity));
  }
  for (let cut = demands.length >> 1; cut > 1; cut >>= 1)
    yield selectInstance(input, { ...all, rounds: all.rounds.slice(0, -cut) });
  for (const t of removable(demands))
    yield selectInstance(input, { ...all, rounds: all.rounds.toSpliced(t, 1) });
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
