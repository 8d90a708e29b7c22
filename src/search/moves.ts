import { below, between, type Random } from "../support/random.js";
import type { Neighbour } from "./climb.js";
import type { LieSpace } from "./lie-space.js";
import type { Point } from "./search.js";
import { fitValuations, PAST_A_TIE } from "./starts.js";

/** Changes a point in place. */
type Move = (point: Point, space: LieSpace, random: Random) => void;

/** Draws a relative step of either sign. Its size is spread over many scales, since a cliff may be near or far. */
export function stride(random: Random): number {
  return (random() < 0.5 ? -1 : 1) * Math.exp(-5.5 * random() ** 1.5);
}

/**
 * Sets number k to the truth, a bound or a random value, or takes a step. Asking for more than is `received` often
 * changes nothing, so a step may start from there.
 */
function vary(
  point: Point,
  k: number,
  { truth, low, high }: LieSpace,
  random: Random,
  received?: Point,
): void {
  const choice = random();
  if (choice < 0.15) point[k] = truth[k];
  else if (choice < 0.27) point[k] = high[k];
  else if (choice < 0.37) point[k] = low[k];
  else if (choice < 0.5) point[k] = between(random, low[k], high[k]);
  else {
    if (received && choice < 0.75) point[k] = received[k];
    point[k] += stride(random) * (Math.max(point[k], truth[k]) || high[k]);
  }
}

export const oneValuation: Move = (point, space, random) => {
  point[space.valuationIndex(below(random, space.resources))] *= Math.exp(stride(random));
  fitValuations(space, point);
};

/** Puts one ratio of valuations just either side of a rival's. */
export const besideRival: Move = (point, space, random) => {
  const { resources, rivals } = space;
  const rival = rivals[below(random, rivals.length)];
  const m = below(random, resources);
  const other = (m + 1 + below(random, resources - 1)) % resources;
  if (!(rival?.[other] > 0)) return;
  point[m] = ((point[other] * rival[m]) / rival[other]) * (random() < 0.5 ? PAST_A_TIE : 1 / PAST_A_TIE);
  fitValuations(space, point);
};

/** Treats a run of rounds alike, for one resource or for all. */
const oneBlock: Move = (point, space, random) => {
  const { resources, rounds, truth, low, high } = space;
  const shape = random();
  const [a, b] = [below(random, rounds), below(random, rounds)];
  const first = shape < 0.3 ? a : shape < 0.6 ? 0 : Math.min(a, b);
  const last = shape < 0.3 ? a : shape < 0.45 || shape > 0.8 ? rounds - 1 : Math.max(a, b);
  const only = shape < 0.3 || random() < 0.25 ? -1 : below(random, resources);
  const choice = random();
  const landmark = choice < 0.2 ? truth : choice < 0.35 ? high : choice < 0.45 ? low : undefined;
  const factor = Math.exp(stride(random));
  const source = choice < 0.6 ? truth : point;
  for (let k = space.demandIndex(first, 0); k < space.demandIndex(last + 1, 0); k++) {
    if (only < 0 || space.resourceAt(k) === only) point[k] = landmark ? landmark[k] : source[k] * factor;
  }
};

const betweenRounds: Move = (point, space, random) => {
  const m = below(random, space.resources);
  const from = space.demandIndex(below(random, space.rounds), m);
  const to = space.demandIndex(below(random, space.rounds), m);
  const amount = point[from] * Math.abs(stride(random));
  point[from] -= amount;
  point[to] += amount;
};

/** Random neighbours of a point, by the moves that its space allows. */
export function neighbours(space: LieSpace, random: Random, keepValuations = false): Neighbour {
  const isFixed = space.channel === "demands" || (keepValuations && space.freeDemands.length > 0);
  const free = isFixed ? space.freeDemands : space.free;
  let received: Point | undefined;
  const oneNumber: Move = (point) => {
    const k = free[below(random, free.length)];
    vary(point, k, space, random, space.isValuation(k) ? undefined : received);
  };
  const twoNumbers: Move = (point) => {
    oneNumber(point, space, random);
    oneNumber(point, space, random);
  };
  const moves = [oneNumber, oneNumber, oneNumber, oneNumber, twoNumbers, twoNumbers, twoNumbers];
  if (!isFixed) moves.push(oneValuation, besideRival);
  if (space.channel !== "valuations") moves.push(oneBlock, oneBlock, betweenRounds);
  return (from) => {
    const { point } = from;
    received = from.received;
    const moved = point.slice();
    // A move that changes nothing would waste a trial.
    for (let tries = 0; tries < 8; tries++) {
      moves[below(random, moves.length)](moved, space, random);
      space.clip(moved);
      for (let k = 0; k < point.length; k++) if (moved[k] !== point[k]) return moved;
    }
    return moved;
  };
}
