import type { Line } from "./line.js";

/** A word on the screen, and what it means. */
export type Term = [word: string, meaning: string];

export interface Size {
  width: number;
  height: number;
}

export interface Content {
  /** It stays in place while the rows scroll. */
  head?: Line[];
  /** This may be an array, or a long list that makes only the rows that are asked for. */
  rows: { length: number; slice(from: number, to: number): Line[] };
  /** The row that is kept in view until the user scrolls. */
  anchor?: number;
}

/** A titled part of the screen. Its sizes are of the space inside its border. */
export interface Panel {
  /** It stays the same while the title changes. */
  id: string;
  title: string;
  /** A short key to its marks, for the bottom border. */
  legend?: string;
  /** A small screen keeps the panels with the lowest ranks. */
  rank: number;
  /** Below this it is not worth showing beside others. */
  least: Size;
  /** Beyond this height it has nothing more to show. Without it, it takes any room that is left. */
  tallest?: number;
  draw(size: Size): Content;
}
