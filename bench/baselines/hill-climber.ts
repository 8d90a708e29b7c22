/**
 * A baseline for short games, as a whole command: `SCENARIO EPISODES`. Against SAMA(PF), it restarts a hill climber for each agent, on
 * the arena's own solver and rollouts, and prints the total gain.
 */

import { type Game, gameOf } from "../../dist/arena/game.js";
import { LieRollouts } from "../../dist/arena/lie-rollouts.js";
import { wholeEpisode } from "../../dist/arena/subgame.js";
import { truthOf } from "../../dist/market/market.js";
import { pf } from "../../dist/mechanisms/one-shot/pf.js";
import { sama } from "../../dist/mechanisms/sequential/sama.js";
import { compose } from "../../dist/mechanisms/spec.js";
import { loadScenario } from "../../dist/scenario/load/load.js";
import { episodeOf } from "../../dist/scenario/scenario.js";
import { pointOf } from "../../dist/search/report-vector.js";
import { clamp, times } from "../../dist/support/arrays.js";
import { below, between, normal, stream } from "../../dist/support/random.js";

const [RESTARTS, TRIALS] = [12, 36_000];

/** The restarts run side by side, so that waiting on a promise does not count against it. */
async function bestGain(game: Game, agent: number): Promise<number> {
  const random = stream("hill climbing", game.episode.index, agent);
  const truth = pointOf(truthOf(game.episode.instance, [agent]));
  const { valuation, demand } = game.rules.lies;
  const bounds = truth.map((_, k) => valuation[k] ?? demand[k % demand.length]);
  const [subgame, rollouts] = [wholeEpisode(game, [agent]), new LieRollouts()];
  const points = times(RESTARTS, (restart) =>
    truth.map((real, k) => (restart === 0 ? real : between(random, ...bounds[k]))),
  );
  const scores = await rollouts.utilities(subgame, points);
  const [truthful] = scores;
  for (let spent = RESTARTS; spent < TRIALS; spent += RESTARTS) {
    const tries = points.map((point) => {
      const k = below(random, point.length);
      return point.with(k, clamp(point[k] + normal(random) * 10 ** (-3 * random()), bounds[k]));
    });
    for (const [restart, score] of (await rollouts.utilities(subgame, tries)).entries()) {
      if (score >= scores[restart]) [points[restart], scores[restart]] = [tries[restart], score];
    }
  }
  return Math.max(...scores) - truthful;
}

const scenario = await loadScenario(process.argv[2], { episodes: Number(process.argv[3]) });
const rules = { ...scenario, method: "adaptive", trials: 0 } as const;
let total = 0;
for (let index = 0; index < scenario.episodes; index++) {
  const game = await gameOf(compose(sama, pf), episodeOf(scenario, index), rules);
  for (const agent of scenario.names.agents.keys()) total += await bestGain(game, agent);
}
console.log(total);
