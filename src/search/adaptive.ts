import { times } from "../support/arrays.js";
import { ROUNDING } from "../support/tolerances.js";
import { climb } from "./climb.js";
import type { LieSpace } from "./lie-space.js";
import { neighbours } from "./moves.js";
import { bestFirst, type Evaluation, type Point, type Search } from "./search.js";
import { Starts } from "./starts.js";

/** The trials of the first race and of each later one. A race never takes more than its `share` of the whole budget. */
const FIRST_RACE = { trials: 2000, share: 0.43 };
const LATER_RACE = { trials: 1200, share: 0.4 };
const TRIALS_PER_CLIMBER = 90;
const TRIALS_PER_POLISH = 150;
/**
 * A search has settled once a share of its budget has not raised the gain by `SIGNIFICANT` of itself. The share grows by
 * the relative gain found, since a large gain has most to lose by a missed peak.
 */
const PATIENCE = { share: 0.07, largestShare: 0.6, trials: 400 };
const SIGNIFICANT = 0.005;
const STAGES = 3;
/** Valuations whose ratios differ by less than this, in logarithms, tend to lead to the same peak. */
const NICHE = 0.1;

/**
 * Gain has many peaks: each ordering of the liar's ratios among its rivals', and each choice of rounds in which to
 * lie low, has its own. So climbers race from many starts, then again and again from variations of the winner until
 * the search has settled. Each new winner is polished.
 */
export async function adaptiveSearch(search: Search, space: LieSpace): Promise<void> {
  const { random, trials } = search;
  const truthful = search.records[0].score;
  const isAhead = (of: number, by: number): boolean =>
    search.best.score - of > by * (of - truthful) + ROUNDING * truthful;
  const patience = (): number => {
    const gain = search.best.score > truthful ? search.best.score / truthful - 1 : 0;
    return Math.max(Math.min(PATIENCE.share + gain, PATIENCE.largestShare) * trials, PATIENCE.trials);
  };
  const polish = async (): Promise<void> => {
    for (
      let before = -Infinity;
      search.continues() && (before === -Infinity || isAhead(before, SIGNIFICANT / 10));
    ) {
      before = search.best.score;
      if (!isAhead(truthful, 0)) return;
      await climb(
        search,
        [search.best],
        neighbours(space, random),
        search.spent + Math.max(TRIALS_PER_POLISH, 8 * space.free.length),
      );
    }
  };
  // With d free numbers, scale the budget by d/12 below 12 of them, and by √(d/12) above.
  const sized = ({ trials: least, share }: typeof FIRST_RACE): number =>
    Math.min(least * Math.min(space.free.length / 12, Math.sqrt(space.free.length / 12)), share * trials);
  // A peak may lie in a narrow cell between cliffs, which only a structured start finds, so more cliffs need more of them.
  const first = sized({ ...FIRST_RACE, trials: FIRST_RACE.trials * Math.sqrt(Math.max(cliffsIn(space), 1)) });
  const starts = new Starts(space, random);
  const structured = await search.evaluate(starts.structured().slice(0, trials / 5));
  const population = Math.ceil(first / TRIALS_PER_CLIMBER);
  const seeded = [search.best, ...diverseFirst(structured.sort(bestFirst), space)].slice(
    0,
    Math.ceil(population / 3),
  );
  const unseeded = await search.evaluate(times(population - seeded.length, () => starts.random()));
  await race(search, space, [...seeded, ...unseeded], search.spent + first);
  const isLong = (): boolean => search.spent + sized(LATER_RACE) < trials * (1 - LATER_RACE.share);
  if (isLong()) await polish();
  for (let improvedAt = search.spent; search.continues() && search.spent - improvedAt < patience(); ) {
    const before = search.best.score;
    const restarts = times(Math.ceil(sized(LATER_RACE) / TRIALS_PER_CLIMBER) + 1, () =>
      random() < 0.5 ? starts.variation(search.best.point) : starts.random(),
    );
    await race(search, space, await search.evaluate(restarts), search.spent + sized(LATER_RACE));
    if (!isLong() || isAhead(before, 0)) await polish();
    if (isAhead(before, SIGNIFICANT)) improvedAt = search.spent;
  }
}

/** The places where one of the liar's ratios of valuations can pass a rival's. */
function cliffsIn({ rivals, free, freeDemands }: LieSpace): number {
  return new Set(rivals.map(String)).size * (free.length - freeDemands.length - 1);
}

/** Successive halving (Karnin, Koren and Somekh 2013), by thirds. Only the last stage moves valuations, so each is judged with demands that suit it. */
async function race(search: Search, space: LieSpace, starts: Evaluation[], deadline: number): Promise<void> {
  const begun = search.spent;
  let climbers = starts;
  for (let stage = 1; stage <= STAGES; stage++) {
    const neighbour = neighbours(space, search.random, stage < STAGES && climbers.length > 1);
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
