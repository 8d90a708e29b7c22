import type { ProveEntry, ProveSettings } from "../prove/job.js";
import { claimOf, ProofTally } from "../prove/results.js";
import type { Fold } from "./fold.js";

/** A tally gives no ceiling until it has all of its mechanism's proofs. */
export function proveFold({ coverage, scenario, ranges, maxGain }: ProveSettings): Fold<ProveEntry> {
  const episodes = ranges ? undefined : scenario.episodes;
  const tallies = new Map(
    coverage.map(({ mechanism, lies, groups }) => [
      mechanism,
      new ProofTally(mechanism, lies, groups, episodes),
    ]),
  );
  // The instances are not logged, and only the making of a witness would need them.
  const instance = { budget: [], valuations: [], demands: [] };
  return {
    add(entries) {
      for (const entry of entries) {
        const tally = tallies.get(entry.mechanism);
        if (entry.type === "witness") tally?.addWitness(entry.witness);
        if (entry.type === "finding")
          tally?.add(entry, { index: entry.episode, instance, forecast: null, expectedValuations: [] });
      }
    },
    summary() {
      const results = [...tallies.values()].map((tally) => tally.result());
      // A mechanism with no proof yet keeps its row, so that a claim stays open.
      return {
        results: results.some(({ proofs }) => proofs > 0) ? results : [],
        ...claimOf(results, maxGain),
      };
    },
  };
}
