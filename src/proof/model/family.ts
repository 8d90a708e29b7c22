/**
 * The instances that a proof over every instance covers. For fixed demands the ratio of lying to truthful utility is
 * linear-fractional in the liars' true valuations, so it is highest at a corner of their ranges. The others' valuations
 * play no part, or else are fixed.
 */

import { type Game, streamOf } from "../../arena/game.js";
import { attainable, wholeEpisode } from "../../arena/subgame.js";
import { allowedDemand } from "../../market/lies.js";
import { truthOf } from "../../market/market.js";
import type { Instance, Report } from "../../market/types.js";
import type { Ranges } from "../../search/joint-space.js";
import { largest, type Matrix, product, type Range, times } from "../../support/arrays.js";
import { below, between } from "../../support/random.js";
import { readsValuations } from "./encodable.js";
import { exactly } from "./rational.js";
import { boxesOf, fixedBox, type ValuationBox } from "./valuations.js";

/** Some agents lying: in the game's instance, or with `ranges` in every instance whose true numbers are within those. */
export interface Scope {
  game: Game;
  liars: number[];
  ranges?: Ranges;
}

export type Family = Required<Scope>;

/** Whether the family has instances in which the liars need nothing at all. */
export function mayNeedNothing({ liars, ranges }: Family): boolean {
  return ranges.silent || liars.every((agent) => ranges.demands[agent].every(([low]) => low === 0));
}

/** The instances with one set of true valuations, and the lies with one set of reported ones. */
export interface Corner {
  /** The one with the highest demands. */
  instance: Instance;
  box: ValuationBox;
  /** The most that the liars could get. */
  scale: number;
}

/** A lie, in the instance that it is told in. */
export interface LieInInstance {
  instance: Instance;
  lie: Report;
}

/** Corners at which the liars can get nothing of value are left out, and so are those that only scale a higher one. */
export function cornersOf({ game, liars, ranges }: Family): Corner[] {
  const { mechanism, episode } = game;
  const ends = ranges.valuations.map((row, agent) =>
    product(row.map(([low, high]) => (liars.includes(agent) && low < high ? [high, low] : [high]))),
  );
  const corners = product(ends);
  const shapes = corners.map((corner) => {
    const own = liars.flatMap((agent) => corner[agent].filter((_, m) => ranges.demands[agent][m][1] > 0));
    return own
      .map((value) =>
        exactly(value)
          .div(exactly(largest(own) || 1))
          .toFraction(),
      )
      .join();
  });
  const demands = times(mechanism.market.rounds, () =>
    ranges.demands.map((row) => row.map(([, high]) => high)),
  );
  return corners.flatMap((valuations, k) => {
    const instance = { ...episode.instance, valuations, demands };
    const scale = attainable(wholeEpisode({ mechanism, episode: { ...episode, instance } }, liars));
    if (scale === 0 || shapes.indexOf(shapes[k]) < k) return [];
    return reportedBoxes({ game, liars }, instance).map((box) => ({ instance, box, scale }));
  });
}

/** Boxes that together hold all the valuations that the mechanism could be told, as far as it reads them. */
export function reportedBoxes({ game, liars }: Scope, instance: Instance): ValuationBox[] {
  return readsValuations(game.mechanism.spec)
    ? boxesOf(instance, liars, game.rules.lies)
    : [fixedBox(instance)];
}

/** Random true demands in scope, each with random allowed reports. Numbers are often at an end of their range. */
export function randomDemands({ game, liars, ranges }: Scope, count: number): [Matrix[], reports: Matrix][] {
  const { instance } = game.episode;
  const random = streamOf(game, "proof", liars.join());
  const draw = (range: Range, ...likely: number[]): number =>
    likely[below(random, 5)] ?? between(random, ...range);
  const drawNeed = (range: Range): number => draw(range, ranges?.silent ? 0 : range[0], range[1]);
  return times(count, () => {
    const demands = instance.demands.map((round) => ranges?.demands.map((row) => row.map(drawNeed)) ?? round);
    const reports = truthOf({ ...instance, demands }, liars).demands.map((round) =>
      round.map((need, k) => {
        const range = allowedDemand(game.rules.lies, k, need);
        return draw(range, need, ...range);
      }),
    );
    return [demands, reports];
  });
}
