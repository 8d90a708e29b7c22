import type { Random } from "../support/random.js";
import { adaptiveSearch } from "./adaptive.js";
import { anneal, type Budget } from "./anneal.js";
import { localGrid, randomSearch } from "./baselines.js";
import type { Chain } from "./chain.js";
import type { LieSpace } from "./lie-space.js";
import { type Objective, type Point, Search } from "./search.js";
import { Starts } from "./starts.js";

const METHODS = { adaptive: adaptiveSearch, grid: localGrid, random: randomSearch };

export type Method = keyof typeof METHODS;

interface LieSearch extends Omit<Objective, "admit"> {
  space: LieSpace;
  method: Method;
  trials: number;
  random: Random;
  /** Lies to try first. */
  leads?: Point[];
  /** For a long episode, in which the adaptive method goes on to anneal. */
  annealing?: { chain: Chain; budget: Budget; onProgress?(share: number): void };
}

export async function searchLies({
  space,
  method,
  trials,
  random,
  leads = [],
  annealing,
  ...objective
}: LieSearch): Promise<Search> {
  const search = new Search({ ...objective, admit: (point) => space.admit(point) }, trials, random);
  await search.evaluate([space.truth, ...leads].map((point) => point.slice()));
  if (space.free.length === 0 || !search.continues()) return search;
  if (!annealing || method !== "adaptive") await METHODS[method](search, space);
  else {
    // Annealing seldom crosses from one peak of the valuations to another, so races come first where those may be false.
    if (space.channel === "demands") await search.evaluate(new Starts(space, random).structured());
    else await adaptiveSearch(search, space);
    await anneal(search, space, annealing.chain, annealing.budget, annealing.onProgress);
  }
  return search;
}
