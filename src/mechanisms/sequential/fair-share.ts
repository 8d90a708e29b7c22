import type { Sequential } from "../define.js";
import { defineLinearRule } from "../piecewise-linear.js";

/**
 * A divisible model of the fair share in Slurm, HTCondor and Kueue, which favours those with little recent usage:
 *
 *     a = f(v, x[t], C, past)        past = 2^(−1 / halfLife) · (past + a)
 *
 * With no decay, over `max-min`, it is dynamic max-min fairness.
 */
export const fairShare: Sequential = defineLinearRule(
  "fair-share",
  (_, { halfLife }) => ({ budget: "capacity", decay: 2 ** (-1 / halfLife) }),
  {
    label: "FairShare",
    description: "Favours agents with little past usage, which halves every halfLife rounds",
    settings: { halfLife: Infinity },
    limits: { halfLife: [0, Infinity] },
  },
);
