import type { ModelData } from "highs";
import { largest, type Range } from "../../../support/arrays.js";
import { LARGEST_COEFFICIENT, SOLVER_FEASIBILITY, WIDENING } from "../../../support/tolerances.js";
import { Inconclusive } from "../../model/goal.js";
import { type Linear, scaleBy, scaledRange } from "./linear.js";
import type { Constraints, Variable } from "./program.js";

/**
 * The program as HiGHS takes it, with the objective negated. Widening scales each row down to a size of 1, and loosens
 * it and each range by more than the solver's tolerance. Every real play is then well inside, so the bound still holds.
 */
export function modelOf(
  { variables: given, rows }: Constraints,
  objective: Linear,
  isWidened: boolean,
): ModelData {
  const widening = isWidened ? WIDENING : 0;
  // Without a whole number HiGHS would solve an LP, and report no dual bound.
  const variables: Variable[] = [...given, { range: [0, 1], isBinary: true }];
  const sizeOf = ({ terms }: Linear): number =>
    largest([
      1,
      ...[...terms].map(
        ([k, factor]) => Math.abs(factor) * largest([1, ...variables[k].range.map(Math.abs)]),
      ),
    ]);
  const [starts, indices, values, rowLower, rowUpper]: number[][] = [[0], [], [], [], []];
  for (const { expression, isEquality } of rows) {
    const { constant, terms } = isWidened ? scaleBy(expression, 1 / sizeOf(expression)) : expression;
    let rest: Range = [constant - widening, constant + widening];
    for (const [variable, coefficient] of terms) {
      if (!(Math.abs(coefficient) <= LARGEST_COEFFICIENT))
        throw new Inconclusive(`the integer program has a coefficient of ${coefficient.toPrecision(1)}`);
      if (Math.abs(coefficient) > Math.max(SOLVER_FEASIBILITY, widening)) {
        indices.push(variable);
        values.push(coefficient);
      } else {
        // The solver would drop so small a term. Widening the row by its range excludes nothing.
        const [low, high] = scaledRange(variables[variable].range, coefficient);
        rest = [rest[0] + low, rest[1] + high];
      }
    }
    starts.push(indices.length);
    rowLower.push(isEquality ? -rest[1] : -Infinity);
    rowUpper.push(-rest[0]);
  }
  const size = { numCols: variables.length, numRows: rows.length };
  return {
    ...size,
    offset: -objective.constant,
    colCost: variables.map((_, k) => -(objective.terms.get(k) ?? 0)),
    colLower: variables.map(({ range, isBinary }) => range[0] - (isBinary ? 0 : widening)),
    colUpper: variables.map(({ range, isBinary }) => range[1] + (isBinary ? 0 : widening)),
    integrality: Int32Array.from(variables, ({ isBinary }) => Number(isBinary)),
    rowLower,
    rowUpper,
    matrix: { format: "csr", ...size, starts, indices, values },
  };
}
