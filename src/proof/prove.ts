/**
 * Chooses how each part of a proof is done. A well-scaled market goes to HiGHS. In any other, HiGHS gets a widened
 * program, whose ceiling stays a little above the best lie. Whatever floating point leaves open goes to Z3.
 */

import type Fraction from "fraction.js";
import { type LocatedFinding, ratioOf } from "../arena/exploit.js";
import { supplyRounding } from "../arena/rounding.js";
import { wholeEpisode } from "../arena/subgame.js";
import { argmax, sum } from "../support/arrays.js";
import { RunError } from "../support/errors.js";
import { ROUNDING, tidy } from "../support/tolerances.js";
import { expectSamePlays } from "./exact/check.js";
import { confirmEveryInstance, confirmInstance } from "./exact/confirm.js";
import { boundEveryInstance } from "./milp/every-instance.js";
import { boundInstance } from "./milp/one-instance.js";
import type { Scope } from "./model/family.js";
import { type Ceiling, causeOf, type ProofOptions } from "./model/goal.js";
import { Incumbents, replayLie } from "./model/incumbents.js";
import { approximately, greatest, least, ONE, ratioCeiling, roundedUp, total } from "./model/rational.js";
import { joinParts, partsOf } from "./parts.js";
import { poorScalingOf } from "./scaling.js";

/** The best lies of one agent or coalition, replayed, and the ceilings on all of its lies. */
interface Proof {
  /** In one instance they are the same lie. */
  byGain: LocatedFinding;
  byRatio: LocatedFinding;
  gain: Fraction;
  /** Undefined is without bound. */
  ratio?: Fraction;
  /** Whether the ceiling came within the gap. */
  isClosed: boolean;
  nodes: number;
  /** Each claim that the exact solver confirmed, as SMT-LIB text. */
  claims: string[];
  /** What left the proof open, as a clause, unless it was the nodes or a tie in floating point. */
  cause?: string;
}

/** Finds a good lie in a scope, without a solver. */
export type LeadSearch = (scope: Scope) => Promise<LocatedFinding>;

type PartProof = Proof & Ceiling;

export async function proveScope(scope: Scope, search: LeadSearch, options: ProofOptions): Promise<Proof> {
  // A claim over every instance bounds a sum of gains, which no one part can settle.
  const staysWhole = scope.ranges && options.maxGain && !poorScalingOf(scope);
  const parts = staysWhole ? [scope] : partsOf(scope);
  // How much of a claim is left for one part is unknown, so each has to meet its best lie.
  const own = parts.length > 1 && options.maxGain && !scope.ranges ? { ...options, gap: 0 } : options;
  const proofs: PartProof[] = [];
  for (const part of parts) proofs.push(await provePart(part, await search(part), own));
  return proofs.length === 1 ? proofs[0] : combineParts(scope, proofs);
}

async function provePart(scope: Scope, lead: LocatedFinding, options: ProofOptions): Promise<PartProof> {
  const best = new Incumbents(scope, lead);
  const poorScaling = poorScalingOf(scope);
  const isWidened = poorScaling !== undefined;
  let floating: Ceiling | undefined;
  const solve = async (): Promise<void> => {
    const { ranges } = scope;
    if (!ranges) floating = await boundInstance(scope, best, options, isWidened);
    else if (!isWidened) floating = await boundEveryInstance({ ...scope, ranges }, best, options);
  };
  const failure = options.exact || poorScaling?.canWiden === false ? undefined : await causeOf(solve);
  const proofBy = (ceiling: Ceiling): PartProof => {
    const { byGain, byRatio } = best;
    return { claims: [], ...ceiling, byGain, byRatio, isClosed: isClosed(scope, best, ceiling, options) };
  };
  if (floating && (!isWidened || isSettled(proofBy(floating), options))) return proofBy(floating);

  const exact = await confirm(scope, best, options);
  // A floating-point ceiling that a real lie has passed counts for nothing.
  const other = floating && approximately(floating.gain) >= best.byGain.gain ? floating : undefined;
  const lowest = other && least([other.gain, exact.gain]) === other.gain ? other : exact;
  const proof = proofBy({ ...lowest, claims: exact.claims, nodes: floating?.nodes ?? 0, cause: undefined });
  if (isSettled(proof, options)) return proof;
  const exactCause =
    exact.cause ?? "the best lie in exact arithmetic rests on a tie, or gains too little to be replayed";
  const floatingCause = failure ?? poorScaling?.cause;
  return { ...proof, cause: options.exact ? exactCause : `${floatingCause}, and ${exactCause}` };
}

async function confirm(scope: Scope, best: Incumbents, options: ProofOptions): Promise<Ceiling> {
  const { game, ranges } = scope;
  const { spec } = game.mechanism;
  if (spec.isUntrusted) await causeOf(() => expectSamePlays(scope));
  const ceiling = await (ranges
    ? confirmEveryInstance({ ...scope, ranges }, best, options)
    : confirmInstance(scope, best, options));
  if (best.byRatio.gain > 0 || ceiling.claims?.length) await best.searchAgain();
  for (const { episode, truthful, gain } of [best.byGain, best.byRatio]) {
    const rounding =
      ROUNDING * (truthful + gain) + supplyRounding(wholeEpisode({ ...game, episode }, scope.liars));
    const byRatio = ceiling.ratio ? (approximately(ceiling.ratio) - 1) * truthful : Infinity;
    const most = Math.min(approximately(ceiling.gain), byRatio);
    if (gain > most + rounding)
      throw new RunError(
        `Nothing is proved of ${spec.name}: in episode ${game.episode.index}, a real lie gains ${tidy(gain)}, above the ` +
          `exact ceiling of ${tidy(most)}. The mechanism does not play as its formula says.`,
      );
  }
  return ceiling;
}

/** Over every instance it is the ratio that is closed. */
function isClosed(
  { ranges }: Scope,
  { byRatio }: Incumbents,
  ceiling: Ceiling,
  { gap }: ProofOptions,
): boolean {
  const { truthful, gain } = byRatio;
  const margin = 1 + 2 * ROUNDING;
  if (!ranges)
    return approximately(ceiling.gain) <= margin * (gain + gap * truthful) + (ceiling.tolerance ?? 0);
  const ratio = ceiling.ratio ? approximately(ceiling.ratio) : Infinity;
  return ratio <= margin * (ratioOf(byRatio) + gap) + (ceiling.tolerance ?? 0);
}

/** Whether it is closed, gives a verdict, and proves or refutes any claim. */
function isSettled({ isClosed, byGain, gain }: Proof, { maxGain }: ProofOptions): boolean {
  const ceiling = roundedUp(gain);
  const hasVerdict = byGain.gain > 0 || ceiling === 0;
  return isClosed && hasVerdict && (maxGain === null || ceiling <= maxGain || byGain.gain > maxGain);
}

async function combineParts(scope: Scope, proofs: PartProof[]): Promise<Proof> {
  const findings = proofs.map(({ byGain }) => byGain);
  const trials = sum(proofs.map(({ byRatio }) => byRatio.trials));
  const whole = await replayLie(scope, { ...findings[0], trials }, joinParts(findings));
  // The parts' gains are free of the rounding of a plentiful resource's utility.
  const partGains = sum(findings.map(({ gain }) => gain));
  const byGain = whole.gain > 0 ? { ...whole, gain: partGains } : whole;
  const gain = total(proofs.map((proof) => proof.gain));
  const ratios = proofs.flatMap(({ ratio }) => ratio ?? []);
  const cause = proofs.find((proof) => proof.cause)?.cause;
  const isHidden = partGains > 0 && whole.gain === 0;
  const shared = {
    byGain,
    gain,
    isClosed: proofs.every((proof) => proof.isClosed),
    nodes: sum(proofs.map(({ nodes }) => nodes)),
    claims: proofs.flatMap(({ claims }) => claims),
    cause: isHidden
      ? `a lie gains ${tidy(partGains)}, which is too little beside the other resources to be replayed`
      : cause,
  };
  if (!scope.ranges)
    return {
      ...shared,
      byRatio: byGain,
      ratio: ratioCeiling(gain, total(proofs.flatMap(({ truthful }) => truthful ?? []))),
    };
  // Over every instance, each part's own lie is in scope too.
  const alone = whole.gain > 0 ? {} : { byGain: findings[argmax(findings.map(({ gain }) => gain))], cause };
  const { byRatio } = proofs[argmax(proofs.map((proof) => ratioOf(proof.byRatio)))];
  const ratio = ratios.length === proofs.length ? greatest([ONE, ...ratios]) : undefined;
  return { ...shared, ...alone, byRatio: { ...byRatio, trials }, ratio };
}
