import { LieSpace, lieOf, pointOf } from "../../agents/search/lie-space.js";
import type { Point } from "../../agents/search/search.js";
import { times } from "../../market/arrays.js";
import { truthOf, withLie } from "../../market/market.js";
import type { Episode, Instance, Names } from "../../market/types.js";
import { confirmedGain } from "../confirm.js";
import type { Arena } from "../container.js";
import { type Finding, wholeEpisode } from "../exploit.js";
import { allocate, gameOf, type Rules } from "../game.js";
import { WhatIf } from "../what-if.js";
import { describeLie } from "./describe.js";
import type { Witness } from "./witness.js";

/** A finding with the episode that it was found in. */
export interface Lead extends Finding {
  episode: Episode;
  agent: number;
}

export interface ShrinkUnit {
  task: "witness";
  mechanism: string;
  rules: Rules;
  names: Names;
  lead: Lead;
  /** The claimed bound that the lie breaks, and has to go on breaking. */
  above: number;
}

export interface WitnessEntry {
  type: "witness";
  mechanism: string;
  witness: Witness;
}

/** The share of its gain that a lie keeps as it is simplified. */
const KEPT = 0.98;

export async function performShrink(
  { mechanism, rules, names, lead, above }: ShrinkUnit,
  arena: Arena,
): Promise<WitnessEntry[]> {
  const { agent, episode, truthful } = lead;
  const game = await gameOf(arena.composition(mechanism), episode, rules);
  const situation = wholeEpisode(game, agent);
  const space = new LieSpace(truthOf(episode.instance, agent), rules.lies, []);
  const whatIf = new WhatIf(situation);
  const least = Math.max(KEPT * lead.gain, above);
  const shrinker = new Shrinker(space, pointOf(lead.lie), rules.trials, {
    gains: async (points) => (await whatIf.utilities(points)).map((utility) => utility - truthful),
    isConfirmed: async (point) => (await confirmedGain(situation, space.truth, point)) > least,
    least,
  });
  const point = await shrinker.shrink();
  const found = {
    truthful,
    gain: await confirmedGain(situation, space.truth, point),
    lie: lieOf(point, space.resources),
  };
  const sentence = describeLie(episode.instance, names, agent, found);
  const bundles = async (reports: Instance): Promise<number[][]> =>
    (await allocate(game.mechanism, reports)).map((round) => round[agent]);
  const received = {
    truth: await bundles(episode.instance),
    lie: await bundles(withLie(episode.instance, agent, found.lie)),
  };
  const { lies, lambda } = rules;
  return [
    {
      type: "witness",
      mechanism,
      witness: { version: 1, sentence, mechanism, agent, ...found, received, lies, lambda, names, episode },
    },
  ];
}

interface Judge {
  gains(points: Point[]): Promise<number[]>;
  isConfirmed(point: Point): Promise<boolean>;
  least: number;
}

/** Takes a lie to fewer false numbers, then to rounder ones, while the judge accepts it. */
class Shrinker {
  constructor(
    private readonly space: LieSpace,
    private point: Point,
    private trialsLeft: number,
    private readonly judge: Judge,
  ) {}

  async shrink(): Promise<Point> {
    const { space } = this;
    await this.adopt(times(space.resources, (m) => this.rescaledTo(m)));
    for (let size = this.changed().length >> 1; size > 8; size >>= 1) await this.revertRuns(size);
    while (await this.revertOne());
    for (const k of this.changed()) {
      await this.adopt(rounder(this.point[k], space.truth[k]).map((value) => this.point.with(k, value)));
    }
    return this.point;
  }

  private changed(): number[] {
    return this.space.free.filter((k) => this.point[k] !== this.space.truth[k]);
  }

  /** Where only their ratios matter, valuations can be scaled until one of them is true. */
  private rescaledTo(m: number): Point {
    const { truth, resources } = this.space;
    const factor = this.point[m] > 0 ? truth[m] / this.point[m] : 1;
    return this.point.map((value, k) => (k === m ? truth[m] : k < resources ? value * factor : value));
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
    const changed = this.changed();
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
    const points = candidates.slice(0, this.trialsLeft).map((point) => this.space.clip(point));
    this.trialsLeft -= points.length;
    const gains = await this.judge.gains(points);
    const passing = times(points.length, (index) => index).filter((index) => gains[index] > this.judge.least);
    if (order === "best") passing.sort((a, b) => gains[b] - gains[a]);
    for (const index of passing) {
      if (!(await this.judge.isConfirmed(points[index]))) continue;
      this.point = points[index];
      return true;
    }
    return false;
  }
}

/** Numbers near `value` with ever more digits. Of those with one digit, the nearest to the truth come first. */
function rounder(value: number, truth: number): number[] {
  if (value === 0) return [];
  const magnitude = Math.floor(Math.log10(value));
  const tidy = (number: number): number => Number(number.toPrecision(12));
  const oneDigit = [0, ...times(27, (k) => tidy(((k % 9) + 1) * 10 ** (magnitude - 1 + Math.floor(k / 9))))];
  const longer = times(5, (extra) => {
    const unit = 10 ** (magnitude - 1 - extra);
    return [Math.floor, Math.ceil].map((round) => tidy(round(value / unit) * unit));
  });
  const nearestTruth = (a: number, b: number): number => Math.abs(a - truth) - Math.abs(b - truth);
  return [oneDigit, ...longer].flatMap((numbers) => numbers.sort(nearestTruth));
}
