import type { Report } from "../market/types.js";
import type { LieSpace } from "../search/lie-space.js";
import { pointOf, scaleValuations } from "../search/report-vector.js";
import type { Evaluation, Point } from "../search/search.js";
import { copyMatrix, type Matrix, mean, times } from "../support/arrays.js";
import { stream } from "../support/random.js";
import { LATTICE_STEP, ROUNDING, TIE_PERTURBATION } from "../support/tolerances.js";
import { LieRollouts, utilitiesOf } from "./lie-rollouts.js";
import { exceedsRounding, expectRepeated } from "./rounding.js";
import { OpenRound } from "./state.js";
import { type Subgame, truthIn } from "./subgame.js";

const PERTURBATION_PAIRS = 2;

/** One test of a claim: a subgame, with its liars' true report and the one that they make in its place. */
export interface Case {
  subgame: Subgame;
  truth: Point;
  lie: Point;
}

export function caseOf(subgame: Subgame, lie: Report): Case {
  return { subgame, truth: pointOf(truthIn(subgame)), lie: pointOf(lie) };
}

/** What the agents of a case have when all are truthful, and what a claim compares that with. */
export type Comparison = [truthful: number, alternative: number];

/** Compares each case. `truthful` is given if it is known and the same in all of them, and may save playing it again. */
export type Compare = (cases: Case[], truthful?: number) => Promise<Comparison[]>;

/** Compares the liars' utility under the truth with their utility under the lie. */
export function lieComparer(): Compare {
  const rollouts = new LieRollouts();
  return async (cases, truthful) => {
    const subgames: Subgame[] = [];
    const points: Point[] = [];
    for (const { subgame, truth, lie } of cases) {
      for (const point of truthful === undefined ? [truth, lie] : [lie]) {
        subgames.push(subgame);
        points.push(point);
      }
    }
    const utilities = await rollouts.utilities(subgames, points);
    return cases.map((_, k) =>
      truthful === undefined ? [utilities[2 * k], utilities[2 * k + 1]] : [truthful, utilities[k]],
    );
  };
}

/** How far a case violates a claim. The gain is the alternative less the truthful utility, or 0 if it is not confirmed. */
interface Confirmed {
  truthful: number;
  gain: number;
}

/**
 * Plays a case afresh. Its gain counts as 0 if it rests on rounding or on how an exact tie is broken. Valuations are
 * perturbed by up to 1e-7, in opposite pairs, and at least half of the gain must survive. `expected` is as much of the
 * comparison as earlier plays have given, and the run fails if this one differs.
 */
export async function confirm(
  tested: Case,
  expected: number[] = [],
  compare: Compare = lieComparer(),
): Promise<Confirmed> {
  const { subgame } = tested;
  const [played] = await compare([tested]);
  for (const [k, utility] of expected.entries()) expectRepeated(subgame, utility, played[k]);
  const [truthful, alternative] = played;
  const gain = alternative - truthful;
  if (!(await exceedsRounding(subgame, gain))) return { truthful, gain: 0 };
  let [bestTruthful, worstAlternative] = played;
  for (const factors of perturbations(subgame)) {
    const [perturbed] = await compare([perturb(tested, factors)]);
    bestTruthful = Math.max(bestTruthful, perturbed[0]);
    worstAlternative = Math.min(worstAlternative, perturbed[1]);
  }
  return { truthful, gain: worstAlternative - bestTruthful >= gain / 2 ? gain : 0 };
}

/** The case with every reported valuation multiplied by its factor. */
function perturb({ subgame, truth, lie }: Case, factors: Matrix): Case {
  const { mechanism, instance, liars } = subgame;
  const scale = (values: number[], agent: number): number[] =>
    values.map((value, m) => value * factors[agent][m]);
  // The liars' own valuations only measure their utility. Perturbed, a plentiful resource would drown the gain.
  const valuations = instance.valuations.map((row, agent) =>
    liars.includes(agent) ? row : scale(row, agent),
  );
  const start = new OpenRound(mechanism.market).restore(subgame.start);
  copyMatrix(start.valuations.map(scale), start.valuations);
  const own = liars.flatMap((agent) => factors[agent]);
  return {
    subgame: { ...subgame, instance: { ...instance, valuations }, start: start.save() },
    truth: scaleValuations(truth, own),
    lie: scaleValuations(lie, own),
  };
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

interface ConfirmedLie extends Confirmed {
  point: Point;
}

/** The best lie that survives confirmation, among a search's records and lies near the last of them; or the truth. */
export async function confirmBest(
  subgame: Subgame,
  space: LieSpace,
  records: Evaluation[],
): Promise<ConfirmedLie> {
  const { point: best, score } = records[records.length - 1];
  const tidy = offLattice(space, best);
  const [truthful, tidyScore, replayed] = await utilitiesOf(subgame, [space.truth, tidy, best]);
  expectRepeated(subgame, score, replayed);
  const firstConfirmed = async (points: Point[]): Promise<ConfirmedLie | undefined> => {
    for (const point of points) {
      const { gain } = await confirm({ subgame, truth: space.truth, lie: point }, [truthful]);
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
  const fallbacks = [...nudges(space, best), ...earlier, ...milderLies(space, best)];
  const scores = await utilitiesOf(subgame, fallbacks);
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

/** The point with each valuation moved one lattice step either way, to get clear of a tie that it happens to touch. */
function nudges(space: LieSpace, point: Point): Point[] {
  return times(space.resources, (m) =>
    [1 + LATTICE_STEP, 1 - LATTICE_STEP].map((factor) => space.clip(point.with(m, point[m] * factor))),
  ).flat();
}

/** Lies part of the way from the truth to the point. A greedy one may pay only as ties fall, where a milder one is safe. */
function milderLies(space: LieSpace, point: Point): Point[] {
  return [0.9, 0.8, 0.6, 0.4, 0.2, 0.1, 0.05].map((share) =>
    space.clip(space.truth.map((real, k) => real + share * (point[k] - real))),
  );
}
