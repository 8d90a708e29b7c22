import type { Sequential } from "../define.js";
import { defineLinearRule } from "../piecewise-linear.js";

/** A quota that renews: `a = f(v, x[t], B / T, 0)`, with nothing carried over. Under a capacity it is `independent`. */
export const even: Sequential = defineLinearRule("even", () => ({ budget: "capacity", decay: 0 }), {
  label: "Even",
  description: "Spends an equal slice of the budget in each round; nothing carries over",
});
