import { zeros } from "../../market/arrays.js";
import { defineOneShot, type OneShot } from "../define.js";
import { trimToBudget } from "../problem.js";
import { Vessels } from "../solver/water-level.js";

/** Water-fills each resource by itself on `past + a`, and takes no notice of valuations. */
export const maxMin: OneShot = defineOneShot(
  "max-min",
  ({ agents, resources }) => {
    const vessels = new Vessels(agents);
    const allocation = zeros(agents, resources);
    return ({ demands, budget, past }) => {
      for (let m = 0; m < resources; m++) {
        let asked = 0;
        for (let i = 0; i < agents; i++) {
          vessels.floor[i] = past[i][m];
          vessels.depth[i] = Math.min(demands[i][m], budget[m]);
          asked += vessels.depth[i];
        }
        const level = asked > budget[m] ? vessels.level(agents, budget[m]) : Infinity;
        for (let i = 0; i < agents; i++) allocation[i][m] = vessels.height(i, level);
      }
      return trimToBudget(allocation, budget);
    };
  },
  { label: "Max-min", description: "Equal shares of each resource, up to demand; ignores valuations" },
);
