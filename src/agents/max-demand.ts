import { defineStrategy, type Strategy } from "./define.js";

export const maxDemand: Strategy = defineStrategy("max-demand", {
  description: "Asks for the most that it may, whenever it needs any",
  knows: "own",
  settings: { share: 1 },
  limits: { share: [0, 1] },
  play:
    ({ lies }, { share }) =>
    ({ need }) => ({
      demand: need.map((amount, m) => (amount > 0 ? Math.max(amount, share * lies.demand[m][1]) : 0)),
    }),
});
