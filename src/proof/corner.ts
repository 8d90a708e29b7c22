/**
 * The programs of a proof over every instance. For fixed demands the ratio of lying to truthful utility is
 * linear-fractional in the liars' true valuations, so it is highest at a corner of their ranges. The others' valuations
 * play no part, or else are fixed.
 */

import { wholeEpisode } from "../arena/exploit.js";
import { type Game, streamOf } from "../arena/game.js";
import { attainable } from "../arena/what-if.js";
import { truthOf } from "../market/market.js";
import type { Instance, Report } from "../market/types.js";
import type { Ranges } from "../search/joint-space.js";
import { clamp, largest, type Matrix, product, type Range, times } from "../support/arrays.js";
import { below, between } from "../support/random.js";
import { type Encoding, expectEncoded, randomDemands, randomPlays } from "./checks.js";
import { readsValuations } from "./encoding/encodable.js";
import { type Schedule, unitsOf } from "./encoding/episode.js";
import { type EncodedInstances, encodeInstances } from "./encoding/instances.js";
import { worthOf } from "./encoding/lie.js";
import type { Sample } from "./encoding/sample.js";
import { type Box, boxesOf, fixedBox } from "./encoding/valuations.js";
import { type Linear, minus, scaled } from "./program/linear.js";
import { Program } from "./program/program.js";
import { amountsIn, reportedDemands } from "./solution.js";
import { kindsOf } from "./symmetry.js";

/** Some agents lying, in every instance with true numbers in these ranges. */
export interface Family {
  game: Game;
  liars: number[];
  ranges: Ranges;
}

/** The instances with one set of true valuations, and the lies with one set of reported ones. */
export interface Corner {
  valuations: Matrix;
  box: Box;
  /** The most that the liars could get. */
  scale: number;
}

/** Corners at which the liars can get nothing of value are left out, and so are those that only scale a higher one. */
export function cornersOf({ game, liars, ranges }: Family): Corner[] {
  const { mechanism, episode, rules } = game;
  const ends = ranges.valuations.map((row, agent) =>
    product(row.map(([low, high]) => (liars.includes(agent) && low < high ? [high, low] : [high]))),
  );
  const corners = product(ends);
  const shapes = corners.map((corner) => {
    const own = liars.flatMap((agent) => corner[agent]);
    return own.map((value) => value / largest(own)).join();
  });
  const demands = times(mechanism.market.rounds, () =>
    ranges.demands.map((row) => row.map(([, high]) => high)),
  );
  return corners.flatMap((valuations, k) => {
    const instance = { ...episode.instance, valuations, demands };
    const scale = attainable(wholeEpisode({ mechanism, episode: { ...episode, instance } }, liars));
    if (scale === 0 || shapes.indexOf(shapes[k]) < k) return [];
    const boxes = readsValuations(mechanism.spec)
      ? boxesOf(instance, liars, rules.lies)
      : [fixedBox(instance)];
    return boxes.map((box) => ({ valuations, box, scale }));
  });
}

/** The program of a corner's first `rounds` rounds. */
export class CornerProgram implements Encoding {
  readonly program = new Program<Sample>();
  readonly allocations: Record<keyof Sample, Schedule>;
  readonly utilities: Record<keyof Sample, Linear>;
  readonly scale: number;
  private readonly parts: EncodedInstances;
  private readonly units: number[];

  constructor(
    private readonly family: Family,
    private readonly corner: Corner,
    readonly rounds: number,
  ) {
    const { game, liars, ranges } = family;
    this.scale = corner.scale;
    this.units = unitsOf(game.mechanism.market);
    this.parts = encodeInstances(this.program, game, liars, ranges, corner.valuations, corner.box, rounds);
    this.allocations = { truth: this.parts.truthful, lie: this.parts.allocations };
    this.utilities = this.utilitiesOver(rounds);
  }

  /** `lying − ratio · truthful` over the first rounds. */
  excess(ratio: number, rounds = this.rounds): Linear {
    const { truth, lie } = this.utilitiesOver(rounds);
    return minus(lie, scaled(truth, ratio));
  }

  /** The solution that a real lie is. */
  solutionOf(needs: Matrix[], demands: Matrix): Promise<number[]> {
    const { game, liars } = this.family;
    return expectEncoded(game, this, this.instanceOf(needs), liars, this.lieOf(demands));
  }

  /** The instance and the lie that a solution is. Nobody needs anything in the rounds that the program lacks. */
  decode(values: Float64Array): { instance: Instance; lie: Report } {
    const { game, liars, ranges } = this.family;
    const within = (need: number, range: Range): number =>
      ranges.silent && need < range[0] / 2 ? 0 : clamp(need, range);
    const found = amountsIn(values, this.parts.needs, this.units);
    const instance = this.instanceOf(
      times(game.mechanism.market.rounds, (t) =>
        ranges.demands.map((row, i) => row.map((range, m) => within(found[t]?.[i][m] ?? 0, range))),
      ),
    );
    const reports = amountsIn(values, this.parts.reports, this.units);
    return {
      instance,
      lie: this.lieOf(reportedDemands(reports, truthOf(instance, liars).demands, liars, game.rules.lies)),
    };
  }

  /** Random lies in random instances must all be solutions. */
  async check(): Promise<void> {
    const { game, liars, ranges } = this.family;
    const random = streamOf(game, "proof", liars.join());
    const draw = (range: Range): number =>
      [ranges.silent ? 0 : range[0], range[1]][below(random, 5)] ?? between(random, ...range);
    for (let play = 0; play < randomPlays(game); play++) {
      const needs = times(game.mechanism.market.rounds, () => ranges.demands.map((row) => row.map(draw)));
      const truth = truthOf(this.instanceOf(needs), liars);
      await this.solutionOf(needs, randomDemands(truth.demands, game.rules.lies, random));
    }
  }

  /** Puts interchangeable rivals in order of their first demand. A real play need not be, so this follows the checks. */
  orderRivals(): void {
    const { game, liars, ranges } = this.family;
    const { spec, market } = game.mechanism;
    const kinds = kindsOf(spec, market, ranges).map((kind, agent) => (liars.includes(agent) ? -1 : kind));
    const [[first]] = this.parts.needs;
    for (const [agent, kind] of kinds.entries()) {
      const next = kinds.indexOf(kind, agent + 1);
      if (kind >= 0 && next >= 0) this.program.atMost(first[next], first[agent]);
    }
  }

  private utilitiesOver(rounds: number): Record<keyof Sample, Linear> {
    const { family, corner, units, parts } = this;
    const values = family.liars.map((agent) =>
      units.map((unit, m) => (corner.valuations[agent][m] * unit) / corner.scale),
    );
    const received = parts.truthful.map((round) =>
      round.map((column) => family.liars.map((agent) => column[agent])),
    );
    return {
      truth: worthOf(received.slice(0, rounds), values),
      lie: worthOf(parts.used.slice(0, rounds), values),
    };
  }

  private instanceOf(demands: Matrix[]): Instance {
    return { ...this.family.game.episode.instance, valuations: this.corner.valuations, demands };
  }

  private lieOf(demands: Matrix): Report {
    const valuations = this.family.liars.flatMap((agent) =>
      this.corner.box[agent].allowed.map(([, high]) => high),
    );
    return { valuations, demands };
  }
}
