/** ExS-Net rollouts in the batches that a standard search makes, beside one inference call for each. */

import { gameOf } from "../dist/arena/game.js";
import { LieRollouts } from "../dist/arena/lie-rollouts.js";
import { wholeEpisode } from "../dist/arena/subgame.js";
import { truthOf } from "../dist/market/market.js";
import { episodeOf } from "../dist/scenario/scenario.js";
import { pointOf } from "../dist/search/report-vector.js";
import { times } from "../dist/support/arrays.js";
import { stream } from "../dist/support/random.js";
import { setUp } from "../test/support/jobs.js";
import { microseconds, printTable } from "./measure.js";

const BATCH = 64;

const rows: (string | number)[][] = [];
for (const name of ["paper-2x2-dense", "paper-10x3-dense"]) {
  const { registry, scenario, rules } = await setUp(name, { mechanisms: ["sama:exs-net"] }, "standard");
  const game = await gameOf(registry.mechanism("sama:exs-net"), episodeOf(scenario, 0), rules);
  const [subgame, rollouts] = [wholeEpisode(game, [0]), new LieRollouts()];
  const random = stream("network");
  const lies = times(BATCH, () =>
    pointOf(truthOf(game.episode.instance, [0])).map(() => 0.1 + 0.9 * random()),
  );
  const alone = await microseconds(lies, (lie) => rollouts.utilities(subgame, [lie]));
  const together = (await microseconds([lies], (batch) => rollouts.utilities(subgame, batch))) / BATCH;
  rows.push([name, together, alone, alone / together]);
}
printTable(["one rollout", `in batches of ${BATCH}, µs`, "alone, µs", "times faster"], ...rows);
