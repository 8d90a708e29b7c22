import { trimToBudget } from "../../market/problem.js";
import { type Matrix, zeros } from "../../support/arrays.js";
import { WaterFilling } from "../../support/water-filling.js";
import { defineOneShot, type OneShot } from "../define.js";

/**
 * Dominant Resource Fairness (Ghodsi et al. 2011). A bundle's dominant share is `d(b) = max over m of b[m] / C[m]`, and
 * agent i gets the part `clip((L · w[i] − d(past[i])) / d(x[i]), 0, 1)` of its reported bundle. The level L rises. When
 * a resource runs out, those who ask for any of it stop, and the rest go on.
 */
export const drf: OneShot = defineOneShot(
  "drf",
  ({ agents, resources, weights }) => {
    const allocation = zeros(agents, resources);
    const filling = new WaterFilling(agents);
    /** By agent: the levels at which its part is 0, and how much further up it is 1. A depth of 0 has stopped. */
    const [floor, depth] = [new Float64Array(agents), new Float64Array(agents)];
    const left = new Float64Array(resources);

    /** The level at which a resource runs out, if only those still rising took any more of it. */
    const exhaustion = (demands: Matrix, m: number): number => {
      let [count, asked] = [0, 0];
      for (let i = 0; i < agents; i++) {
        if (depth[i] === 0 || demands[i][m] === 0) continue;
        filling.floor[count] = floor[i];
        filling.depth[count] = depth[i];
        filling.width[count++] = demands[i][m] / depth[i];
        asked += demands[i][m];
      }
      return count > 0 && asked > left[m] ? filling.level(count, Math.max(left[m], 0)) : Infinity;
    };

    return ({ demands, budget, past }) => {
      for (let m = 0; m < resources; m++) left[m] = budget[m];
      for (let i = 0; i < agents; i++) {
        let [held, asked] = [0, 0];
        for (let m = 0; m < resources; m++) {
          allocation[i][m] = 0;
          if (budget[m] > 0) held = Math.max(held, past[i][m] / budget[m]);
          if (demands[i][m] > 0) asked = Math.max(asked, demands[i][m] / budget[m]);
        }
        floor[i] = held / weights[i];
        depth[i] = asked < Infinity ? asked / weights[i] : 0;
      }
      for (let level = 0; level < Infinity; ) {
        let scarcest = 0;
        level = Infinity;
        for (let m = 0; m < resources; m++) {
          const own = exhaustion(demands, m);
          if (own < level) [level, scarcest] = [own, m];
        }
        for (let i = 0; i < agents; i++) {
          if (depth[i] === 0 || (level < Infinity && demands[i][scarcest] === 0)) continue;
          const part = Math.min(Math.max((level - floor[i]) / depth[i], 0), 1);
          depth[i] = 0;
          for (let m = 0; m < resources; m++) {
            allocation[i][m] = part * demands[i][m];
            left[m] -= allocation[i][m];
          }
        }
      }
      return trimToBudget(allocation, budget);
    };
  },
  { label: "DRF", description: "Dominant Resource Fairness: equal shares of each agent's scarcest resource" },
);
