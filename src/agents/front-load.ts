import { defineStrategy, type Strategy } from "./define.js";

export const frontLoad: Strategy = defineStrategy("front-load", {
  description: "Inflates its early demands, to be served before the budget runs out",
  knows: "own",
  settings: { early: 0.4, factor: 2 },
  limits: { early: [0, 1], factor: [0, Infinity] },
  play:
    ({ rounds }, { early, factor }) =>
    ({ round, need }) => ({
      demand: need.map((amount) => (round / rounds < early ? amount * factor : amount)),
    }),
});
