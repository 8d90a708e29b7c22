import { liarsOf } from "../../market/market.js";
import type { ProveEntry, ProveSettings } from "../prove/job.js";
import { claimOf, ProofTally } from "../prove/results.js";
import type { Fold } from "./fold.js";

/** A tally gives no ceiling until it has all of its mechanism's proofs. */
export function proveFold(settings: ProveSettings): Fold<ProveEntry> {
  const tallies = new Map(settings.coverage.map((each) => [each.mechanism, new ProofTally(each, settings)]));
  const seen = new Set<string>();
  let isOfEarlierRelease = false;
  // The instances are not logged, and only the making of a witness would need them.
  const instance = { budget: [], valuations: [], demands: [] };
  return {
    add(entries) {
      for (const entry of entries) {
        const tally = tallies.get(entry.mechanism);
        if (entry.type === "witness") tally?.addWitness(entry.witness);
        if (entry.type !== "finding") continue;
        // A resumed log of an earlier release may hold a proof twice, or more proofs than its header lists.
        const [liars, key] = [liarsOf(entry).join(), [entry.mechanism, entry.episode, liarsOf(entry)].join()];
        if (seen.has(key) || !tally?.coverage.groups.some((group) => group.join() === liars)) continue;
        seen.add(key);
        isOfEarlierRelease ||= entry.exact === undefined;
        tally.add(entry, { index: entry.episode, instance, forecast: null, expectedValuations: [] });
      }
    },
    summary() {
      const results = [...tallies.values()].map((tally) => ({
        ...tally.result(),
        ...(isOfEarlierRelease && { exact: undefined }),
      }));
      // A mechanism with no proof yet keeps its row, so that a claim stays open.
      return {
        results: results.some(({ proofs }) => proofs > 0) ? results : [],
        ...claimOf(results, settings.maxGain),
      };
    },
  };
}
