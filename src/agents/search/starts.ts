import { times } from "../../market/arrays.js";
import { LATTICE_STEP, type LieSpace } from "./lie-space.js";
import type { Point } from "./search.js";

/** Just past a rival's ratio, with room for the lattice's rounding on both valuations. */
export const PAST_A_TIE = 1 + 3 * LATTICE_STEP;

/** Scales valuations to fit their bounds if they can, keeping their ratios, which is what most mechanisms read. */
export function fitValuations({ resources, low, high }: LieSpace, point: Point): Point {
  let least = 0;
  let most = Infinity;
  for (let m = 0; m < resources; m++) {
    if (point[m] <= 0) continue;
    least = Math.max(least, low[m] / point[m]);
    most = Math.min(most, high[m] / point[m]);
  }
  const factor = Math.min(Math.max(1, least), most);
  for (let m = 0; m < resources; m++) point[m] *= factor;
  return point;
}

/** The truth with other valuations: at the bounds, and just either side of each rival's. */
export function valuationStarts(space: LieSpace): Point[] {
  const { resources, truth, low, high, rivals } = space;
  const claiming = (value: (m: number) => number): Point =>
    truth.map((real, k) => (k < resources ? value(k) : real));
  const leanings = times(resources, (favoured) => [
    claiming((m) => (m === favoured ? high[m] : low[m])),
    claiming((m) => (m === favoured ? low[m] : high[m])),
    ...rivals.flatMap((rival) =>
      [PAST_A_TIE, 1 / PAST_A_TIE].map((side) =>
        fitValuations(
          space,
          claiming((m) => rival[m] * (m === favoured ? side : 1)),
        ),
      ),
    ),
  ]);
  const starts = [claiming((m) => high[m]), claiming((m) => low[m]), ...leanings.flat()];
  return [...new Map(starts.map((point) => [point.slice(0, resources).join(), point])).values()];
}

/** The truth with other demands: inflated, shaded, dropped for one resource, and moved early or late. */
export function demandStarts({ resources, rounds, truth, low, high }: LieSpace): Point[] {
  const asking = (amount: (k: number, m: number, progress: number) => number): Point =>
    truth.map((real, k) =>
      k < resources ? real : amount(k, k % resources, Math.floor(k / resources - 1) / rounds),
    );
  return [
    ...[0.7, 1.2, 1.5, 2.5].map((factor) => asking((k) => truth[k] * factor)),
    asking((k) => high[k]),
    asking((k) => (truth[k] > 0 ? high[k] : 0)),
    asking((k, _, progress) => (progress < 0.5 ? high[k] : truth[k])),
    asking((k, _, progress) => (progress < 0.5 ? truth[k] / 2 : high[k])),
    ...times(resources, (chosen) => [
      asking((k, m) => (m === chosen ? high[k] : truth[k])),
      asking((k, m) => (m === chosen ? low[k] : truth[k])),
      asking((k, m) => (m === chosen ? low[k] : high[k])),
    ]).flat(),
  ];
}
