import type { Entry } from "../../runner/task.js";
import type { Panel, Term } from "./drawing/panel.js";

export interface ProgressGoal {
  count: number;
  noun: string;
}

export interface View {
  /** The answer, in a sentence or two. */
  finding: string;
  /** Columns of panels. The first panel lists what can be selected. */
  grid: Panel[][];
}

/** What one command shows between the progress bar and the keys. It only reads entries and summaries. */
export interface Board<Settings, Summary> {
  /** What `?` explains. */
  glossary: Term[];
  title(settings: Settings): string;
  /** What the progress bar counts, such as 200 episodes. Without it, the bar gives a percentage. */
  goal?(settings: Settings): ProgressGoal | undefined;
  /** How many things can be selected. */
  choices(settings: Settings): number;
  onEntry?(entry: Entry): void;
  /** Shows a later round, if it replays episodes. While playing it may skip some. False if it has none yet. */
  step?(settings: Settings, selected: number, pace: "next" | "playing"): boolean;
  /** The summary lacks the results that have failed. */
  view(settings: Settings, summary: Summary, selected: number): View;
}
