// From the solver's numbers back to the market's.

import type { Matrix } from "../../support/arrays.js";
import { beyondRounding, tidy } from "../../support/tolerances.js";
import type { LinearSchedule } from "./encoding/sample.js";
import { evaluate } from "./program/linear.js";

/** Indexed `[round][agent][resource]`, in the scenario's units. */
export function amountsIn(values: Float64Array, schedule: LinearSchedule, units: number[]): Matrix[] {
  return schedule.map((round) =>
    round[0].map((_, i) =>
      units.map((unit, m) => tidy(unit * beyondRounding(evaluate(round[m][i], values), 1))),
    ),
  );
}
