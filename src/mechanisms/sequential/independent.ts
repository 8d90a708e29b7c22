import { emptyProblem } from "../../market/problem.js";
import { defineSequential, type Sequential } from "../define.js";

/** The paper's baseline: `a = f(v, x[t], remaining, 0)`, until the budget runs out. */
export const independent: Sequential = defineSequential(
  "independent",
  (market) => {
    const problem = emptyProblem(market);
    return {
      pose({ valuations, demands, remaining }) {
        problem.valuations = valuations;
        problem.demands = demands;
        problem.budget = remaining;
        return problem;
      },
    };
  },
  { label: "Independent", description: "Solves each round alone, with all of the remaining budget" },
);
