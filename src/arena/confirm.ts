import { LATTICE_STEP, type LieSpace } from "../agents/search/lie-space.js";
import type { Attempt, Point } from "../agents/search/search.js";
import { copyMatrix, mean, times } from "../market/arrays.js";
import { stream } from "../market/random.js";
import { ROUNDING } from "../market/rounding.js";
import type { Matrix } from "../market/types.js";
import { State } from "../mechanisms/state.js";
import { attainable, type Situation, WhatIf } from "./what-if.js";

/** Enough to break every exact tie, and far less than the lattice that lies are searched on. */
const JITTER = 1e-7;
const JITTER_PAIRS = 2;

interface Exploit {
  point: Point;
  /** Utility over the stretch when truthful, and what the lie adds to it. */
  truthful: number;
  gain: number;
}

/** Gains up to this are put down to rounding. It scales with the problem, so units do not matter. */
export function toleranceOf(situation: Situation): number {
  return situation.mechanism.composition.oneShot.tolerance * attainable(situation);
}

/** Fails the run if a utility, played again, is not what it was. */
export function expectRepeated(situation: Situation, first: number, again: number): void {
  if (Math.abs(first - again) <= Math.max(toleranceOf(situation), ROUNDING * attainable(situation))) return;
  throw situation.mechanism.unrepeatable(situation.start.round);
}

/**
 * The lie's gain, played afresh, or 0 if it rests on rounding or on how an exact tie is broken. To tell, everyone's
 * valuations are shaken, in opposite pairs. The worst of the shaken lies must keep half of its lead over the best of
 * the shaken truths. `expected` has the utilities of the truth and the lie, as far as earlier plays have given them.
 */
export async function confirmedGain(
  situation: Situation,
  truth: Point,
  point: Point,
  expected: number[] = [],
): Promise<number> {
  const played = await new WhatIf(situation).utilities([truth, point]);
  for (const [k, utility] of expected.entries()) expectRepeated(situation, utility, played[k]);
  const [truthful, lying] = played;
  const gain = lying - truthful;
  if (gain <= toleranceOf(situation)) return 0;
  let [bestTruthful, worstLying] = [truthful, lying];
  for (const factors of jitters(situation)) {
    const shake = (values: number[], agent: number): number[] =>
      values.map((value, m) => value * (factors[agent][m] ?? 1));
    const instance = { ...situation.instance, valuations: situation.instance.valuations.map(shake) };
    const start = new State(situation.mechanism.market).copy(situation.start);
    copyMatrix(start.valuations.map(shake), start.valuations);
    const shaken = await new WhatIf({ ...situation, instance, start }).utilities(
      [truth, point].map((report) => shake(report, situation.agent)),
    );
    bestTruthful = Math.max(bestTruthful, shaken[0]);
    worstLying = Math.min(worstLying, shaken[1]);
  }
  return worstLying - bestTruthful >= gain / 2 ? gain : 0;
}

/** Factors that change each agent's ratios but not its overall level: outbidding a tied rival is a real lie. */
function jitters({ mechanism: { market } }: Situation): Matrix[] {
  if (market.resources === 1) return [];
  const random = stream("jitter");
  return times(JITTER_PAIRS, () => {
    const draws = times(market.agents, () => times(market.resources, random));
    return [JITTER, -JITTER].map((size) =>
      draws.map((row) => row.map((draw) => 1 + size * (draw - mean(row)))),
    );
  }).flat();
}

/** The best lie that survives confirmation, among a search's records and lies near the last of them; or the truth. */
export async function bestConfirmed(
  situation: Situation,
  space: LieSpace,
  records: Attempt[],
): Promise<Exploit> {
  const whatIf = new WhatIf(situation);
  const { point: best, score } = records[records.length - 1];
  const tidy = offLattice(space, best);
  const [truthful, tidyScore, replayed] = await whatIf.utilities([space.truth, tidy, best]);
  expectRepeated(situation, score, replayed);
  const firstConfirmed = async (points: Point[]): Promise<Exploit | undefined> => {
    for (const point of points) {
      const gain = await confirmedGain(situation, space.truth, point, [truthful]);
      if (gain > 0) return { point, truthful, gain };
    }
    return undefined;
  };
  const nothing = { point: space.truth, truthful, gain: 0 };
  if (score - truthful <= toleranceOf(situation)) return nothing;
  const found = await firstConfirmed(
    tidyScore - truthful >= (1 - 1e-9) * (score - truthful) ? [tidy, best] : [best],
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
function offLattice({ resources, truth, low, high }: LieSpace, point: Point): Point {
  const isBeside = (value: number, landmark: number): boolean =>
    Math.abs(value - landmark) < 2 * LATTICE_STEP * landmark;
  return point.map((value, k) =>
    k < resources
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
