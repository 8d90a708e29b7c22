import { normal } from "../support/random.js";
import { defineStrategy, type Strategy } from "./define.js";

export const noisy: Strategy = defineStrategy("noisy", {
  description: "A control: multiplies every number by log-normal noise",
  knows: "own",
  settings: { spread: 0.3 },
  limits: { spread: [0, 10] },
  play({ valuations, random }, { spread }) {
    const blur = (value: number): number => value * Math.exp(spread * normal(random));
    const claimed = valuations.map(blur);
    return ({ need }) => ({ valuations: claimed, demand: need.map(blur) });
  },
});
