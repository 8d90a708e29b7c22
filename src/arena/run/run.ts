import { concatMap, type Observable } from "rxjs";
import type { Matrix } from "../../market/types.js";
import type { RunOptions, ScenarioInput, Settings } from "../setup.js";
import { execute, summaryOf } from "../work/execute.js";
import type { JobEvent } from "../work/job.js";
import type { EpisodeEntry } from "./entries.js";
import { type RunSummary, runJob } from "./job.js";

interface RoundEvent {
  type: "round";
  mechanism: string;
  episode: number;
  /** Counted from 0. */
  round: number;
  /** As reported. */
  demands: Matrix;
  allocation: Matrix;
}

export type RunEvent = JobEvent<Settings, RunSummary> | RoundEvent;

/** Plays the scenario's strategies. Events come in the same order on every run; unsubscribing cancels the work. */
export function observeRun(scenario: ScenarioInput, options: RunOptions = {}): Observable<RunEvent> {
  return execute(() => runJob(scenario, options), options).pipe(
    concatMap((event): RunEvent[] => (event.type === "episode" ? [...roundsOf(event), event] : [event])),
  );
}

export function run(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunSummary> {
  return summaryOf(execute(() => runJob(scenario, options), options));
}

function roundsOf({ mechanism, episode, allocations, demands, reports }: EpisodeEntry): RoundEvent[] {
  const asked = reports?.demands ?? demands;
  return allocations.map((allocation, round) => ({
    type: "round",
    mechanism,
    episode,
    round,
    demands: asked[round],
    allocation,
  }));
}
