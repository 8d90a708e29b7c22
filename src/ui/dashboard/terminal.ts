import { emitKeypressEvents, type Key } from "node:readline";
import { printMessage } from "../../support/messages.js";
import { grouped } from "../../support/text.js";
import type { Size } from "./drawing/panel.js";

/** The alternate screen, with no cursor and no wrapping, so that nothing drawn can scroll it. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
/** Between these, a terminal that knows them shows no half-drawn frame. */
const [BEGIN_UPDATE, END_UPDATE] = ["\x1b[?2026h", "\x1b[?2026l"];
/** While the dashboard shows, this many of the first messages and of the last are kept, to be printed afterwards. */
const MOST_WAITING = 5000;

/** The terminal on standard error. It is taken and given back whole, and only single rows are ever erased. */
export class Terminal {
  readonly hasKeyboard = process.stdin.isTTY === true;
  readonly colourBits = colourBits();
  isTaken = false;
  private rows: string[] = [];
  private waiting: string[] = [];
  private dropped = 0;

  /** `onKey` is given a character, or a name such as `up`, `shift-tab` or `ctrl-c`. */
  constructor(private readonly onKey: (key: string) => void) {
    if (!this.hasKeyboard) return;
    emitKeypressEvents(process.stdin);
    // A terminal that has hung up refuses every change, and its signal ends the work.
    process.stdin.on("error", () => {});
  }

  get size(): Size {
    return { width: process.stderr.columns || 80, height: process.stderr.rows || 24 };
  }

  take(): void {
    this.isTaken = true;
    if (this.hasKeyboard) process.stdin.setRawMode(true).on("keypress", this.onKeypress).resume();
    process.stderr.write(ENTER);
    this.invalidate();
  }

  /** Gives the terminal back, and then prints the messages that came meanwhile. */
  release(): void {
    if (!this.isTaken) return;
    this.isTaken = false;
    process.stderr.write(LEAVE);
    if (this.hasKeyboard) process.stdin.off("keypress", this.onKeypress).setRawMode(false).pause();
    if (this.dropped > 0) {
      const gap = `… ${grouped(this.dropped)} lines are left out. To keep them all, add 2> FILE.`;
      this.waiting.splice(MOST_WAITING, 0, gap);
    }
    if (this.waiting.length > 0) printMessage(this.waiting.join("\n"));
    [this.waiting, this.dropped] = [[], 0];
  }

  /** Prints on the ordinary screen, as soon as that is showing. */
  print(line: string): void {
    if (!this.isTaken) printMessage(line);
    else if (this.waiting.push(line) > 2 * MOST_WAITING)
      this.dropped += this.waiting.splice(MOST_WAITING, 1).length;
  }

  /** Makes the next frame draw every row. */
  invalidate(): void {
    this.rows = [];
  }

  show(rows: string[]): void {
    const changes = rows
      .map((row, k) => (row === this.rows[k] ? "" : `\x1b[${k + 1};1H\x1b[2K${row}`))
      .join("");
    if (changes) process.stderr.write(BEGIN_UPDATE + changes + END_UPDATE);
    // Without a keyboard of our own, whatever the user types is echoed over the frame.
    this.rows = this.hasKeyboard ? rows : [];
  }

  private readonly onKeypress = (character: string | undefined, { name, ctrl, shift }: Key): void => {
    const isPrintable = character !== undefined && character >= " ";
    this.onKey(isPrintable ? character : `${ctrl ? "ctrl-" : shift ? "shift-" : ""}${name}`);
  };
}

/** It is 1 under NO_COLOR. Node would take CI for a log without colours, but this is a real terminal. */
function colourBits(): number {
  const { CI: _, ...variables } = process.env;
  return process.stderr.getColorDepth(variables);
}
