import type { OneShot } from "../define.js";
import { definePiecewiseLinearOneShot } from "../piecewise-linear.js";

/** A fixed partition by weight: the baseline that sharing has to beat. */
export const quota: OneShot = definePiecewiseLinearOneShot(
  "quota",
  ({ min }, { demand, share }) => min(demand, share),
  { label: "Quota", description: "A fixed share for each agent; what one leaves, nobody gets" },
);
