import { climb } from "./climb.js";
import type { LieSpace } from "./lie-space.js";
import { neighbours } from "./moves.js";
import { bestFirst, type Search } from "./search.js";
import { demandStarts, valuationStarts } from "./starts.js";

export async function adaptiveSearch(search: Search, space: LieSpace): Promise<void> {
  const starts = [
    ...(space.channel === "demands" ? [] : valuationStarts(space)),
    ...(space.channel === "valuations" ? [] : demandStarts(space)),
  ];
  const tried = await search.attempt(starts.slice(0, search.trials / 4));
  let climbers = [search.best, ...tried.sort(bestFirst)].slice(0, Math.ceil(search.trials / 500));
  const neighbour = neighbours(space, search.random);
  for (let stage = 1; stage <= 4; stage++) {
    climbers = await climb(search, climbers, neighbour, (search.trials * stage) / 4);
    climbers = climbers.slice(0, Math.ceil(climbers.length / 3));
  }
}
