import { RunTally } from "../../run/results.js";
import type { EpisodeEntry, FindingEntry } from "../../shared/entries.js";
import type { Settings } from "../../shared/settings.js";
import { cached, type Fold } from "./fold.js";

type LoggedEntry = (EpisodeEntry | FindingEntry) & { value?: number };

interface Point {
  tally: RunTally;
  searched: number;
}

/** Of a run, or of a sweep over these values. */
export function runFold(
  { mechanisms, names, search }: Settings,
  values: (number | undefined)[] = [undefined],
): Fold<LoggedEntry> {
  const points = new Map(values.map((value) => [value, new Map<string, Point>()]));
  return {
    add(entries) {
      const findings = entries.filter((entry) => entry.type === "finding");
      for (const played of entries.filter((entry) => entry.type === "episode")) {
        const { mechanism, value, utilities } = played;
        const own = findings.filter(({ episode }) => episode === played.episode);
        // A sweep may vary the number of agents.
        const agents = utilities.map((_, agent) => names.agents[agent] ?? String(agent));
        const point = cached(
          cached(points, value, () => new Map<string, Point>()),
          mechanism,
          () => ({
            tally: new RunTally(mechanism, { ...names, agents }, search.agents > 0),
            searched: own.filter(({ kind }) => kind === "full").length,
          }),
        );
        point.tally.add(played, own);
      }
    },
    summary: () => ({
      results: values.flatMap((value) =>
        mechanisms.flatMap(({ name }) => {
          const point = points.get(value)?.get(name);
          return point ? { value, ...point.tally.result(), searched: point.searched } : [];
        }),
      ),
    }),
  };
}
