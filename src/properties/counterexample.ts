import { type Case, caseOf, confirm } from "../arena/confirm.js";
import { fullTrials } from "../arena/effort.js";
import type { Game } from "../arena/game.js";
import { wholeEpisode } from "../arena/subgame.js";
import { truthOf } from "../market/market.js";
import type { Report } from "../market/types.js";
import { LieSpace } from "../search/lie-space.js";
import { pointOf, reportOf } from "../search/report-vector.js";
import type { Point } from "../search/search.js";
import type { Deviation, Property } from "./property.js";
import { type Judge, Shrinker } from "./shrinker.js";

/** A case that violates a claim, and by how much. Without a deviation, `lie` is the truth. */
export interface Counterexample {
  game: Game;
  agents: number[];
  lie: Report;
  truthful: number;
  gain: number;
}

/** The gain that a simpler case has to exceed, given its truthful utility. */
export type LeastGain = (truthful: number) => number;

/** Passes the candidates whose cases gain enough. `truthful` is given if none of them changes it. */
export function judgeOf<Candidate>(
  property: Property,
  toCase: (candidate: Candidate) => Case,
  least: LeastGain,
  truthful?: number,
): Judge<Candidate> {
  const compare = property.comparer();
  return {
    async screen(candidates) {
      return (await compare(candidates.map(toCase), truthful)).map(([has, alternative]) => {
        const gain = alternative - has;
        if (!(gain > least(has))) return undefined;
        return truthful === undefined ? gain / has : gain;
      });
    },
    async confirm(candidate) {
      const confirmed = await confirm(toCase(candidate), truthful === undefined ? [] : [truthful], compare);
      return confirmed.gain > Math.max(least(confirmed.truthful), 0);
    },
  };
}

/** Changes the lie by `simplify`, for as long as it gains more than `least`. It spends at most one search's trials. */
export async function shrinkLie(
  property: Property,
  simplify: Deviation["simplify"],
  found: Counterexample,
  least: number,
): Promise<Counterexample> {
  const { game, agents, truthful } = found;
  const space = new LieSpace(truthOf(game.episode.instance, agents), game.rules.lies, []);
  const subgame = wholeEpisode(game, agents);
  // Clipping is in place, so the lie that is kept is the one that was judged.
  const toCase = (point: Point): Case => ({ subgame, truth: space.truth, lie: space.clip(point) });
  const judge = judgeOf(property, toCase, () => least, truthful);
  const shrinker = new Shrinker(pointOf(found.lie), judge, fullTrials(game.rules.trials, space.rounds));
  await simplify(shrinker, space);
  const lie = reportOf(shrinker.current, space.resources);
  const { gain } = await confirm(caseOf(subgame, lie), [truthful], property.comparer());
  return { ...found, lie, gain };
}
