import { confirmedGain } from "../arena/confirm.js";
import { type Finding, wholeEpisode } from "../arena/exploit.js";
import type { Game } from "../arena/game.js";
import { WhatIf } from "../arena/what-if.js";
import { truthOf } from "../market/market.js";
import type { Instance, Report } from "../market/types.js";
import type { Ranges } from "../search/joint-space.js";
import { LieSpace } from "../search/lie-space.js";
import { pointOf, reportOf } from "../search/report-vector.js";
import { argmax, type Range } from "../support/arrays.js";
import { tidy } from "../support/tolerances.js";

const MOST_DIGITS = 6;

/** One true number: a valuation if `round` is -1, and otherwise a demand. */
interface Cell {
  round: number;
  agent: number;
  resource: number;
  range: Range;
}

/**
 * Rounds the true numbers of a hunted instance: all that can be to one digit, then the rest to two, and so on. The
 * lie has to go on gaining more than `least` of its truthful utility. It spends at most one search's trials.
 */
export async function withRoundNumbers(
  original: Game,
  liars: number[],
  found: Finding,
  ranges: Ranges,
  least: (truthful: number) => number,
): Promise<[Game, Finding]> {
  let [game, finding, trials] = [original, found, 0];
  const play = async ([instance, lie]: [Instance, Report]): Promise<[Game, Finding]> => {
    const changed = { ...game, episode: { ...game.episode, instance } };
    const subgame = wholeEpisode(changed, liars);
    const space = new LieSpace(truthOf(instance, liars), game.rules.lies, []);
    const point = space.clip(pointOf(lie));
    const [truthful] = await new WhatIf(subgame).utilities([space.truth]);
    const gain = await confirmedGain(subgame, space.truth, point);
    return [changed, { ...found, truthful, gain, lie: reportOf(point, space.resources) }];
  };
  for (let digits = 1; digits <= MOST_DIGITS; digits++) {
    for (const cell of cellsOf(game.episode.instance, ranges)) {
      if (trials >= game.rules.trials) break;
      const { instance } = game.episode;
      const outcomes: [Game, Finding][] = [];
      for (const value of roundings(rowOf(instance, cell)[cell.resource], digits, cell.range))
        for (const variant of variants(instance, finding.lie, liars, cell, value))
          outcomes.push(await play(variant));
      trials += outcomes.length;
      const passing = outcomes.filter(([, { gain, truthful }]) => gain > least(truthful));
      if (passing.length > 0)
        [game, finding] = passing[argmax(passing.map(([, kept]) => kept.gain / kept.truthful))];
    }
  }
  return [game, finding];
}

function cellsOf({ demands }: Instance, ranges: Ranges): Cell[] {
  return [ranges.valuations, ...demands.map(() => ranges.demands)].flatMap((rows, block) =>
    rows.flatMap((row, agent) =>
      row.map((range, resource) => ({ round: block - 1, agent, resource, range })),
    ),
  );
}

function rowOf({ valuations, demands }: Instance, { round, agent }: Cell): number[] {
  return (round < 0 ? valuations : demands[round])[agent];
}

/** The numbers of that many digits on either side of a value, within its range. None if it is that short already. */
function roundings(value: number, digits: number, [low, high]: Range): number[] {
  if (Number(value.toPrecision(digits)) === value) return [];
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  const near = [0, ...[Math.floor, Math.ceil].map((round) => tidy(round(value / unit) * unit))];
  return near.filter((number) => number >= tidy(low) && number <= tidy(high));
}

/**
 * The instance with one number changed, and the lies to try on it. A report that was true stays true. A false one
 * often sits on a cliff beside the changed number, so it is also tried moved in proportion.
 */
function variants(
  instance: Instance,
  lie: Report,
  liars: number[],
  cell: Cell,
  value: number,
): [Instance, Report][] {
  const { round, agent, resource } = cell;
  const old = rowOf(instance, cell)[resource];
  const changed = structuredClone(instance);
  rowOf(changed, cell)[resource] = value;
  const moved = structuredClone(lie);
  const reported = round < 0 ? moved.valuations : moved.demands[round];
  const member = liars.indexOf(agent);
  const columns = (member < 0 ? [...liars.keys()] : [member]).map(
    (k) => k * instance.budget.length + resource,
  );
  const wasTrue = member >= 0 && reported[columns[0]] === old;
  for (const column of columns) reported[column] = wasTrue ? value : (reported[column] * value) / old;
  const lies = wasTrue ? [moved] : [lie, moved];
  return lies.map((each) => [changed, each]);
}
