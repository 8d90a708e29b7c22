import { defineStrategy } from "sama-arena";

/** Tells the truth until it is left short. Then it adds what it has missed to each request. */
export const catchUp = defineStrategy("catch-up", {
  description: "Adds its past shortfall to each request",
  knows: "own",
  settings: { share: 1 },
  play({ resources }, { share }) {
    const needed = new Array<number>(resources).fill(0);
    return ({ need, received }) => {
      const missed = needed.map((total, m) => received.reduce((left, bundle) => left - bundle[m], total));
      for (let m = 0; m < resources; m++) needed[m] += need[m];
      return { demand: need.map((amount, m) => amount + share * Math.max(missed[m], 0)) };
    };
  },
});
