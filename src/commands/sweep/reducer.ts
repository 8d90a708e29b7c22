import { withoutFailed } from "../../runner/failures.js";
import type { Reducer } from "../../runner/job.js";
import { runReducer } from "../run/reducer.js";
import type { RunSummary } from "../run/summary.js";
import type { RunEntry } from "../run/task.js";
import type { Settings } from "../shared/settings.js";
import type { SweepSettings, SweepSummary } from "./summary.js";
/** A run's entry, at one value of the parameter. */
export type SweepEntry = RunEntry & { value: number };

/** A run's reducer for each value. A job knows the run's settings at each, which a log's header lacks. */
export function sweepReducer(
  settings: SweepSettings,
  planned: Settings[] = [],
): Reducer<SweepSummary, SweepEntry> {
  const { scenario, search, vary } = settings;
  const start = (own: Settings): { searched: number; run: Reducer<RunSummary, RunEntry> } => ({
    searched: own.search.agents,
    run: runReducer(own),
  });
  const points = new Map(planned.map((own, k) => [vary.values[k], start(own)]));
  return {
    accumulate(entries) {
      const [{ value }] = entries;
      const point = points.get(value) ?? start(settingsShownBy(entries, settings));
      points.set(value, point);
      point.run.accumulate(entries);
    },
    summary(final, failed) {
      const results = vary.values.flatMap((value) => {
        const { run, searched = 0 } = points.get(value) ?? {};
        return run?.summary(final).results.map((result) => ({ value, ...result, searched })) ?? [];
      });
      return { version: 1, scenario, search, vary, results: withoutFailed(results, failed) };
    },
  };
}

/** How many agents there are, and how many are searched, can both differ between the values. */
function settingsShownBy(entries: SweepEntry[], settings: Settings): Settings {
  const { names, search } = settings;
  const [first] = entries.filter((entry) => entry.type === "episode");
  const searches = entries.filter(
    (entry) => entry.type === "finding" && entry.kind === "full" && entry.episode === first.episode,
  );
  return {
    ...settings,
    names: { ...names, agents: first.utilities.map((_, agent) => names.agents[agent] ?? String(agent)) },
    search: { ...search, agents: searches.length },
  };
}
