import type { Figure } from "../charts/figure.js";
import type { Html } from "../html.js";

export type Block = Html | Figure;

/** What a page says, before any chart is drawn. */
export interface Page {
  title: string;
  subtitle: string;
  /** The answer, in a sentence or two, before anything else. */
  finding: string;
  blocks: Block[];
}
