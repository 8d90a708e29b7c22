import { liarsOf } from "../../../market/market.js";
import type { ProveEntry, ProveSettings } from "../../prove/job.js";
import { claimOf, ProofTally, type ProveResult } from "../../prove/results.js";
import type { Fold } from "./fold.js";

/** A tally gives no ceiling until it has all of its mechanism's proofs. */
export function proveFold(settings: ProveSettings): Fold<ProveEntry> {
  /** A resumed log of an earlier release may hold a proof twice, and then the later one stands. */
  const latest = new Map<string, ProveEntry>();
  const keyOf = (entry: ProveEntry): string =>
    JSON.stringify([
      entry.type,
      entry.mechanism,
      entry.type === "finding" && [entry.episode, liarsOf(entry)],
    ]);
  // The instances are not logged, and only the making of a witness would need them.
  const instance = { budget: [], valuations: [], demands: [] };
  const resultOf = (coverage: ProveSettings["coverage"][number]): ProveResult => {
    const entries = [...latest.values()].filter(({ mechanism }) => mechanism === coverage.mechanism);
    const proofs = entries.filter((entry) => entry.type === "finding");
    const tally = new ProofTally(coverage, settings);
    for (const proof of proofs)
      tally.add(proof, { index: proof.episode, instance, forecast: null, expectedValuations: [] });
    for (const entry of entries) if (entry.type === "witness") tally.addWitness(entry.witness);
    const isOfEarlierRelease = proofs.some(({ exact }) => exact === undefined);
    return { ...tally.result(), ...(isOfEarlierRelease && { exact: undefined }) };
  };
  return {
    add(entries) {
      for (const entry of entries) latest.set(keyOf(entry), entry);
    },
    summary() {
      const results = settings.coverage.map(resultOf);
      // A mechanism with no proof yet keeps its row, so that a claim stays open.
      return {
        results: results.some(({ proofs }) => proofs > 0) ? results : [],
        ...claimOf(results, settings.maxGain),
      };
    },
  };
}
