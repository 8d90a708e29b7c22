import type { OneShot } from "../define.js";
import { definePiecewiseLinearOneShot } from "../piecewise-linear.js";

/** Weighted max-min fairness in `past + a`, for each resource by itself. It takes no notice of valuations. */
export const maxMin: OneShot = definePiecewiseLinearOneShot(
  "max-min",
  ({ fill }, { budget, past, demand }) => fill(budget, past, demand),
  { label: "Max-min", description: "Equal shares of each resource, up to demand; ignores valuations" },
);
