import { confirmedGain } from "../arena/confirm.js";
import { fullTrials } from "../arena/effort.js";
import { type Finding, wholeEpisode } from "../arena/exploit.js";
import type { Game } from "../arena/game.js";
import { attainable, type Subgame, WhatIf } from "../arena/what-if.js";
import { truthOf } from "../market/market.js";
import { LieSpace } from "../search/lie-space.js";
import { pointOf, reportOf } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import { times } from "../support/arrays.js";
import { EQUAL_GAIN, tidy } from "../support/tolerances.js";

/** A false number is moved toward the truth to this many digits. */
const DIGITS = 5;

/** Among the lies that gain as much as this one, one that no number can bring nearer to the truth. */
export async function mildest(game: Game, liars: number[], finding: Finding): Promise<Finding> {
  if (finding.gain === 0) return finding;
  const rounding = EQUAL_GAIN * attainable(wholeEpisode(game, liars));
  // Beside a plentiful resource, that rounding can be much of the gain.
  const least = finding.gain - Math.min(rounding, finding.gain * 10 ** -DIGITS);
  const { lie, gain } = await new Shrinker(game, liars, finding, least).soften();
  return { ...finding, lie, gain: Math.max(gain, finding.gain) };
}

/** A lie with few false numbers, and round ones, that still gains more than `least`. */
export function simplest(game: Game, liars: number[], finding: Finding, least: number): Promise<Finding> {
  return new Shrinker(game, liars, finding, least).shrink();
}

/** Changes a lie step by step, for as long as it gains more than `least`. It spends at most one search's trials. */
class Shrinker {
  private readonly space: LieSpace;
  private readonly subgame: Subgame;
  private readonly whatIf: WhatIf;
  private point: Point;
  private trialsLeft: number;

  constructor(
    game: Game,
    liars: number[],
    private readonly original: Finding,
    private readonly least: number,
  ) {
    this.space = new LieSpace(truthOf(game.episode.instance, liars), game.rules.lies, []);
    this.subgame = wholeEpisode(game, liars);
    this.whatIf = new WhatIf(this.subgame);
    this.point = pointOf(original.lie);
    this.trialsLeft = fullTrials(game.rules.trials, game.mechanism.market.rounds);
  }

  async shrink(): Promise<Finding> {
    await this.revertInBulk();
    while (await this.revertOne());
    for (const k of this.changed()) await this.adoptValue(k, rounder(this.point[k], this.space.truth[k]));
    return this.finding();
  }

  async soften(): Promise<Finding> {
    const { truth } = this.space;
    await this.revertInBulk();
    for (const k of this.changed()) await this.adoptValue(k, [truth[k]]);
    for (const k of this.changed()) {
      const magnitude = Math.floor(Math.log10(Math.max(this.point[k], truth[k])));
      const steps = (digit: number): number[] =>
        multiplesBetween(truth[k], this.point[k], 10 ** (magnitude - digit));
      // Most false numbers cannot move at all, which the smallest step shows.
      if (!(await this.adoptValue(k, steps(DIGITS - 1).slice(-1)))) continue;
      for (let digit = 0; digit < DIGITS; digit++) await this.adoptValue(k, steps(digit));
    }
    return this.finding();
  }

  private async finding(): Promise<Finding> {
    const { space, point, original } = this;
    return { ...original, gain: await this.confirmed(point), lie: reportOf(point, space.resources) };
  }

  private confirmed(point: Point): Promise<number> {
    return confirmedGain(this.subgame, this.space.truth, point, [this.original.truthful]);
  }

  private async revertInBulk(): Promise<void> {
    await this.adopt(times(this.space.resources, (m) => this.rescaledTo(m)));
    for (let size = this.changed().length >> 1; size > 8; size >>= 1) await this.revertRuns(size);
  }

  private adoptValue(k: number, values: number[]): Promise<boolean> {
    return this.adopt(values.slice(0, this.trialsLeft).map((value) => this.point.with(k, value)));
  }

  private changed(): number[] {
    return this.space.free.filter((k) => this.point[k] !== this.space.truth[k]);
  }

  /** Where only their ratios matter, valuations can be scaled until one of them is true. */
  private rescaledTo(m: number): Point {
    const { truth } = this.space;
    const factor = this.point[m] > 0 ? truth[m] / this.point[m] : 1;
    return this.point.map((value, k) =>
      k === m ? truth[m] : this.space.isValuation(k) ? value * factor : value,
    );
  }

  private async revertRuns(size: number): Promise<void> {
    const changed = this.changed();
    for (let first = 0; first < changed.length; first += size) {
      const reverted = this.point.slice();
      for (const k of changed.slice(first, first + size)) reverted[k] = this.space.truth[k];
      await this.adopt([reverted]);
    }
  }

  /** Makes true the number that matters least. If none can go as it is, another may be stretched to cover for it. */
  private async revertOne(): Promise<boolean> {
    const { truth, low, high } = this.space;
    const changed = this.changed().slice(0, this.trialsLeft);
    const reverted = changed.map((k) => this.point.with(k, truth[k]));
    if (await this.adopt(reverted, "best")) return true;
    if (changed.length > 16) return false;
    const stretched = reverted.flatMap((point) =>
      changed
        .filter((k) => point[k] !== truth[k])
        .flatMap((k) =>
          [
            low[k],
            high[k],
            ...[0.5, 0.8, 1.2, 1.5, 2].map((by) => truth[k] + by * (point[k] - truth[k])),
          ].map((value) => point.with(k, value)),
        ),
    );
    return this.adopt(stretched, "best");
  }

  /** Moves to the first, or the best, of the candidates that keeps the gain. */
  private async adopt(candidates: Point[], order: "first" | "best" = "first"): Promise<boolean> {
    if (this.trialsLeft === 0) return false;
    const points = candidates.slice(0, this.trialsLeft).map((point) => this.space.clip(point));
    this.trialsLeft -= points.length;
    const gains = (await this.whatIf.utilities(points)).map((utility) => utility - this.original.truthful);
    const passing = times(points.length, (index) => index).filter((index) => gains[index] > this.least);
    if (order === "best") passing.sort((a, b) => gains[b] - gains[a]);
    for (const index of passing) {
      if ((await this.confirmed(points[index])) <= Math.max(this.least, 0)) continue;
      this.point = points[index];
      return true;
    }
    return false;
  }
}

/** The last ten multiples of `unit` on the way from `from` to `to`, with neither end. */
function multiplesBetween(from: number, to: number, unit: number): number[] {
  const direction = Math.sign(to - from);
  return times(11, (k) => tidy((Math.round(to / unit) - direction * (10 - k)) * unit))
    .filter((value) => (value - from) * (to - value) > 0)
    .slice(-10);
}

/** Numbers near `value` with ever more digits. Of those with one digit, the nearest to the truth come first. */
function rounder(value: number, truth: number): number[] {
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
