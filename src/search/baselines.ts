import { times } from "../support/arrays.js";
import { between } from "../support/random.js";
import type { LieSpace } from "./lie-space.js";
import type { Point, Search } from "./search.js";

const BATCH = 64;
/** As shares of the largest allowed report, which is 1 in the paper. */
const GRID_STEPS = [-0.2, -0.15, -0.1, -0.05, 0.05, 0.1, 0.15, 0.2];

/** Our reading of the paper's "local grid search": move one reported number by up to 0.2. */
export async function localGrid(search: Search, space: LieSpace): Promise<void> {
  for (const k of space.free) {
    if (!search.continues()) return;
    await search.evaluate(
      GRID_STEPS.map((step) => space.truth.with(k, space.truth[k] + step * space.high[k])),
    );
  }
}

export async function randomSearch(search: Search, { low, high }: LieSpace): Promise<void> {
  const anywhere = (): Point => low.map((least, k) => between(search.random, least, high[k]));
  while (search.continues()) await search.evaluate(times(BATCH, anywhere));
}
