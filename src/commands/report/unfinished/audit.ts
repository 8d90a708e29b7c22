import type { AuditEntry, AuditSettings } from "../../audit/job.js";
import { AuditTally } from "../../audit/results.js";
import { cached, type Fold } from "./fold.js";

export function auditFold(settings: AuditSettings): Fold<AuditEntry> {
  const { mechanisms, maxGain } = settings;
  const tallies = new Map<string, AuditTally>();
  /** The entries of each episode whose agents have not all been searched. It counts only once they have. */
  const open = new Map<string, AuditEntry[]>();
  const tallyOf = (mechanism: string): AuditTally =>
    cached(tallies, mechanism, () => new AuditTally(mechanism, settings));
  const close = (key: string, entries: AuditEntry[]): void => {
    const played = entries.find((entry) => entry.type === "episode");
    const findings = entries.filter((entry) => entry.type === "finding");
    if (!played || findings.length < (played.findings ?? 0)) return;
    // The forecast is not logged, and only the making of a witness would need it.
    const episode = { index: played.episode, instance: played, forecast: null, expectedValuations: [] };
    tallyOf(played.mechanism).add(played, findings, episode);
    open.delete(key);
  };
  return {
    add(entries) {
      for (const entry of entries) {
        if (entry.type === "hunt") tallyOf(entry.mechanism).consider(entry);
        else if (entry.type === "witness") tallyOf(entry.mechanism).addWitness(entry.witness);
        else cached(open, `${entry.episode} ${entry.mechanism}`, (): AuditEntry[] => []).push(entry);
      }
      for (const [key, gathered] of open) close(key, gathered);
    },
    summary() {
      const results = mechanisms
        .flatMap(({ name }) => tallies.get(name)?.result() ?? [])
        .filter(({ efficiency }) => efficiency.n > 0);
      // Part of the work can refute a claim, and cannot let it pass.
      const refuted = results.some(({ worst }) => worst.gain > (maxGain ?? Infinity));
      return { results, claim: refuted ? { maxGain, refuted } : undefined };
    },
  };
}
