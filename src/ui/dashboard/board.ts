import type { JobEvent } from "../../runner/job.js";
import type { Entry } from "../../runner/task.js";

export interface Size {
  width: number;
  height: number;
}

/** A line of the dashboard. Its style only repeats what the text says, so that it reads without colour. */
export interface Line {
  text: string;
  style?: "title" | "selected" | "muted" | "alert";
}

/** What one command shows between the progress bar and the keys. It only listens to events. */
export interface Board<Settings, Summary> {
  title(settings: Settings): string;
  /** What the progress bar counts, such as 200 episodes. */
  goal(settings: Settings): { count: number; noun: string } | undefined;
  /** How many things ↑ and ↓ choose between. */
  choices(settings: Settings): number;
  onEvent?(event: JobEvent<Settings, Summary, Entry>): void;
  /** Shows the next round, if it replays episodes. Returns false if it has none to show yet. */
  step?(settings: Settings, selected: number): boolean;
  /** At most `size.height` lines; they are clipped to its width. */
  lines(settings: Settings, summary: Summary, selected: number, size: Size): Line[];
}
