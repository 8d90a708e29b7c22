import { figure } from "../../ui/format.js";
import { MEASURES } from "../shared/measures.js";
import { highest, NO_RESULT, named } from "../shared/notes.js";
import type { Settings } from "../shared/settings.js";
import { welfareMeasure } from "./columns.js";
import { largestGain, largestGainText } from "./overview.js";
import type { RunResult } from "./summary.js";
export function played<Result extends RunResult>(results: Result[]): Result[] {
  return results.filter(({ efficiency }) => efficiency.n > 0);
}

/** Where lying pays most: as an agent's percentage in a cluster, where most agents gain nothing, or else as a mean. */
export function gainSentence<Result extends RunResult>(
  settings: Settings,
  results: Result[],
  place: (results: Result[]) => string,
): string {
  if (settings.search.agents === 0) return "Lies were not searched for.";
  const gamed = results.filter(({ exploitability }) => exploitability?.full.mean);
  if (gamed.length === 0) return "No lie that pays was found.";
  const most = highest(
    gamed,
    settings.market ? largestGain : ({ exploitability }) => exploitability?.full.mean,
  );
  const gain = settings.market
    ? `${largestGainText(most[0])} for one agent`
    : `${figure(most[0].exploitability?.full.mean)} on average`;
  return results.length > 1
    ? `The lies found gain most under ${place(most)}: ${gain}.`
    : `The lies found gain ${gain}.`;
}

export function runAnswer(settings: Settings, all: RunResult[]): string {
  const results = played(all);
  if (results.length === 0) return NO_RESULT;
  const measure = welfareMeasure(settings, results);
  const best = highest(results, (result) => result[measure].mean);
  const gain = gainSentence(settings, results, (most) => named(settings, most));
  if (best.length === 0) return gain;
  const level = `${MEASURES[measure].column.short} ${figure(best[0][measure].mean)}`;
  return `${gain} ${named(settings, best)} has ${results.length > 1 ? `the most welfare: ${level}` : level}.`;
}
