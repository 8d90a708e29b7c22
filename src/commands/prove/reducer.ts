import { liarsOf } from "../../market/market.js";
import type { Witness } from "../../properties/witness.js";
import type { Reducer } from "../../runner/job.js";
import { mean } from "../../support/arrays.js";
import { finite, NON_NEGATIVE, Tally } from "../../support/statistics.js";
import { PROOF_TOLERANCE, ROUNDING } from "../../support/tolerances.js";
import { BestFindings } from "../shared/best-findings.js";
import type { Coverage, ProveEntry, ProveResult, ProveSettings, ProveSummary } from "./summary.js";
import { proofsNeeded } from "./summary.js";
import type { ProofEntry } from "./task.js";

interface ProveReducer extends Reducer<ProveSummary, ProveEntry> {
  /** By mechanism. */
  tallies: Map<string, Pick<ProofTally, "leaders" | "coverage">>;
}

export function proveReducer(settings: ProveSettings): ProveReducer {
  const { scenario, gap, nodes, coalition, ranges, coverage, maxGain } = settings;
  const tallies = new Map(coverage.map((each) => [each.mechanism, new ProofTally(each, settings)]));
  return {
    tallies,
    accumulate(entries) {
      for (const entry of entries) {
        if (entry.type === "finding") tallies.get(entry.mechanism)?.add(entry);
        if (entry.type === "witness") tallies.get(entry.mechanism)?.addWitness(entry.witness);
      }
    },
    summary() {
      const results = [...tallies.values()].map((tally) => tally.result());
      return {
        version: 1,
        scenario,
        scope: { gap, nodes, coalition, ranges },
        ...claimOf(results, maxGain),
        results,
      };
    },
  };
}

/** The outcome of the claim that no lie gains more than `maxGain`, if it was made. */
function claimOf(results: ProveResult[], maxGain: number | null): Pick<ProveSummary, "claim"> {
  if (maxGain === null) return {};
  const proved = results.every(({ ceiling }) => ceiling.gain !== null && ceiling.gain <= maxGain);
  return { claim: { maxGain, proved, refuted: results.some(({ worst }) => worst.gain > maxGain) } };
}

/** One mechanism's proofs, gathered liar by liar. */
class ProofTally {
  readonly leaders = new BestFindings();
  private witness: Witness | null = null;
  private fraction?: string;
  private cause?: string;
  /** Whether release 0.2.0 made some proof, and no later one has checked it. */
  private isUnchecked = false;
  private readonly ceiling = { gain: 0, ratio: 1 };
  private readonly counts = { proofs: 0, closed: 0, nodes: 0 };
  private readonly means = { lower: new Tally(NON_NEGATIVE), upper: new Tally(NON_NEGATIVE) };
  /** The proofs of each episode that still lacks some. A log may hold them in any order. */
  private readonly open = new Map<number, ProofEntry[]>();

  constructor(
    readonly coverage: Coverage,
    private readonly plan: ProveSettings,
  ) {}

  add(entry: ProofEntry): void {
    const { leaders, ceiling, counts } = this;
    leaders.consider({ ...entry, episode: entry.found ?? entry.episode });
    if (entry.largestGain) leaders.consider(entry.largestGain);
    const isHighest = this.plan.ranges
      ? (entry.ratioCeiling ?? Infinity) >= ceiling.ratio
      : entry.ceiling >= ceiling.gain;
    if (isHighest) this.fraction = entry.fraction;
    this.cause ??= entry.cause;
    this.isUnchecked ||= entry.exact === undefined;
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

  addWitness(witness: Witness): void {
    this.witness = witness;
  }

  /** Rounding a lie's numbers for its witness can happen to improve it, and even to pass a ceiling. */
  private boundsWithWitness(): {
    leaders: BestFindings;
    ceiling: { gain: number; ratio: number };
    fraction?: string;
    cause?: string;
  } {
    const { witness, fraction, cause } = this;
    const { truthful = 0, gain = 0 } = witness ?? {};
    const isPassed = gain > this.ceiling.gain + PROOF_TOLERANCE * (truthful + gain);
    const ceiling = isPassed ? { gain: Infinity, ratio: Infinity } : this.ceiling;
    const leaders = Object.assign(new BestFindings(), this.leaders);
    if (witness && gain > leaders.gain + ROUNDING * (truthful + gain))
      leaders.consider({ ...witness, gain: Math.min(gain, ceiling.gain), trials: 0 });
    return isPassed
      ? { leaders, ceiling, cause: "the witness passed the solver's ceiling" }
      : { leaders, ceiling, fraction, cause };
  }

  result(): ProveResult {
    const { coverage, plan, counts, means, witness } = this;
    const { leaders, ceiling, fraction, cause } = this.boundsWithWitness();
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
      exact: this.isUnchecked ? undefined : (plan.exact ?? false),
      ...(isComplete && fraction !== undefined && { fraction }),
      ...(cause && { cause }),
      witness,
    };
  }
}
