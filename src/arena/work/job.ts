import type { Entry, Unit } from "./tasks.js";

/** Among a job's units: wait until all before it are absorbed, since those after it depend on them. */
export const BARRIER = "barrier";

/** A long command, as a list of units and a fold over their results. */
export interface Job<Settings, Summary> {
  command: string;
  settings: Settings;
  /** How many units there are. */
  size: number;
  units(): Iterable<Unit | typeof BARRIER>;
  /** Takes one unit's result. It is called in the units' order, however they were scheduled. */
  absorb(entries: Entry[]): void;
  /** Of what has been absorbed so far. Until it is `final`, slow intervals may be approximate. */
  summary(final: boolean): Summary;
}

export type JobEvent<Settings, Summary> =
  | { type: "start"; command: string; settings: Settings }
  | Entry
  | { type: "progress"; done: number; total: number; summarySoFar(): Summary }
  | { type: "summary"; summary: Summary };

/** Somewhere to perform units. */
export interface Runner {
  /** How many units it can work on at once. */
  readonly width: number;
  perform(unit: Unit): Promise<Entry[]>;
  /** Abandons any work in hand. */
  close(): Promise<void>;
}
