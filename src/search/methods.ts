import type { Random } from "../support/random.js";
import { adaptiveSearch } from "./adaptive.js";
import { localGrid, randomSearch } from "./baselines.js";
import type { LieSpace } from "./lie-space.js";
import { type Objective, type Point, Search } from "./search.js";

const METHODS = { adaptive: adaptiveSearch, grid: localGrid, random: randomSearch };

export type Method = keyof typeof METHODS;

interface LieSearch extends Pick<Objective, "score" | "ceiling"> {
  space: LieSpace;
  method: Method;
  trials: number;
  random: Random;
  /** Lies to try first. */
  leads?: Point[];
}

export async function searchLies({
  space,
  score,
  ceiling,
  method,
  trials,
  random,
  leads = [],
}: LieSearch): Promise<Search> {
  const { low, high, truth } = space;
  const search = new Search(
    { low, high, ceiling, score, admit: (point) => space.admit(point) },
    trials,
    random,
  );
  await search.evaluate([truth, ...leads].map((point) => point.slice()));
  if (space.free.length > 0 && search.continues()) await METHODS[method](search, space);
  return search;
}
