import { z } from "zod";
import { liarsOf } from "../../market/market.js";
import { type Episode, lieBoundsSchema } from "../../market/types.js";
import { extentSchema } from "../../proof/model/goal.js";
import { type Witness, witnessSchema } from "../../properties/witness.js";
import { mean } from "../../support/arrays.js";
import { measured, stat, whole } from "../../support/schemas.js";
import { finite, NON_NEGATIVE, Tally } from "../../support/statistics.js";
import { PROOF_TOLERANCE, ROUNDING } from "../../support/tolerances.js";
import { Leaders } from "../audit/leaders.js";
import type { ProofEntry } from "./task.js";

export const proveResultSchema = z.object({
  mechanism: z.string(),
  /** A replayed lie makes it exploitable, however far off the ceiling is. */
  verdict: z.enum(["exploitable", "no-exploit-exists", "undecided"]),
  /** The largest gain and the largest ratio of any lie that was replayed. */
  worst: extentSchema,
  /** No lie in scope does better. */
  ceiling: extentSchema.extend({ gain: measured }),
  /** The best lies' gains and their ceilings, averaged over liars, or the largest coalitions, and then over episodes. Null over every instance. */
  exploitability: z.object({ lower: stat, upper: stat }).nullable(),
  /** One proof is for one liar or coalition. It is closed if its ceiling came within the gap. */
  proofs: whole,
  closed: whole,
  nodes: whole,
  /** The lies in scope. They are fewer than the scenario's where false valuations cannot be covered. */
  lies: lieBoundsSchema,
  /** Whether the ceilings hold in rational arithmetic. It is absent from a log of release 0.2.0. */
  exact: z.boolean().optional(),
  /** If they do: the ceiling on the gain, or over every instance on the ratio, such as "9/8". */
  fraction: z.string().optional(),
  /** Why some proof has no answer, if its numbers were too much for floating point or for the exact solver. */
  cause: z.string().optional(),
  witness: witnessSchema.nullable(),
});
/** One mechanism's verdict, with its best lie and the ceiling on every lie. */
export interface ProveResult extends z.infer<typeof proveResultSchema> {}

/** For each mechanism, the lies in scope and the liars or coalitions that each need a proof in each episode. */
export const coverageSchema = z
  .array(
    z.object({
      mechanism: z.string(),
      lies: lieBoundsSchema,
      groups: z.array(z.array(whole)).min(1),
      /** Over every instance: how many supplies each of them needs a proof for, if more than one. */
      supplies: whole.optional(),
    }),
  )
  .default([]);
type Coverage = z.infer<typeof coverageSchema>[number];

/** What of a proof's settings decides how its entries add up. */
interface Plan {
  scenario: { episodes: number };
  ranges: object | null;
  exact?: boolean;
}

/** How many proofs a mechanism needs. */
export function proofsNeeded({ groups, supplies = 1 }: Coverage, { ranges, scenario }: Plan): number {
  return groups.length * (ranges ? supplies : scenario.episodes);
}

/** The outcome of the claim that no lie gains more than `maxGain`, if it was made. */
export function claimOf(
  results: ProveResult[],
  maxGain: number | null,
): { claim?: { maxGain: number; proved: boolean; refuted: boolean } } {
  if (maxGain === null) return {};
  const proved = results.every(({ ceiling }) => ceiling.gain !== null && ceiling.gain <= maxGain);
  return { claim: { maxGain, proved, refuted: results.some(({ worst }) => worst.gain > maxGain) } };
}

/** One mechanism's proofs, gathered liar by liar. */
export class ProofTally {
  readonly leaders = new Leaders();
  private witness: Witness | null = null;
  private fraction?: string;
  private cause?: string;
  private readonly ceiling = { gain: 0, ratio: 1 };
  private readonly counts = { proofs: 0, closed: 0, nodes: 0 };
  private readonly means = { lower: new Tally(NON_NEGATIVE), upper: new Tally(NON_NEGATIVE) };
  /** The proofs of each episode that still lacks some. A log may hold them in any order. */
  private readonly open = new Map<number, ProofEntry[]>();

  constructor(
    readonly coverage: Coverage,
    private readonly plan: Plan,
  ) {}

  add(entry: ProofEntry, episode: Episode): void {
    const { leaders, ceiling, counts } = this;
    leaders.consider({ ...entry, episode: entry.found ?? episode });
    if (entry.largestGain) leaders.consider(entry.largestGain);
    const isHighest = this.plan.ranges
      ? (entry.ratioCeiling ?? Infinity) >= ceiling.ratio
      : entry.ceiling >= ceiling.gain;
    if (isHighest) this.fraction = entry.fraction;
    this.cause ??= entry.cause;
    ceiling.gain = Math.max(ceiling.gain, entry.ceiling);
    ceiling.ratio = Math.max(ceiling.ratio, entry.ratioCeiling ?? Infinity);
    counts.proofs++;
    counts.closed += Number(entry.closed);
    counts.nodes += entry.nodes;
    const proofs = this.open.get(entry.episode) ?? [];
    this.open.set(entry.episode, proofs);
    const { groups } = this.coverage;
    if (proofs.push(entry) < groups.length) return;
    const full = proofs.filter((proof) => liarsOf(proof).length === groups[0].length);
    this.means.lower.add(mean(full.map(({ gain }) => gain)));
    this.means.upper.add(mean(full.map(({ ceiling }) => ceiling)));
    this.open.delete(entry.episode);
  }

  /** Rounding a lie's numbers can happen to improve it. */
  addWitness(witness: Witness): void {
    const { leaders, ceiling } = this;
    const { truthful, gain } = witness;
    this.witness = witness;
    if (gain > ceiling.gain + PROOF_TOLERANCE * (truthful + gain)) {
      Object.assign(ceiling, { gain: Infinity, ratio: Infinity });
      [this.fraction, this.cause] = [undefined, "the witness passed the solver's ceiling"];
    }
    if (gain > leaders.gain + ROUNDING * (truthful + gain))
      leaders.consider({ ...witness, gain: Math.min(gain, ceiling.gain), trials: 0 });
  }

  result(): ProveResult {
    const { coverage, plan, leaders, ceiling, counts, means, fraction, cause, witness } = this;
    const { mechanism, lies } = coverage;
    const isComplete = counts.proofs === proofsNeeded(coverage, plan);
    return {
      mechanism,
      verdict: leaders.byGain
        ? "exploitable"
        : isComplete && ceiling.gain === 0
          ? "no-exploit-exists"
          : "undecided",
      worst: { gain: leaders.gain, ratio: finite(Math.min(leaders.ratio, ceiling.ratio)) },
      // The proofs so far say nothing of the liars that are still to come.
      ceiling: isComplete
        ? { gain: finite(ceiling.gain), ratio: finite(ceiling.ratio) }
        : { gain: null, ratio: null },
      exploitability: plan.ranges ? null : { lower: means.lower.stat(), upper: means.upper.stat() },
      ...counts,
      lies,
      exact: plan.exact ?? false,
      ...(isComplete && fraction !== undefined && { fraction }),
      ...(cause && { cause }),
      witness,
    };
  }
}
