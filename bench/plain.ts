/** The obvious implementation, for the search to be measured beside: water-filling, and restarted hill climbing. */

import { wholeEpisode } from "../dist/arena/exploit.js";
import type { Game } from "../dist/arena/game.js";
import { WhatIf } from "../dist/arena/what-if.js";
import { truthOf } from "../dist/market/market.js";
import { type Problem, trimToBudget } from "../dist/market/problem.js";
import type { Market } from "../dist/market/types.js";
import { defineOneShot, type OneShot, type Solve } from "../dist/mechanisms/define.js";
import { pointOf } from "../dist/search/report-vector.js";
import { clamp, copyMatrix, type Matrix, times, zeros } from "../dist/support/arrays.js";
import { below, between, normal, stream } from "../dist/support/random.js";
import { WaterFilling } from "../dist/support/water-filling.js";

/** It gives up on near ties, which only makes it faster. */
const MOST_SWEEPS = 200;

function utility({ valuations, past }: Problem, allocation: Matrix, i: number): number {
  let total = 0;
  for (let m = 0; m < allocation[i].length; m++) total += valuations[i][m] * (past[i][m] + allocation[i][m]);
  return total;
}

function waterFilling({ agents, resources }: Market): Solve {
  const filling = new WaterFilling(agents);
  const allocation = zeros(agents, resources);
  return (problem) => {
    for (const row of allocation) row.fill(0);
    for (let sweep = 0, moved = 1; moved > 1e-12 && sweep < MOST_SWEEPS; sweep++) {
      moved = 0;
      for (let m = 0; m < resources; m++) {
        for (let i = 0; i < agents; i++) {
          const value = problem.valuations[i][m];
          filling.floor[i] = value > 0 ? utility(problem, allocation, i) / value - allocation[i][m] : 0;
          filling.depth[i] = problem.demands[i][m];
        }
        const level = filling.level(agents, problem.budget[m]);
        for (let i = 0; i < agents; i++) {
          moved = Math.max(moved, Math.abs(filling.height(i, level) - allocation[i][m]));
          allocation[i][m] = filling.height(i, level);
        }
      }
    }
    return trimToBudget(allocation, problem.budget);
  };
}

function partialAllocation(market: Market): Solve {
  const [withAll, without] = [waterFilling(market), waterFilling(market)];
  const allocation = zeros(market.agents, market.resources);
  const [nothing] = zeros(1, market.resources);
  return (problem) => {
    const fair = withAll(problem);
    copyMatrix(fair, allocation);
    for (let i = 0; i < market.agents; i++) {
      const alone = without({ ...problem, demands: problem.demands.with(i, nothing) });
      for (let j = 0; j < market.agents; j++) {
        const ratio = j === i ? 1 : Math.min(utility(problem, fair, j) / utility(problem, alone, j) || 1, 1);
        for (let m = 0; m < market.resources; m++) allocation[i][m] *= ratio;
      }
    }
    return allocation;
  };
}

export const PLAIN: Record<string, OneShot> = {
  pf: defineOneShot("pf", waterFilling),
  pa: defineOneShot("pa", partialAllocation),
};

const RESTARTS = 12;

/** The best gain. The restarts run side by side, so that waiting on a promise does not count against it. */
export async function hillClimb(game: Game, agent: number, trials: number): Promise<number> {
  const random = stream("hill climbing", game.episode.index, agent);
  const truth = pointOf(truthOf(game.episode.instance, [agent]));
  const { valuation, demand } = game.rules.lies;
  const bounds = truth.map((_, k) => valuation[k] ?? demand[k % demand.length]);
  const whatIf = new WhatIf(wholeEpisode(game, [agent]));
  const points = times(RESTARTS, (restart) =>
    truth.map((real, k) => (restart === 0 ? real : between(random, ...bounds[k]))),
  );
  const scores = await whatIf.utilities(points);
  const [truthful] = scores;
  for (let spent = RESTARTS; spent < trials; spent += RESTARTS) {
    const tries = points.map((point) => {
      const k = below(random, point.length);
      return point.with(k, clamp(point[k] + normal(random) * 10 ** (-3 * random()), bounds[k]));
    });
    for (const [restart, score] of (await whatIf.utilities(tries)).entries()) {
      if (score >= scores[restart]) [points[restart], scores[restart]] = [tries[restart], score];
    }
  }
  return Math.max(...scores) - truthful;
}
