import { truthOf } from "../market/market.js";
import { State } from "../mechanisms/state.js";
import type { LieSpace } from "../search/lie-space.js";
import { pointOf, reportOf } from "../search/report-vector.js";
import type { Evaluation, Point } from "../search/search.js";
import { copyMatrix, type Matrix, mean, sum, times } from "../support/arrays.js";
import { stream } from "../support/random.js";
import {
  EQUAL_GAIN,
  LATTICE_STEP,
  ROUNDING,
  STAKE_MULTIPLE,
  TIE_PERTURBATION,
} from "../support/tolerances.js";
import { attainable, type Subgame, WhatIf } from "./what-if.js";

const PERTURBATION_PAIRS = 2;

interface Exploit {
  point: Point;
  /** Utility over the subgame when truthful, and what the lie adds to it. */
  truthful: number;
  gain: number;
}

/** Differences up to this may be rounding. It scales with the problem, so units do not matter. */
export function toleranceOf(subgame: Subgame): number {
  return Math.max(subgame.mechanism.spec.tolerance * attainable(subgame), supplyRounding(subgame));
}

/** A mechanism computes with amounts as large as the supply, however little of it the liars need. This is their rounding. */
export function supplyRounding({ instance, liars, start, end }: Subgame): number {
  const { budget, valuations, demands } = instance;
  const rounds = demands.slice(start.round, end);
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
  const demands = instance.demands.slice(start.round, end);
  const whatIf = new WhatIf(subgame);
  await whatIf.utilities([pointOf(truthOf({ ...instance, demands }, liars))]);
  const received = reportOf(whatIf.received(0), liars.length * market.resources).demands;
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
    unmet[start.round + t] = round.map((need, i) =>
      liars.includes(i) ? unmetNeed(need, t, liars.indexOf(i)) : need,
    );
  const atStake = { ...subgame, instance: { ...instance, demands: unmet } };
  const own = Math.max(spec.tolerance * STAKE_MULTIPLE * attainable(atStake), supplyRounding(atStake));
  return Math.min(toleranceOf(subgame), own + rounding * attainable(subgame));
}

/** Whether a gain is more than rounding. Most are settled without a play. */
export async function exceedsRounding(subgame: Subgame, gain: number): Promise<boolean> {
  if (gain > toleranceOf(subgame)) return true;
  return gain > Number.EPSILON * attainable(subgame) && gain > (await gainToleranceOf(subgame));
}

/** Fails the run if a utility, played again, is not what it was. */
export function expectRepeated(subgame: Subgame, first: number, again: number): void {
  if (Math.abs(first - again) <= Math.max(toleranceOf(subgame), ROUNDING * attainable(subgame))) return;
  throw subgame.mechanism.unrepeatable(subgame.start.round);
}

/**
 * The lie's gain, played afresh, or 0 if it rests on rounding or on how an exact tie is broken. Valuations are perturbed
 * by up to 1e-7, in opposite pairs, and at least half of the gain must survive. `expected` has the utilities of the
 * truth and the lie, as far as earlier plays have given them.
 */
export async function confirmedGain(
  subgame: Subgame,
  truth: Point,
  point: Point,
  expected: number[] = [],
): Promise<number> {
  const played = await new WhatIf(subgame).utilities([truth, point]);
  for (const [k, utility] of expected.entries()) expectRepeated(subgame, utility, played[k]);
  const [truthful, lying] = played;
  const { resources } = subgame.mechanism.market;
  const gain = lying - truthful;
  if (!(await exceedsRounding(subgame, gain))) return 0;
  let [bestTruthful, worstLying] = [truthful, lying];
  for (const factors of perturbations(subgame)) {
    const perturb = (values: number[], agent: number): number[] =>
      values.map((value, m) => value * factors[agent][m]);
    // The liars' own valuations only measure their utility. Perturbed, a plentiful resource would drown the gain.
    const valuations = subgame.instance.valuations.map((row, agent) =>
      subgame.liars.includes(agent) ? row : perturb(row, agent),
    );
    const instance = { ...subgame.instance, valuations };
    const start = new State(subgame.mechanism.market).copy(subgame.start);
    copyMatrix(start.valuations.map(perturb), start.valuations);
    const perturbed = await new WhatIf({ ...subgame, instance, start }).utilities(
      [truth, point].map((each) => {
        const { valuations, demands } = reportOf(each, subgame.liars.length * resources);
        return pointOf({
          valuations: valuations.map(
            (value, k) => value * factors[subgame.liars[Math.floor(k / resources)]][k % resources],
          ),
          demands,
        });
      }),
    );
    bestTruthful = Math.max(bestTruthful, perturbed[0]);
    worstLying = Math.min(worstLying, perturbed[1]);
  }
  return worstLying - bestTruthful >= gain / 2 ? gain : 0;
}

/** Factors that change each agent's ratios but not its overall level: outbidding a tied rival is a real lie. */
function perturbations({ mechanism: { market } }: Subgame): Matrix[] {
  if (market.resources === 1) return [];
  const random = stream("jitter");
  return times(PERTURBATION_PAIRS, () => {
    const draws = times(market.agents, () => times(market.resources, random));
    return [TIE_PERTURBATION, -TIE_PERTURBATION].map((size) =>
      draws.map((row) => row.map((draw) => 1 + size * (draw - mean(row)))),
    );
  }).flat();
}

/** The best lie that survives confirmation, among a search's records and lies near the last of them; or the truth. */
export async function bestConfirmed(
  subgame: Subgame,
  space: LieSpace,
  records: Evaluation[],
): Promise<Exploit> {
  const whatIf = new WhatIf(subgame);
  const { point: best, score } = records[records.length - 1];
  const tidy = offLattice(space, best);
  const [truthful, tidyScore, replayed] = await whatIf.utilities([space.truth, tidy, best]);
  expectRepeated(subgame, score, replayed);
  const firstConfirmed = async (points: Point[]): Promise<Exploit | undefined> => {
    for (const point of points) {
      const gain = await confirmedGain(subgame, space.truth, point, [truthful]);
      if (gain > 0) return { point, truthful, gain };
    }
    return undefined;
  };
  const nothing = { point: space.truth, truthful, gain: 0 };
  if (!(await exceedsRounding(subgame, score - truthful))) return nothing;
  const found = await firstConfirmed(
    tidyScore - truthful >= (1 - ROUNDING) * (score - truthful) ? [tidy, best] : [best],
  );
  if (found) return found;
  // Records are revisited at doubling distances, since neighbours tend to share a fault.
  const earlier = times(Math.log2(records.length), (k) => records[records.length - 1 - 2 ** k].point);
  const fallbacks = [...nudges(space, best), ...earlier, ...milder(space, best)];
  const scores = await whatIf.utilities(fallbacks);
  const order = [...fallbacks.keys()].sort((a, b) => scores[b] - scores[a]);
  return (await firstConfirmed(order.map((k) => fallbacks[k]))) ?? nothing;
}

/** The point with the truth or a bound in place of each valuation that only the lattice moved from one. */
function offLattice(space: LieSpace, point: Point): Point {
  const { truth, low, high } = space;
  const isBeside = (value: number, landmark: number): boolean =>
    Math.abs(value - landmark) < 2 * LATTICE_STEP * landmark;
  return point.map((value, k) =>
    space.isValuation(k)
      ? ([truth[k], low[k], high[k]].find((landmark) => isBeside(value, landmark)) ?? value)
      : value,
  );
}

/** A step back from any cliff that the point happens to touch. */
function nudges(space: LieSpace, point: Point): Point[] {
  return times(space.resources, (m) =>
    [1 + LATTICE_STEP, 1 - LATTICE_STEP].map((factor) => space.clip(point.with(m, point[m] * factor))),
  ).flat();
}

/** Lies part of the way from the truth to the point. A greedy one may pay only as ties fall, where a milder one is safe. */
function milder(space: LieSpace, point: Point): Point[] {
  return [0.9, 0.8, 0.6, 0.4, 0.2, 0.1, 0.05].map((share) =>
    space.clip(space.truth.map((real, k) => real + share * (point[k] - real))),
  );
}
