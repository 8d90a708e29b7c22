import { BehaviorSubject } from "rxjs";
import { type JobEvent, milestoneOf } from "../../runner/job.js";
import type { Entry } from "../../runner/task.js";
import { grouped } from "../../support/text.js";
import type { Board, Line, Size } from "./board.js";

/** The dashboard's state. It listens from the first event, so the work need not wait for ink to load. */
export class DashboardState<Settings, Summary> {
  /** Holds the work back while true. */
  readonly held = new BehaviorSubject(false);
  paused = false;
  private selected = 0;
  private settings?: Settings;
  private progress?: Extract<JobEvent<Settings, Summary>, { type: "progress" }>;
  private workingSince = performance.now();
  private workedBefore = 0;

  constructor(private readonly board: Board<Settings, Summary>) {}

  onEvent(received: JobEvent<Settings, Summary, Entry>): void {
    this.board.onEvent?.(received);
    const event = milestoneOf(received);
    if (event?.type === "start") this.settings = event.settings;
    if (event?.type !== "progress") return;
    // Workers take a while to start, which says nothing of their pace.
    if (!this.progress) [this.workingSince, this.workedBefore] = [performance.now(), 0];
    this.progress = event;
    if (this.paused && !this.held.value) this.step();
  }

  select(offset: number): void {
    const choices = this.settings ? this.board.choices(this.settings) : 1;
    this.selected = (this.selected + offset + choices) % choices;
  }

  togglePause(): void {
    this.workedBefore = this.worked();
    this.workingSince = performance.now();
    this.paused = !this.paused;
    this.held.next(this.paused);
  }

  /** Pauses, and shows one more round. If that has not been played yet, the work goes on until it has. */
  step(): void {
    if (!this.board.step) return;
    if (!this.paused) this.togglePause();
    this.held.next(this.advance());
  }

  /** Time passing. */
  tick(): void {
    if (!this.paused) this.advance();
  }

  /** Exactly `height` lines. */
  lines({ width, height }: Size): Line[] {
    const { board, settings, progress } = this;
    if (!settings) return [];
    const room = Math.max(height - 4, 0);
    const body = progress
      ? board.lines(settings, progress.summarySoFar(), this.selected, { width, height: room })
      : [];
    const keys = [
      "↑↓ select",
      `space ${this.paused ? "resume" : "pause"}`,
      ...(board.step ? ["n next round"] : []),
      "q quit",
    ];
    const lines: Line[] = [
      { text: `sama-arena  ${board.title(settings)}`, style: "title" },
      { text: this.progressText(settings, width) },
      { text: "" },
      ...Array.from({ length: room }, (_, row) => body[row] ?? { text: "" }),
      { text: keys.join("   "), style: "muted" },
    ];
    return lines.slice(0, height);
  }

  private advance(): boolean {
    return this.settings !== undefined && (this.board.step?.(this.settings, this.selected) ?? false);
  }

  private worked(): number {
    return this.workedBefore + (this.paused ? 0 : performance.now() - this.workingSince);
  }

  private progressText(settings: Settings, width: number): string {
    const share = this.progress ? this.progress.done / this.progress.total : 0;
    const length = Math.floor(Math.min(width / 2.8, 60));
    const filled = Math.round(share * length);
    const goal = this.board.goal(settings);
    const done = goal
      ? `${grouped(Math.floor(share * goal.count))}/${grouped(goal.count)} ${goal.noun}`
      : `${Math.floor(100 * share)}%`;
    const seconds = Math.ceil(((this.worked() / 1000) * (1 - share)) / share);
    const left = seconds < 120 ? `${seconds} s left` : `${grouped(Math.round(seconds / 60))} min left`;
    return `${"█".repeat(filled)}${"░".repeat(length - filled)}  ${done}  ${this.paused ? "PAUSED" : this.progress && this.worked() > 1000 ? left : "starting"}`;
  }
}
