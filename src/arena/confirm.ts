import { LATTICE_STEP, type LieSpace } from "../agents/search/lie-space.js";
import type { Attempt, Point } from "../agents/search/search.js";
import { mean, times } from "../market/arrays.js";
import { stream } from "../market/random.js";
import type { Matrix } from "../market/types.js";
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

/**
 * The lie's gain, played afresh, or 0 if it rests on rounding or on how an exact tie is broken. To tell, everyone's
 * valuations are shaken, in opposite pairs. The worst of the shaken lies must keep half of its lead over the best of
 * the shaken truths.
 */
export async function confirmedGain(situation: Situation, truth: Point, point: Point): Promise<number> {
  const [truthful, lying] = await new WhatIf(situation).utilities([truth, point]);
  const gain = lying - truthful;
  if (gain <= toleranceOf(situation)) return 0;
  let [bestTruthful, worstLying] = [truthful, lying];
  for (const factors of jitters(situation)) {
    const shake = (values: number[], agent: number): number[] =>
      values.map((value, m) => value * (factors[agent][m] ?? 1));
    const instance = { ...situation.instance, valuations: situation.instance.valuations.map(shake) };
    const shaken = await new WhatIf({ ...situation, instance }).utilities(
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

/** The best of a search's records that survives confirmation, or the truth. */
export async function bestConfirmed(
  situation: Situation,
  space: LieSpace,
  records: Attempt[],
): Promise<Exploit> {
  const whatIf = new WhatIf(situation);
  const [truthful] = await whatIf.utilities([space.truth]);
  const tolerance = toleranceOf(situation);
  // Records are revisited at doubling distances, since neighbours tend to share a fault.
  for (let back = 1; back <= records.length; back *= 2) {
    const { point, score } = records[records.length - back];
    if (score - truthful <= tolerance) break;
    const variants = [offLattice(space, point), point, ...(back === 1 ? nudges(space, point) : [])];
    const scores = await whatIf.utilities(variants);
    for (const [index, variant] of variants.entries()) {
      if (scores[index] - truthful < (index === 0 ? 1 - 1e-9 : 0.99) * (score - truthful)) continue;
      const gain = await confirmedGain(situation, space.truth, variant);
      if (gain > 0) return { point: variant, truthful, gain };
    }
  }
  return { point: space.truth, truthful, gain: 0 };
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
