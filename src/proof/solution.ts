// From the solver's numbers back to the market's.

import { allowedDemand, permitted } from "../market/lies.js";
import type { LieBounds } from "../market/types.js";
import type { Matrix } from "../support/arrays.js";
import { beyondRounding, tidy } from "../support/tolerances.js";
import type { Schedule } from "./encoding/episode.js";
import { evaluate } from "./program/linear.js";

/** Indexed `[round][agent][resource]`, in the scenario's units. */
export function amountsIn(values: Float64Array, schedule: Schedule, units: number[]): Matrix[] {
  return schedule.map((round) =>
    round[0].map((_, i) =>
      units.map((unit, m) => tidy(unit * beyondRounding(evaluate(round[m][i], values), 1))),
    ),
  );
}

/** The liars' joint report of demands, moved within what is allowed. It is the truth in rounds that the program lacks. */
export function reportedDemands(reports: Matrix[], truth: Matrix, liars: number[], lies: LieBounds): Matrix {
  return truth.map((needs, t) => {
    const asked = t < reports.length ? liars.flatMap((agent) => reports[t][agent]) : needs;
    return needs.map((need, k) =>
      beyondRounding(asked[k] - need, need) === 0
        ? need
        : permitted(asked[k], need, allowedDemand(lies, k, need)),
    );
  });
}
