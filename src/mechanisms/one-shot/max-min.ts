import { trimToBudget } from "../../market/problem.js";
import { zeros } from "../../support/arrays.js";
import { WaterFilling } from "../../support/water-filling.js";
import { defineOneShot, type OneShot } from "../define.js";

/** Water-fills each resource by itself on `past + a`, and takes no notice of valuations. */
export const maxMin: OneShot = defineOneShot(
  "max-min",
  ({ agents, resources }) => {
    const filling = new WaterFilling(agents);
    const allocation = zeros(agents, resources);
    return ({ demands, budget, past }) => {
      for (let m = 0; m < resources; m++) {
        let asked = 0;
        for (let i = 0; i < agents; i++) {
          filling.floor[i] = past[i][m];
          filling.depth[i] = Math.min(demands[i][m], budget[m]);
          asked += filling.depth[i];
        }
        const level = asked > budget[m] ? filling.level(agents, budget[m]) : Infinity;
        for (let i = 0; i < agents; i++) allocation[i][m] = filling.height(i, level);
      }
      return trimToBudget(allocation, budget);
    };
  },
  { label: "Max-min", description: "Equal shares of each resource, up to demand; ignores valuations" },
);
