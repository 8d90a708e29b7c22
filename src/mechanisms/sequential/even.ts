import { emptyProblem } from "../../market/problem.js";
import { defineSequential, type Sequential } from "../define.js";

/** A quota that renews: `a = f(v, x[t], B / T, 0)`, with nothing carried over. */
export const even: Sequential = defineSequential(
  "even",
  (market) => {
    const problem = emptyProblem(market);
    problem.budget = market.budget.map((total) => total / market.rounds);
    return {
      pose({ valuations, demands }) {
        problem.valuations = valuations;
        problem.demands = demands;
        return problem;
      },
    };
  },
  { label: "Even", description: "Spends an equal slice of the budget in each round; nothing carries over" },
);
