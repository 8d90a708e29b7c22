import { clamp } from "../../support/arrays.js";
import type { Content, Panel } from "./drawing/panel.js";

/** The rows of a list that were last shown. */
interface Window {
  first: number;
  height: number;
  count: number;
  /** The user chose `first`, so it no longer follows the anchor. */
  isPinned: boolean;
  followsEnd: boolean;
}

/** What is selected, which panel has the focus, and how far each list is scrolled. */
export class Navigation {
  selected = 0;
  isZoomed = false;
  /** Until the user moves it, the first panel has the focus, though a small screen may show another. */
  private chosen?: string;
  private ids: string[] = [];
  private readonly windows = new Map<string, Window>();

  constructor(private readonly choices: number) {}

  get focus(): string {
    return this.chosen ?? this.ids[0];
  }

  /** The grid, or only the panel that is zoomed. */
  apply(grid: Panel[][]): Panel[][] {
    this.ids = grid.flat().map(({ id }) => id);
    if (this.chosen && !this.ids.includes(this.chosen)) this.chosen = undefined;
    return this.isZoomed ? [grid.flat().filter(({ id }) => id === this.focus)] : grid;
  }

  get isSelecting(): boolean {
    return this.focus === this.ids[0];
  }

  /** The panel that has to be on the screen. */
  get required(): string | undefined {
    return this.chosen;
  }

  moveFocus(offset: number): void {
    this.chosen = this.ids.at((this.ids.indexOf(this.focus) + offset) % this.ids.length);
  }

  select(offset: number): void {
    this.selected = (((this.selected + offset) % this.choices) + this.choices) % this.choices;
    for (const window of this.windows.values()) window.isPinned = false;
  }

  /** Moves the selection in the first panel, and scrolls any other. */
  move(id: string, distance: number, unit: "rows" | "pages"): void {
    const window = this.windows.get(id);
    const rows = unit === "pages" ? distance * Math.max(window?.height ?? 1, 1) : distance;
    if (id === this.ids[0]) {
      const target = clamp(this.selected + rows, [0, this.choices - 1]);
      this.select(unit === "rows" ? rows : target - this.selected);
    } else if (window) {
      const last = Math.max(window.count - window.height, 0);
      window.first = clamp(window.first + rows, [0, last]);
      // Back at its end, a list that grows follows its new rows again.
      window.isPinned = !(window.followsEnd && window.first === last);
    }
  }

  /** The first row to show of a list, in `height` lines. */
  scroll(id: string, { rows: { length: count }, anchor = 0 }: Content, height: number): number {
    const before = this.windows.get(id);
    const isPinned = before?.isPinned ?? false;
    const wanted = before?.isPinned ? before.first : anchor - Math.floor(height / 2);
    const first = clamp(wanted, [0, Math.max(count - height, 0)]);
    this.windows.set(id, { first, height, count, isPinned, followsEnd: anchor >= count });
    return first;
  }
}
