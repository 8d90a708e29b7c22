import type { Sequential } from "../define.js";
import { defineLinearRule } from "../piecewise-linear.js";

/** The paper's baseline: `a = f(v, x[t], remaining, 0)`. */
export const independent: Sequential = defineLinearRule(
  "independent",
  () => ({ budget: "remaining", decay: 0 }),
  { label: "Independent", description: "Solves each round alone, with all that there is to hand out" },
);
