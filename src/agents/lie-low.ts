import { defineStrategy, type Strategy } from "./define.js";

export const lieLow: Strategy = defineStrategy("lie-low", {
  description: "Asks for little at first, then presses the claim that its small past gives it",
  knows: "own",
  settings: { early: 0.4, before: 0.5, after: 1.5 },
  limits: { early: [0, 1], before: [0, 1], after: [0, Infinity] },
  play:
    ({ rounds }, { early, before, after }) =>
    ({ round, need }) => ({
      demand: need.map((amount) => amount * (round / rounds < early ? before : after)),
    }),
});
