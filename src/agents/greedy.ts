import { argmax } from "../support/arrays.js";
import { defineStrategy, type Strategy } from "./define.js";

export const greedy: Strategy = defineStrategy("greedy", {
  description: "Inflates its demands and exaggerates its favourite resource",
  knows: "own",
  settings: { factor: 2, emphasis: 2 },
  limits: { factor: [0, Infinity], emphasis: [0, Infinity] },
  play({ valuations, budget }, { factor, emphasis }) {
    // Whole budgets are compared, so that units do not choose the favourite.
    const favourite = argmax(valuations.map((value, m) => value * budget[m]));
    const claimed = valuations.map((value, m) => (m === favourite ? value * emphasis : value));
    return ({ need }) => ({ valuations: claimed, demand: need.map((amount) => amount * factor) });
  },
});
