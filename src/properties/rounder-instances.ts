import { type Case, caseOf, confirm } from "../arena/confirm.js";
import { wholeEpisode } from "../arena/subgame.js";
import { cloneInstance, truthOf } from "../market/market.js";
import type { Instance, Report } from "../market/types.js";
import type { Ranges } from "../search/joint-space.js";
import { LieSpace } from "../search/lie-space.js";
import { pointOf, reportOf } from "../search/report-vector.js";
import type { Range } from "../support/arrays.js";
import { tidy } from "../support/tolerances.js";
import { type Counterexample, judgeOf, type LeastGain } from "./counterexample.js";
import type { Property } from "./property.js";
import { Shrinker } from "./shrinker.js";

const MOST_DIGITS = 6;

/** One true number: a valuation if `round` is -1, and otherwise a demand. */
interface TrueNumber {
  round: number;
  agent: number;
  resource: number;
  range: Range;
}

/**
 * Rounds the true numbers of a hunted instance: all that can be to one digit, then the rest to two, and so on. It spends
 * at most one search's trials.
 */
export async function roundInstance(
  property: Property,
  found: Counterexample,
  ranges: Ranges,
  least: LeastGain,
): Promise<Counterexample> {
  const { game: hunted, agents } = found;
  const toCase = ({ game, lie }: Counterexample): Case => caseOf(wholeEpisode(game, agents), lie);
  const shrinker = new Shrinker(found, judgeOf(property, toCase, least), hunted.rules.trials);
  const candidates = (place: TrueNumber, value: number): Counterexample[] => {
    const { game, lie } = shrinker.current;
    const instance = cloneInstance(game.episode.instance);
    const old = rowOf(instance, place)[place.resource];
    rowOf(instance, place)[place.resource] = value;
    const truth = truthOf(instance, agents);
    const space = new LieSpace(truth, game.rules.lies, []);
    return (property.deviation ? followingLies(lie, agents, place, old, value) : [truth]).map((each) => ({
      ...found,
      game: { ...game, episode: { ...game.episode, instance } },
      lie: reportOf(space.clip(pointOf(each)), space.resources),
    }));
  };
  for (let digits = 1; digits <= MOST_DIGITS; digits++) {
    for (const place of trueNumbersOf(hunted.episode.instance, ranges)) {
      if (shrinker.triesLeft === 0) break;
      const values = roundings(
        rowOf(shrinker.current.game.episode.instance, place)[place.resource],
        digits,
        place.range,
      );
      await shrinker.offer(
        values.flatMap((value) => candidates(place, value)),
        "strongest",
      );
    }
  }
  return { ...shrinker.current, ...(await confirm(toCase(shrinker.current), [], property.comparer())) };
}

function trueNumbersOf({ demands }: Instance, ranges: Ranges): TrueNumber[] {
  return [ranges.valuations, ...demands.map(() => ranges.demands)].flatMap((rows, block) =>
    rows.flatMap((row, agent) =>
      row.map((range, resource) => ({ round: block - 1, agent, resource, range })),
    ),
  );
}

function rowOf({ valuations, demands }: Instance, { round, agent }: TrueNumber): number[] {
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
 * The lies to try once a true number has gone from `old` to `value`. A report that was true stays true. A false one often
 * sits on a cliff beside the changed number, so it is also tried moved in proportion.
 */
function followingLies(
  lie: Report,
  liars: number[],
  place: TrueNumber,
  old: number,
  value: number,
): Report[] {
  const moved = structuredClone(lie);
  const reported = place.round < 0 ? moved.valuations : moved.demands[place.round];
  const member = liars.indexOf(place.agent);
  const resources = reported.length / liars.length;
  const columns = (member < 0 ? [...liars.keys()] : [member]).map((k) => k * resources + place.resource);
  const wasTrue = member >= 0 && reported[columns[0]] === old;
  for (const column of columns) reported[column] = wasTrue ? value : (reported[column] * value) / old;
  return wasTrue ? [moved] : [lie, moved];
}
