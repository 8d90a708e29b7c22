// Whether a market's numbers are near enough to each other for floating point.

import type { Game } from "../arena/game.js";
import { roundsOfNeed } from "../market/market.js";
import { evenSlice } from "../market/supply.js";
import { largest, times } from "../support/arrays.js";
import { LARGEST_FACTOR, LARGEST_SPREAD } from "../support/tolerances.js";
import { isSeparable, readsValuations } from "./model/encodable.js";
import type { Scope } from "./model/family.js";

interface PoorScaling {
  /** What differs most, as a clause. */
  cause: string;
  /** Whether a program that is widened beyond the smallest amounts still gives a ceiling. */
  canWiden: boolean;
}

/** A scope, with a mechanism that need not be set up for play. */
type Numbers = Omit<Scope, "game"> & {
  game: Omit<Game, "mechanism"> & { mechanism: Pick<Game["mechanism"], "spec" | "market"> };
};

/** The largest of some numbers over the smallest that is not 0. */
function spreadOf(values: number[]): number {
  return (
    largest(values) /
      values.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), Infinity) || 1
  );
}

/**
 * Undefined for a well-scaled market. In any other, a gain can be smaller than the solver's tolerance, which is a share
 * of the largest thing in the program.
 */
export function poorScalingOf({ game, liars, ranges }: Numbers): PoorScaling | undefined {
  const { spec, market } = game.mechanism;
  const { instance } = game.episode;
  const rounds = instance.demands.slice(0, ranges ? undefined : roundsOfNeed(instance, liars));
  const demandsOf = (i: number, m: number): number[] =>
    ranges?.demands[i][m] ?? rounds.map((round) => round[i][m]);
  const everyone = times(market.agents, (agent) => agent);
  const resources = times(market.resources, (m) => m).filter(
    (m) => !isSeparable(spec, market) || liars.some((i) => largest(demandsOf(i, m)) > 0),
  );
  const amounts = resources.map((m) =>
    spreadOf([
      market.budget[m],
      ...(market.capacity ?? []).map((supply) => supply[m]),
      ...game.rules.lies.demand[m],
      ...everyone.flatMap((i) => demandsOf(i, m)),
    ]),
  );
  const units = evenSlice(market);
  const worthsOf = (i: number): number[] =>
    resources.flatMap((m) =>
      (ranges?.valuations[i][m] ?? [instance.valuations[i][m]]).map((value) => value * units[m]),
    );
  const worths = [liars.flatMap(worthsOf), ...(readsValuations(spec) ? everyone.map(worthsOf) : [])];
  const spreads = {
    "the amounts of one resource": largest([1, ...amounts]),
    "the weights": spreadOf(market.weights),
    "the values of the supplies": liars.length * resources.length > 1 ? largest(worths.map(spreadOf)) : 1,
  };
  const [amount, weight, worth] = Object.values(spreads);
  // A weight scales both what an agent gets and what that does to the level, so it counts twice.
  const effects = [amount, weight ** 2, worth];
  if (amount * weight ** 2 * worth <= LARGEST_SPREAD) return undefined;
  const [things, spread] = Object.entries(spreads)[effects.indexOf(largest(effects))];
  return {
    cause: `${things} differ by a factor of ${spread.toExponential(0).replace("+", "")}`,
    canWiden: Math.max(weight, readsValuations(spec) ? worth : 1) <= LARGEST_FACTOR,
  };
}
