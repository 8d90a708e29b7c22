import { grouped } from "../../support/text.js";
import type { ProgressGoal } from "./board.js";
import { meter } from "./drawing/bars.js";
import { type Line, span, wholeParts, widthOf } from "./drawing/line.js";

/** How far a job is, and how long the rest will take at its pace so far. */
export class Progress {
  private done = 0;
  private partial = 0;
  /** The share that was done at the first report of progress. Workers take a while to start, which says nothing of their pace. */
  private firstShare?: number;
  private workedMs = 0;

  constructor(private total: number) {}

  get share(): number {
    return Math.min((this.done + this.partial) / Math.max(this.total, 1), 1);
  }

  get percent(): string {
    return `${Math.floor(100 * this.share)}%`;
  }

  onUnits(done: number, total: number = this.total): void {
    [this.done, this.total, this.partial] = [done, total, 0];
    this.firstShare ??= this.share;
  }

  onPartial(share: number): void {
    this.partial = share;
    this.firstShare ??= this.share;
  }

  onWork(milliseconds: number): void {
    if (this.firstShare !== undefined) this.workedMs += milliseconds;
  }

  line(width: number, isPaused: boolean, goal?: ProgressGoal): Line {
    const count = goal && goal.count > 1 ? Math.floor((this.done * goal.count) / this.total) : undefined;
    const figures = wholeParts(
      [
        [span(` ${this.percent}`, "strong")],
        [isPaused ? span("  PAUSED", "strong") : span(`  ${this.timeLeft()}`, "muted")],
        goal && count !== undefined ? [span(`  ${grouped(count)}/${grouped(goal.count)} ${goal.noun}`)] : [],
      ],
      width - 4,
    );
    return [...meter(this.share, Math.max(width - widthOf(figures), 0), "control"), ...figures];
  }

  private timeLeft(): string {
    const gained = this.share - (this.firstShare ?? this.share);
    if (this.workedMs < 1000 || gained <= 0) return "starting";
    const seconds = Math.ceil(((this.workedMs / 1000) * (1 - this.share)) / gained);
    return seconds < 120 ? `${seconds} s left` : `${grouped(Math.round(seconds / 60))} min left`;
  }
}
