// How much of a gain may be rounding. Each tolerance scales with the subgame, so units do not matter.

import { pointOf, reportOf } from "../search/report-vector.js";
import { sum } from "../support/arrays.js";
import { EQUAL_GAIN, ROUNDING, STAKE_MULTIPLE } from "../support/tolerances.js";
import { LieRollouts } from "./lie-rollouts.js";
import { roundOf } from "./state.js";
import { attainable, type Subgame, truthIn } from "./subgame.js";

/** Utilities that differ by up to this may be equal but for rounding. */
export function toleranceOf(subgame: Subgame): number {
  return Math.max(subgame.mechanism.spec.tolerance * attainable(subgame), supplyRounding(subgame));
}

/** The rounding error of amounts as large as the supply, which a mechanism computes with however little the liars need. */
export function supplyRounding({ instance, liars, start, end }: Subgame): number {
  const { budget, valuations, demands } = instance;
  const rounds = demands.slice(roundOf(start), end);
  const worthOf = (agent: number): number =>
    sum(
      budget.map((supply, m) =>
        rounds.some((round) => round[agent][m] > 0) ? valuations[agent][m] * supply : 0,
      ),
    );
  return 8 * Number.EPSILON * sum(liars.map(worthOf));
}

/**
 * Gains up to this are put down to rounding. A need that the truth meets in full leaves nothing to gain. So if those make
 * up nearly all of the liars' utility, the tolerance is a share of the rest, plus the rounding of the whole sum.
 */
export async function gainToleranceOf(subgame: Subgame): Promise<number> {
  const { mechanism, instance, liars, start, end } = subgame;
  const { spec, market } = mechanism;
  const demands = instance.demands.slice(roundOf(start), end);
  const rollouts = new LieRollouts();
  await rollouts.utilities(subgame, [pointOf(truthIn(subgame))]);
  const received = reportOf(rollouts.received(0), liars.length * market.resources).demands;
  // Where resources are shared together, the rounding of one reaches the others.
  const sumRounding = (demands.length * market.resources + 8) * Number.EPSILON;
  const rounding = Math.max(
    sumRounding,
    spec.parts.some((part) => "piecewiseLinear" in part) ? 0 : EQUAL_GAIN,
  );
  const unmetNeed = (need: number[], t: number, member: number): number[] => {
    const isShort = need.map((each, m) => received[t][member * need.length + m] < each * (1 - rounding / 2));
    return need.map((each, m) =>
      isShort[m] || (market.utility === "leontief" && isShort.includes(true)) ? each : 0,
    );
  };
  const unmet = instance.demands.slice(0, end);
  for (const [t, round] of demands.entries())
    unmet[roundOf(start) + t] = round.map((need, i) =>
      liars.includes(i) ? unmetNeed(need, t, liars.indexOf(i)) : need,
    );
  const atStake = { ...subgame, instance: { ...instance, demands: unmet } };
  const own = Math.max(spec.tolerance * STAKE_MULTIPLE * attainable(atStake), supplyRounding(atStake));
  return Math.min(toleranceOf(subgame), own + rounding * attainable(subgame));
}

/** Whether a gain is more than rounding. Most gains can be judged without playing the truth. */
export async function exceedsRounding(subgame: Subgame, gain: number): Promise<boolean> {
  if (gain > toleranceOf(subgame)) return true;
  return gain > Number.EPSILON * attainable(subgame) && gain > (await gainToleranceOf(subgame));
}

/** Fails the run if a utility, played again, is not what it was. */
export function expectRepeated(subgame: Subgame, first: number, again: number): void {
  if (Math.abs(first - again) <= Math.max(toleranceOf(subgame), ROUNDING * attainable(subgame))) return;
  throw subgame.mechanism.unrepeatable(roundOf(subgame.start));
}
