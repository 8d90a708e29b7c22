// Ceilings in rational arithmetic, for one instance or for every instance. Each counterexample is replayed as a lie.
// Where the solver gets no further, the ceiling is all that the liars could get.

import type Fraction from "fraction.js";
import { ratioOf } from "../../arena/exploit.js";
import { supplyRounding } from "../../arena/rounding.js";
import { wholeEpisode } from "../../arena/subgame.js";
import { truthOf } from "../../market/market.js";
import type { Instance } from "../../market/types.js";
import { times } from "../../support/arrays.js";
import { plain } from "../../support/text.js";
import { EQUAL_GAIN } from "../../support/tolerances.js";
import type { Schedule } from "../model/algebra.js";
import { type Corner, cornersOf, type Family, reportedBoxes, type Scope } from "../model/family.js";
import { type Ceiling, causeOf, Inconclusive, type ProofOptions } from "../model/goal.js";
import { type Incumbents, reportedDemands } from "../model/incumbents.js";
import { asWritten, exactly, greatest, least, ONE, ratioCeiling, ZERO } from "../model/rational.js";
import { rivalPairs } from "../model/symmetry.js";
import { isRelaxed, reportsWithin, type ValuationBox } from "../model/valuations.js";
import {
  constant,
  type Expression,
  type Inequality,
  isConstant,
  minus,
  NOTHING,
  type Solution,
  sum,
} from "./formula.js";
import { amountsIn, knownAmounts, Plays } from "./plays.js";
import { Prover } from "./prover.js";

const UNIT = constant(ONE);

function proverFor({ game, liars, ranges }: Scope, { steps, signal }: ProofOptions): Prover {
  const { mechanism, episode } = game;
  const heading = [
    `Mechanism: ${plain(mechanism.spec.name)}. Liars: agent ${liars.join(" and agent ")}. All counts are from 0.`,
    ranges
      ? `Every instance with the supply of episode ${episode.index}. Rivals that the mechanism cannot tell apart are put in order.`
      : `Episode ${episode.index}.`,
  ];
  return new Prover(steps, heading, signal);
}

/** Replays a solution: its needs, its reports, and the valuations of the box. */
function replayer(
  { game, liars }: Scope,
  best: Incumbents,
  { instance: first, box }: Pick<Corner, "instance" | "box">,
  reports: Schedule<Expression>,
  needs?: Schedule<Expression>,
): (solution: Solution) => Promise<void> {
  return (solution) => {
    const instance = needs ? { ...first, demands: amountsIn(needs, solution) } : first;
    const truth = truthOf(instance, liars).demands;
    const demands = reportedDemands(amountsIn(reports, solution), truth, liars, game.rules.lies);
    const valuations = liars.flatMap((agent) => reportsWithin(box[agent], 1)[0]);
    return best.replay({ instance, lie: { valuations, demands } });
  };
}

export async function confirmInstance(
  scope: Scope,
  best: Incumbents,
  options: ProofOptions,
): Promise<Ceiling> {
  const { instance } = scope.game.episode;
  const prover = proverFor(scope, options);
  const subgame = wholeEpisode(scope.game, scope.liars);
  const needs = knownAmounts(instance.demands.slice(0, subgame.end));
  const rounding = EQUAL_GAIN * best.byGain.truthful + supplyRounding(subgame);
  const truth = new Plays(scope, instance);
  let [truthful, gain] = [ZERO, truth.attainable()];
  const cause = await causeOf(async () => {
    const byRound = truth.truth(needs);
    truthful = await leastUtility(prover, truth, sum(byRound), best.byGain.truthful);
    gain = gain.sub(truthful);
    if (gain.equals(ZERO) && !options.exact) return;
    const ceilings = [ZERO];
    for (const box of reportedBoxes(scope, instance)) ceilings.push(await gainCeiling(box, byRound));
    gain = least([gain, greatest(ceilings)]);
  });
  return {
    gain,
    ratio: ratioCeiling(gain, truthful),
    truthful,
    tolerance: best.byGain.gain > 0 ? rounding : 0,
    cause,
    claims: prover.claims,
    nodes: 0,
  };

  async function gainCeiling(box: ValuationBox, byRound: Expression[]): Promise<Fraction> {
    if (isRelaxed(box))
      throw new Inconclusive("false valuations are not linear, which the exact solver needs");
    const plays = new Plays(scope, instance);
    const { formula } = plays;
    const { reports, utilities } = plays.lie(needs, box);
    const { gain: known, truthful: played } = best.byGain;
    // Under a rule with no memory, the claim on the sum would make the solver visit every mix of the rounds' cases.
    if (known === 0 && byRound.every(isConstant)) {
      const each = utilities.map((utility, t): Inequality => [utility, byRound[t]]);
      const words =
        "no lie gets more than the truth in any round, where the truth's utilities are the numbers given";
      if ((await prover.confirm(formula, each, words, 1 / 4)) === "confirmed") return ZERO;
    }
    const ceiling = await prover.ceilingOf({
      formula,
      numerator: minus(sum(utilities), constant(truthful)),
      denominator: UNIT,
      known,
      rounding: known > 0 ? rounding : 0,
      floor: ZERO,
      slack: options.gap * played,
      claim: options.maxGain === null ? undefined : asWritten(options.maxGain),
      describe: (most) =>
        `no lie gains more than ${most} over a truthful utility of ${truthful.toFraction()}`,
      onCounterexample: replayer(scope, best, { instance, box }, reports),
    });
    return ceiling ?? gain;
  }
}

/** The least that the truth can get. It has to be solved for only under PF with several resources, where ties are open. */
async function leastUtility(
  prover: Prover,
  { formula }: Plays,
  utility: Expression,
  played: number,
): Promise<Fraction> {
  if (isConstant(utility)) return utility.constant;
  const negated = await prover.ceilingOf({
    formula,
    numerator: minus(NOTHING, utility),
    denominator: UNIT,
    // A claim that the truth gets more than it was seen to is refuted, which leads to the exact figure.
    known: -played * (1 + 2 ** -20),
    rounding: 0,
    slack: 0,
    isAttained: true,
    describe: (most) => `the truth gets at least ${most.replace("-", "")}`,
  });
  return negated?.neg() ?? ZERO;
}

export async function confirmEveryInstance(
  family: Family,
  best: Incumbents,
  options: ProofOptions,
): Promise<Ceiling> {
  const prover = proverFor(family, options);
  const claim = options.maxGain === null ? undefined : asWritten(options.maxGain);
  const ceilings: Omit<Ceiling, "nodes">[] = [];
  for (const corner of cornersOf(family)) {
    const plays = new Plays(family, corner.instance);
    const { formula } = plays;
    const own: Omit<Ceiling, "nodes"> = { gain: plays.attainable() };
    ceilings.push(own);
    own.cause = await causeOf(async () => {
      const needs = unknownNeeds(family, plays, corner.instance);
      const truthful = sum(plays.truth(needs));
      const { reports, utilities } = plays.lie(needs, corner.box);
      const [lying, onCounterexample] = [sum(utilities), replayer(family, best, corner, reports, needs)];
      const known = ratioOf(best.byRatio);
      if (known < Infinity)
        own.ratio = await prover.ceilingOf({
          formula,
          numerator: lying,
          denominator: truthful,
          known,
          rounding: EQUAL_GAIN * known,
          floor: ONE,
          slack: options.gap,
          describe: (most) => `no lie gets more than ${most} times the truthful utility`,
          onCounterexample,
        });
      // With `lying ≤ attainable` and `lying ≤ ratio · truthful`, the gain is highest where both are equalities.
      if (own.ratio) own.gain = own.gain.sub(own.gain.div(own.ratio));
      if (!claim || own.gain.lte(claim) || exactly(best.byGain.gain * (1 - EQUAL_GAIN)).gt(claim)) return;
      // That ceiling on the gain is loose, so a claim above the best gain is tested by itself.
      const ceiling = await prover.ceilingOf({
        formula,
        numerator: minus(lying, truthful),
        denominator: UNIT,
        known: options.maxGain ?? 0,
        rounding: 0,
        floor: claim,
        slack: 0,
        claim,
        describe: (most) => `no lie gains more than ${most}`,
        onCounterexample,
      });
      own.gain = least([own.gain, ceiling ?? own.gain]);
    });
  }
  const ratios = ceilings.flatMap(({ ratio }) => ratio ?? []);
  return {
    gain: greatest([ZERO, ...ceilings.map(({ gain }) => gain)]),
    ratio: ratios.length === ceilings.length ? greatest([ONE, ...ratios]) : undefined,
    cause: ceilings.find(({ cause }) => cause)?.cause,
    claims: prover.claims,
    nodes: 0,
  };
}

function unknownNeeds(family: Family, { formula }: Plays, { demands }: Instance): Schedule<Expression> {
  const { ranges } = family;
  const needOf = (t: number, m: number, i: number): Expression => {
    const [low, high] = ranges.demands[i][m].map((end) => constant(exactly(end)));
    if (formula.implies(high, ranges.silent ? NOTHING : low)) return high;
    const need = formula.unknown(`need_round${t}_agent${i}_resource${m}`);
    formula.require([NOTHING, need]);
    formula.require([need, high]);
    if (ranges.silent) formula.require([low, need], [need, NOTHING]);
    else formula.require([low, need]);
    return need;
  };
  const needs = demands.map((rows, t) => times(rows[0].length, (m) => rows.map((_, i) => needOf(t, m, i))));
  const first = needs[0].find((column) => !column.every(isConstant)) ?? needs[0][0];
  for (const [earlier, later] of rivalPairs(family)) formula.require([first[later], first[earlier]]);
  return needs;
}
