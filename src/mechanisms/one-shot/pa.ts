import { EisenbergGaleSolver } from "../../market/eisenberg-gale/solver.js";
import { defineOneShot, type OneShot } from "../define.js";

/**
 * Partial Allocation (Cole, Gkatzelis and Goel 2013). Agent i keeps the share
 * `Π over j ≠ i of (U[j] / U_without_i[j])^(w[j] / w[i])` of its PF bundle, where U is reported utility under PF, the past included.
 */
export const pa: OneShot = defineOneShot(
  "pa",
  ({ agents, resources, weights }) => {
    const solver = new EisenbergGaleSolver(agents, resources, weights);
    const kept = new Float64Array(agents);
    return (problem) => {
      const allocation = solver.solve(problem);
      solver.externalities(kept);
      for (let i = 0; i < agents; i++) for (let m = 0; m < resources; m++) allocation[i][m] *= kept[i];
      return allocation;
    };
  },
  { label: "PA", description: "Partial Allocation: PF, less a share for what each agent costs the others" },
);
