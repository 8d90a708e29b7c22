import { cloneVector, times } from "../support/arrays.js";
import { below, between, type Random, shuffle } from "../support/random.js";
import { LATTICE_STEP } from "../support/tolerances.js";
import type { LieSpace } from "./lie-space.js";
import type { Point } from "./search.js";

/** This factor takes a ratio just past a rival's, with room for the lattice's rounding of both valuations. */
export const PAST_A_TIE = 1 + 3 * LATTICE_STEP;

/** Scales valuations to fit their bounds if they can, keeping their ratios, which is what most mechanisms read. */
export function fitValuations(
  { resources, low, high }: Pick<LieSpace, "resources" | "low" | "high">,
  point: Point,
): Point {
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

/** Where a search may set out from. */
export class Starts {
  private readonly valuations: number[][];
  private readonly demands: Point[];

  constructor(
    private readonly space: LieSpace,
    private readonly draw: Random,
  ) {
    this.valuations = space.channel === "demands" ? [] : notableValuations(space, draw);
    this.demands = space.channel === "valuations" ? [] : notableDemands(space);
  }

  /** The truth with one notable change. */
  structured(): Point[] {
    const points = [
      ...this.demands.map((point) => point.slice()),
      ...this.valuations.map((claim) => this.space.withValuations(this.space.truth, claim)),
    ];
    return shuffle(this.draw, points);
  }

  /** Notable or random valuations, with notable or random demands. */
  random(): Point {
    const { draw } = this;
    const { truth, low, high } = this.space;
    const claim = draw() < 0.4 ? this.valuations[below(draw, this.valuations.length)] : undefined;
    const asked = draw() < 0.4 ? this.demands[below(draw, this.demands.length)] : undefined;
    return truth.map((real, k) => {
      if (this.space.isValuation(k))
        return claim?.[k] ?? high[k] * Math.max(low[k] / high[k] || 0, 1e-3) ** draw();
      if (asked) return asked[k];
      const choice = draw();
      return choice < 0.15
        ? low[k]
        : choice < 0.3
          ? high[k]
          : choice < 0.65
            ? real
            : between(draw, low[k], high[k]);
    });
  }

  /** A point with new valuations, with new demands, or with some rounds new. */
  variation(point: Point): Point {
    const fresh = this.random();
    const kind = this.draw();
    const kept = times(this.space.rounds + 1, (row) =>
      kind < 0.4 ? row > 0 : kind < 0.6 ? row === 0 : this.draw() < 0.6,
    );
    return point.map((value, k) => (kept[this.space.roundAt(k) + 1] ? value : fresh[k]));
  }
}

const MOST_RIVALS = 32;

/** Valuations that are worth trying first: those at the bounds, and those just either side of each rival's. */
function notableValuations(space: LieSpace, random: Random): number[][] {
  const { resources, low, high } = space;
  const distinct = [...new Map(space.rivals.map((rival) => [rival.join(), rival])).values()];
  const rivals = shuffle(random, distinct).slice(0, MOST_RIVALS);
  const claiming = (value: (m: number) => number): number[] => cloneVector(times(resources, value));
  // With two resources, leaning toward one is leaning away from the other.
  const leanings = times(resources > 2 ? resources : resources - 1, (favoured) => [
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
  return [claiming((m) => high[m]), claiming((m) => low[m]), ...leanings.flat()];
}

/** The truth with other demands: inflated, shaded, dropped for one resource, and moved early or late. */
function notableDemands(space: LieSpace): Point[] {
  const { resources, rounds, truth, low, high } = space;
  const asking = (amount: (k: number, m: number, progress: number) => number): Point =>
    truth.map((real, k) =>
      space.isValuation(k) ? real : amount(k, space.resourceAt(k), space.roundAt(k) / rounds),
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
