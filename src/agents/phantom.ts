import { defineStrategy, type Strategy } from "./define.js";

export const phantom: Strategy = defineStrategy("phantom", {
  description: "Asks for an equal share of a round's budget when it needs nothing",
  knows: "own",
  settings: { factor: 1 },
  limits: { factor: [0, Infinity] },
  play:
    ({ budget, agents, rounds }, { factor }) =>
    ({ need }) => ({ demand: need.map((amount, m) => amount || (factor * budget[m]) / (agents * rounds)) }),
});
