import type { Observable } from "rxjs";
import type { RunOptions, ScenarioInput } from "../setup.js";
import { execute, summaryOf } from "../work/execute.js";
import type { JobEvent } from "../work/job.js";
import { type TournamentSettings, tournamentJob } from "./job.js";
import type { TournamentSummary } from "./summary.js";

type TournamentEvent = JobEvent<TournamentSettings, TournamentSummary>;

/** Plays every strategy against every other, under each mechanism. Unsubscribing cancels the work. */
export function observeTournament(
  scenario: ScenarioInput,
  options: RunOptions = {},
): Observable<TournamentEvent> {
  return execute(() => tournamentJob(scenario, options), options);
}

export function tournament(scenario: ScenarioInput, options: RunOptions = {}): Promise<TournamentSummary> {
  return summaryOf(observeTournament(scenario, options));
}
