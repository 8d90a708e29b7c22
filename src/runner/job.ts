import { filter, lastValueFrom, map, type Observable } from "rxjs";
import type { Failure, ResultScope } from "./failures.js";
import type { Entry, PartialProgress, Unit } from "./task.js";

/** Among a job's units: wait for the results of all before it, since those after it depend on them. */
export const BARRIER = "barrier";

/**
 * Adds up a command's entries into its summary. It is made from the command's settings alone, so a live run and a log
 * feed the same one. A job gives it the units' results in their own order. A log gives them in any order, with gaps.
 */
export interface Reducer<Summary, OwnEntry extends Entry = Entry> {
  /** Takes one unit's result. */
  accumulate(entries: OwnEntry[]): void;
  /** Of the results so far, without the `failed` ones. Until it is `final`, slow parts may be approximate. */
  summary(final: boolean, failed?: ResultScope[]): Summary;
}

/** A long command, as a list of units and the reducer of their results. */
export interface Job<Settings, Summary, OwnUnit extends Unit = Unit, OwnEntry extends Entry = Entry>
  extends Pick<Reducer<Summary>, "summary"> {
  command: string;
  settings: Settings;
  /** How many units there are. It grows if results call for more. */
  size: number;
  /** The results that do not depend on each other. A failed unit costs only its own. Without these, it ends the job. */
  scopes?: ResultScope[];
  /** Paths of the settings that follow from the number of episodes, and so may differ in a shorter run's log. */
  followEpisodes?: string[];
  /** Whether a unit's result in the log of an earlier release cannot be trusted, so that the unit is done again. */
  isOutdated?(entries: OwnEntry[], unit: OwnUnit): boolean;
  units(): Iterable<OwnUnit | typeof BARRIER>;
  /** Passes one unit's result to the reducer. It is called in the units' order, however they were scheduled. */
  accumulate(entries: OwnEntry[], unit: OwnUnit): void;
  /** A type of entry that only subscribers see, and how to put it back among a resumed log's entries. */
  unlogged?: { type: string; restore(entries: OwnEntry[]): OwnEntry[] };
}

type Milestone<Settings, Summary> =
  | { type: "start"; command: string; settings: Settings }
  | { type: "progress"; done: number; total: number; summarySoFar(): Summary }
  | PartialProgress
  | { type: "failure"; failure: Failure }
  | { type: "summary"; summary: Summary };

export type JobEvent<Settings, Summary, OwnEntry = never> = Milestone<Settings, Summary> | OwnEntry;

/** The job's own events, as opposed to its units' entries. */
export function milestoneOf<Settings, Summary>(
  event: JobEvent<Settings, Summary, Entry>,
): Milestone<Settings, Summary> | undefined {
  return ["start", "progress", "partial", "failure", "summary"].includes(event.type)
    ? (event as Milestone<Settings, Summary>)
    : undefined;
}

export function summaryOf<Settings, Summary>(
  events: Observable<JobEvent<Settings, Summary, Entry>>,
): Promise<Summary> {
  return lastValueFrom(
    events.pipe(
      map(milestoneOf),
      filter((event) => event?.type === "summary"),
      map(({ summary }) => summary),
    ),
  );
}
