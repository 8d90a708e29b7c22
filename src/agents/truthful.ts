import { defineStrategy, type Strategy } from "./define.js";

export const truthful: Strategy = defineStrategy("truthful", {
  description: "Reports its true valuations and demands",
  knows: "own",
  play:
    () =>
    ({ need }) => ({ demand: need }),
});
