import { z } from "zod";
import { type Witness, witnessSchema } from "../../arena/witness/witness.js";
import { type Episode, type LieBounds, lieBoundsSchema } from "../../market/types.js";
import { extentSchema } from "../../proof/goal.js";
import { mean } from "../../support/arrays.js";
import { measured, stat, whole } from "../../support/schemas.js";
import { finite, NON_NEGATIVE, Tally } from "../../support/statistics.js";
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
  /** The best lies' gains and their ceilings, averaged over liars and then over episodes. Null over every instance. */
  exploitability: z.object({ lower: stat, upper: stat }).nullable(),
  /** One proof is for one liar or coalition. It is closed if its ceiling came within the gap. */
  proofs: whole,
  closed: whole,
  nodes: whole,
  /** The lies in scope. They are fewer than the scenario's where false valuations cannot be covered. */
  lies: lieBoundsSchema,
  witness: witnessSchema.nullable(),
});
/** One mechanism's verdict, with its best lie and the ceiling on every lie. */
export interface ProveResult extends z.infer<typeof proveResultSchema> {}

/** For each mechanism, the lies in scope and the liars or coalitions that each need a proof in each episode. */
export const coverageSchema = z
  .array(z.object({ mechanism: z.string(), lies: lieBoundsSchema, groups: z.array(z.array(whole)).min(1) }))
  .default([]);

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
  private readonly ceiling = { gain: 0, ratio: 1 };
  private readonly counts = { proofs: 0, closed: 0, nodes: 0 };
  private readonly means = { lower: new Tally(NON_NEGATIVE), upper: new Tally(NON_NEGATIVE) };
  /** The proofs of each episode that still lacks some. A log may hold them in any order. */
  private readonly open = new Map<number, ProofEntry[]>();

  constructor(
    private readonly mechanism: string,
    readonly lies: LieBounds,
    /** The liars or coalitions of each episode. */
    readonly groups: number[][],
    /** Absent over every instance. */
    private readonly episodes?: number,
  ) {}

  add(entry: ProofEntry, episode: Episode): void {
    const { leaders, ceiling, counts } = this;
    leaders.consider({ ...entry, episode: entry.found ?? episode });
    if (entry.largestGain) leaders.consider(entry.largestGain);
    ceiling.gain = Math.max(ceiling.gain, entry.ceiling);
    ceiling.ratio = Math.max(ceiling.ratio, entry.ratioCeiling ?? Infinity);
    counts.proofs++;
    counts.closed += Number(entry.closed);
    counts.nodes += entry.nodes;
    const proofs = this.open.get(entry.episode) ?? [];
    this.open.set(entry.episode, proofs);
    if (proofs.push(entry) < this.groups.length) return;
    this.means.lower.add(mean(proofs.map(({ gain }) => gain)));
    this.means.upper.add(mean(proofs.map(({ ceiling }) => ceiling)));
    this.open.delete(entry.episode);
  }

  addWitness(witness: Witness): void {
    this.witness = witness;
  }

  result(): ProveResult {
    const { mechanism, leaders, ceiling, counts, means, episodes, lies, witness } = this;
    const isComplete = counts.proofs === this.groups.length * (episodes ?? 1);
    return {
      mechanism,
      verdict: leaders.byGain
        ? "exploitable"
        : isComplete && ceiling.gain === 0
          ? "no-exploit-exists"
          : "undecided",
      worst: { gain: leaders.gain, ratio: finite(leaders.ratio) },
      // The proofs so far say nothing of the liars that are still to come.
      ceiling: isComplete
        ? { gain: ceiling.gain, ratio: finite(ceiling.ratio) }
        : { gain: null, ratio: null },
      exploitability:
        episodes === undefined ? null : { lower: means.lower.stat(), upper: means.upper.stat() },
      ...counts,
      lies,
      witness,
    };
  }
}
