import { defineOneShot, type OneShot } from "../define.js";
import { FairSolver } from "../solver/fair-solver.js";

/** Proportional Fairness: the feasible allocation with the largest `Σ log(v[i]·(past[i] + a[i]))`. */
export const pf: OneShot = defineOneShot(
  "pf",
  ({ agents, resources }) => {
    const solver = new FairSolver(agents, resources);
    return (problem) => solver.solve(problem);
  },
  { label: "PF", description: "Proportional Fairness: the largest product of reported utilities" },
);
