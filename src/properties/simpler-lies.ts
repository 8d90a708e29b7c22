// The simpler lies that a shrinker is offered.

import type { LieSpace } from "../search/lie-space.js";
import type { Point } from "../search/search.js";
import { times } from "../support/arrays.js";
import { tidy } from "../support/tolerances.js";
import type { Shrinker } from "./shrinker.js";

/** A false number is moved toward the truth to this many digits. */
export const DIGITS = 5;

/** Leaves few false numbers, and round ones. */
export async function simplifyLie(shrinker: Shrinker<Point>, space: LieSpace): Promise<void> {
  await revertInBulk(shrinker, space);
  while (await revertOne(shrinker, space));
  for (const k of falsePlaces(shrinker.current, space))
    await offerValues(shrinker, k, rounderNumbers(shrinker.current[k], space.truth[k]));
}

/** Brings each false number as near to the truth as it can come. */
export async function softenLie(shrinker: Shrinker<Point>, space: LieSpace): Promise<void> {
  const { truth } = space;
  await revertInBulk(shrinker, space);
  for (const k of falsePlaces(shrinker.current, space)) await offerValues(shrinker, k, [truth[k]]);
  for (const k of falsePlaces(shrinker.current, space)) {
    const magnitude = Math.floor(Math.log10(Math.max(shrinker.current[k], truth[k])));
    const steps = (digit: number): number[] =>
      multiplesBetween(truth[k], shrinker.current[k], 10 ** (magnitude - digit));
    // Most false numbers cannot move at all, which the smallest step shows.
    if (!(await offerValues(shrinker, k, steps(DIGITS - 1).slice(-1)))) continue;
    for (let digit = 0; digit < DIGITS; digit++) await offerValues(shrinker, k, steps(digit));
  }
}

function falsePlaces(point: Point, { free, truth }: LieSpace): number[] {
  return free.filter((k) => point[k] !== truth[k]);
}

function offerValues(shrinker: Shrinker<Point>, k: number, values: number[]): Promise<boolean> {
  return shrinker.offer(values.slice(0, shrinker.triesLeft).map((value) => shrinker.current.with(k, value)));
}

async function revertInBulk(shrinker: Shrinker<Point>, space: LieSpace): Promise<void> {
  const { truth } = space;
  // Where only their ratios matter, valuations can be scaled until one of them is true.
  const rescale = (point: Point, m: number): Point => {
    const factor = point[m] > 0 ? truth[m] / point[m] : 1;
    return point.map((value, k) => (k === m ? truth[m] : space.isValuation(k) ? value * factor : value));
  };
  await shrinker.offer(times(space.resources, (m) => rescale(shrinker.current, m)));
  const revert = (point: Point, run: number[]): Point => {
    const reverted = point.slice();
    for (const k of run) reverted[k] = truth[k];
    return reverted;
  };
  const places = (point: Point): number[] => falsePlaces(point, space);
  await shrinker.removeRuns(places, revert, [9, places(shrinker.current).length >> 1]);
}

/** Makes true the number that matters least. If none can go as it is, another may be stretched to cover for it. */
async function revertOne(shrinker: Shrinker<Point>, space: LieSpace): Promise<boolean> {
  const { truth, low, high } = space;
  const places = falsePlaces(shrinker.current, space).slice(0, shrinker.triesLeft);
  const reverted = places.map((k) => shrinker.current.with(k, truth[k]));
  if (await shrinker.offer(reverted, "strongest")) return true;
  if (places.length > 16) return false;
  const stretch = (point: Point, k: number): Point[] =>
    [low[k], high[k], ...[0.5, 0.8, 1.2, 1.5, 2].map((by) => truth[k] + by * (point[k] - truth[k]))].map(
      (value) => point.with(k, value),
    );
  const stretched = reverted.flatMap((point) =>
    places.filter((k) => point[k] !== truth[k]).flatMap((k) => stretch(point, k)),
  );
  return shrinker.offer(stretched, "strongest");
}

/** The last ten multiples of `unit` on the way from `from` to `to`, with neither end. */
function multiplesBetween(from: number, to: number, unit: number): number[] {
  const direction = Math.sign(to - from);
  return times(11, (k) => tidy((Math.round(to / unit) - direction * (10 - k)) * unit))
    .filter((value) => (value - from) * (to - value) > 0)
    .slice(-10);
}

/** Numbers near `value` with ever more digits. Of those with one digit, the nearest to the truth come first. */
function rounderNumbers(value: number, truth: number): number[] {
  if (value === 0) return [];
  const magnitude = Math.floor(Math.log10(value));
  const oneDigit = [0, ...times(27, (k) => tidy(((k % 9) + 1) * 10 ** (magnitude - 1 + Math.floor(k / 9))))];
  const longer = times(5, (extra) => {
    const unit = 10 ** (magnitude - 1 - extra);
    return [Math.floor, Math.ceil].map((round) => tidy(round(value / unit) * unit));
  });
  const nearestTruth = (a: number, b: number): number => Math.abs(a - truth) - Math.abs(b - truth);
  return [oneDigit, ...longer].flatMap((numbers) => numbers.sort(nearestTruth));
}
