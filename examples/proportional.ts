import { defineOneShot } from "sama-arena";

/** When a resource is short, everyone gets the same fraction of what they asked for. So asking for more pays. */
export const proportional = defineOneShot(
  "proportional",
  () =>
    ({ demands, budget }) => {
      const asked = budget.map((_, m) => demands.reduce((total, row) => total + row[m], 0));
      return demands.map((row) =>
        row.map((demand, m) => (asked[m] > budget[m] ? (demand * budget[m]) / asked[m] : demand)),
      );
    },
  { description: "Shares each resource in proportion to demand" },
);
