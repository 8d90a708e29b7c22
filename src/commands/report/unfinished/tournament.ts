import type { TournamentSettings } from "../../tournament/job.js";
import type { MixtureEntry } from "../../tournament/mixture-task.js";
import { standingsOf, TournamentTally } from "../../tournament/results.js";
import type { TournamentEntry } from "../../tournament/task.js";
import { cached, type Fold } from "./fold.js";

type Logged = TournamentEntry | MixtureEntry;

export function tournamentFold({ mechanisms, names, strategies }: TournamentSettings): Fold<Logged> {
  const labels = strategies.map(({ label }) => label);
  const logged = new Map<string, Logged[]>();
  const talliesOf = (isCounted: (episode: number) => boolean): TournamentTally[] =>
    mechanisms.flatMap(({ name }) => {
      const entries = logged
        .get(name)
        ?.filter(({ type, episode }) => type === "mixture" || isCounted(episode));
      if (!entries) return [];
      const tally = new TournamentTally(name, names, labels);
      for (const entry of entries.sort((a, b) => a.episode - b.episode)) tally.add(entry);
      return tally;
    });
  return {
    add(entries) {
      for (const entry of entries) cached(logged, entry.mechanism, (): Logged[] => []).push(entry);
    },
    summary() {
      // Mechanisms are ranked by a paired test, which needs the same episodes of each.
      const played = [...logged.values()].map((entries) => new Set(entries.map(({ episode }) => episode)));
      const paired = talliesOf((episode) => played.every((episodes) => episodes.has(episode)));
      return {
        strategies: labels,
        standings: standingsOf(
          paired,
          paired.map((tally) => tally.result(false)),
        ),
        results: talliesOf(() => true).map((tally) => tally.result(true)),
      };
    },
  };
}
