import { type Line, span, wholeParts, widthOf } from "./drawing/line.js";
import type { Term } from "./drawing/panel.js";

export const KEYS: Term[] = [
  ["↑ ↓ or k j", "Select in the first panel, and scroll any other"],
  ["← → or h l", "Select, whichever panel has the focus"],
  ["PgUp PgDn", "Move by a page; g and G go to the ends"],
  ["Tab", "Move to the next panel, even one that had no room; Shift-Tab goes back"],
  ["z", "Let the panel fill the screen, or go back"],
  ["space", "Pause the work, or go on"],
  ["n", "Pause, and show the next round"],
  ["?", "Open or close this help"],
  ["Ctrl-Z", "Suspend"],
  ["q or Ctrl-C", "Stop, and print the figures so far"],
];

export const COLOURS: Term = [
  "colours",
  "Orange is a lie or its gain, blue is the truth or a loss, and teal is a control or the selection",
];

/** As many hints as fit. The last two are always kept. */
export function keyHints(hints: Term[], width: number): Line {
  const parts = hints.map(([key, action], k) => [
    span(k > 0 ? `  ${key}` : key, "control"),
    span(` ${action}`, "muted"),
  ]);
  const last = parts.splice(-2).flat();
  return [...wholeParts(parts, width - widthOf(last)), ...last];
}
