import { times } from "../support/arrays.js";
import { climb } from "./climb.js";
import type { LieSpace } from "./lie-space.js";
import { neighbours } from "./moves.js";
import { bestFirst, type Evaluation, type Point, type Search } from "./search.js";
import { Starts } from "./starts.js";

/** The share of the trials that has been spent when each part ends. */
const DEADLINES = { starts: 0.2, firstRace: 0.43, secondRace: 0.83 };
const TRIALS_PER_CLIMBER = 200;
const STAGES = 3;
/** Valuations whose ratios differ by less than this, in logarithms, tend to lead to the same peak. */
const NICHE = 0.1;

/**
 * Gain has many peaks: each ordering of the liar's ratios among its rivals', and each choice of rounds in which to
 * lie low, has its own. So climbers race from many starts, then again from variations of the winner, and the best
 * lie is polished last.
 */
export async function adaptiveSearch(search: Search, space: LieSpace): Promise<void> {
  const { random, trials } = search;
  const starts = new Starts(space, random);
  const structured = await search.evaluate(starts.structured().slice(0, DEADLINES.starts * trials));
  const population = Math.ceil((DEADLINES.firstRace * trials) / TRIALS_PER_CLIMBER);
  const seeded = [search.best, ...diverseFirst(structured.sort(bestFirst), space)].slice(
    0,
    Math.ceil(population / 3),
  );
  const unseeded = await search.evaluate(times(population - seeded.length, () => starts.random()));
  await race(search, space, [...seeded, ...unseeded], DEADLINES.firstRace * trials);
  if (!search.continues()) return;
  const restarts = times(population, () =>
    random() < 0.8 ? starts.variation(search.best.point) : starts.random(),
  );
  await race(search, space, await search.evaluate(restarts), DEADLINES.secondRace * trials);
  await climb(search, [search.best], neighbours(space, random), trials);
}

/** Successive halving (Karnin, Koren and Somekh 2013), by thirds. The first stage keeps valuations fixed, so each is judged with demands that suit it. */
async function race(search: Search, space: LieSpace, starts: Evaluation[], deadline: number): Promise<void> {
  const begun = search.spent;
  let climbers = starts;
  for (let stage = 1; stage <= STAGES; stage++) {
    const neighbour = neighbours(space, search.random, stage === 1 && climbers.length > 1);
    const finishers = await climb(search, climbers, neighbour, begun + ((deadline - begun) * stage) / STAGES);
    climbers = diverseFirst(finishers, space).slice(0, Math.ceil(finishers.length / 3));
  }
}

/** Keeps the order, but moves back each point whose valuations are close to those of a better one. */
function diverseFirst(evaluations: Evaluation[], { resources }: LieSpace): Evaluation[] {
  const isClose = (a: Point, b: Point): boolean => {
    const shifts = times(resources, (m) => (a[m] === b[m] ? 0 : Math.log(a[m] / b[m])));
    return Math.max(...shifts) - Math.min(...shifts) < NICHE;
  };
  const distinct: Evaluation[] = [];
  const crowded: Evaluation[] = [];
  for (const evaluation of evaluations) {
    (distinct.some(({ point }) => isClose(point, evaluation.point)) ? crowded : distinct).push(evaluation);
  }
  return [...distinct, ...crowded];
}
