import { EisenbergGaleSolver } from "../../market/eisenberg-gale/solver.js";
import { defineOneShot, type OneShot } from "../define.js";

/** Proportional Fairness: the feasible allocation with the largest `Σ w[i] log(v[i]·(past[i] + a[i]))`. */
export const pf: OneShot = defineOneShot(
  "pf",
  ({ agents, resources, weights }) => {
    const solver = new EisenbergGaleSolver(agents, resources, weights);
    return (problem) => solver.solve(problem);
  },
  { label: "PF", description: "Proportional Fairness: the largest product of reported utilities" },
);
