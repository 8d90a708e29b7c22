import { zeros, zeroVector } from "../support/arrays.js";
import { defineStrategy, type Strategy } from "./define.js";

/** It expects a peak of the forecast's mean plus one deviation. With no forecast, it expects its largest need so far. */
export const bank: Strategy = defineStrategy("bank", {
  description: "Asks for less while it expects a later peak, to bank credit or a small past for it",
  knows: "prior",
  settings: { below: 0.7, asked: 0.5 },
  limits: { below: [0, Infinity], asked: [0, 1] },
  play({ agent, resources, rounds, forecast }, { below, asked }) {
    const peakAfter = zeros(rounds, resources);
    for (let t = rounds - 1; forecast && t > 0; t--)
      peakAfter[t - 1] = peakAfter[t].map((peak, m) =>
        Math.max(peak, forecast.mean[t][agent][m] + forecast.std[t][agent][m]),
      );
    let seen = zeroVector(resources);
    return ({ round, need }) => {
      const peak = forecast || round === rounds - 1 ? peakAfter[round] : seen;
      seen = seen.map((most, m) => Math.max(most, need[m]));
      return { demand: need.map((amount, m) => (amount < below * peak[m] ? amount * asked : amount)) };
    };
  },
});
