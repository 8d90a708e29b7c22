import { BehaviorSubject } from "rxjs";
import { type JobEvent, milestoneOf } from "../../runner/job.js";
import type { Entry } from "../../runner/task.js";
import { grouped, plain, shorten } from "../../support/text.js";
import type { Board } from "./board.js";
import { type Area, arrange, BORDER } from "./drawing/arrange.js";
import { clipLine, type Line, padLine, paragraph, span, wholeParts } from "./drawing/line.js";
import type { Panel, Size, Term } from "./drawing/panel.js";
import { helpPanel, logPanel } from "./drawing/text-panels.js";
import { COLOURS, KEYS, keyHints } from "./keys.js";
import { Navigation } from "./navigation.js";
import type { Progress } from "./progress.js";

/** A panel as it is drawn. All of its text is safe, and fits. */
export interface PanelFrame extends Area {
  title: Line;
  footer: Line;
  hasFocus: boolean;
  lines: Line[];
}

export interface Frame extends Size {
  header: Line[];
  /** Placed from the top of the space between the header and the footer. */
  panels: PanelFrame[];
  footer: Line[];
}

/** What the dashboard reads of a job, besides its events. */
interface Watched<Settings, Summary> {
  command: string;
  settings: Settings;
  progress: Progress;
  summarySoFar(): Summary;
}

/** The log panel can be scrolled back this far. */
const MOST_MESSAGES = 200;
const LONGEST_MESSAGE = 1000;
/** From this height on, the progress bar has a line of its own. */
const TALL = 20;

/** The dashboard's state. It listens from the first event, so the work need not wait for ink to load. */
export class DashboardState<Settings extends { notes: string[] }, Summary> {
  /** Holds the work back while true. */
  readonly held = new BehaviorSubject(false);
  private isPaused = false;
  private isHelping = false;
  private readonly navigation: Navigation;
  private readonly messages: string[] = [];
  /** The summary so far, which is kept until another unit finishes. */
  private summary?: Summary;

  constructor(
    private readonly board: Board<Settings, Summary>,
    private readonly job: Watched<Settings, Summary>,
  ) {
    this.navigation = new Navigation(board.choices(job.settings));
  }

  onEvent(received: JobEvent<Settings, Summary, Entry>): void {
    const event = milestoneOf(received);
    if (!event) this.board.onEntry?.(received);
    if (event?.type === "failure") this.onMessage(`error: ${event.failure.message}`);
    if (event?.type !== "progress") return;
    this.summary = undefined;
    if (this.isPaused && !this.held.value) this.step();
  }

  onMessage(text: string): void {
    this.messages.push(plain(shorten(text, LONGEST_MESSAGE)));
    if (this.messages.length > MOST_MESSAGES) this.messages.shift();
  }

  /** Takes a character, or the name of a key such as `up` or `shift-tab`. */
  onKey(key: string): void {
    const { navigation } = this;
    const id = this.isHelping ? "help" : navigation.focus;
    const actions: [keys: string[], act: () => unknown][] = [
      [["up", "k"], () => navigation.move(id, -1, "rows")],
      [["down", "j"], () => navigation.move(id, 1, "rows")],
      [["pageup"], () => navigation.move(id, -1, "pages")],
      [["pagedown"], () => navigation.move(id, 1, "pages")],
      [["home", "g"], () => navigation.move(id, -Infinity, "pages")],
      [["end", "G"], () => navigation.move(id, Infinity, "pages")],
      [["left", "h"], () => navigation.select(-1)],
      [["right", "l"], () => navigation.select(1)],
      [["tab"], () => navigation.moveFocus(1)],
      [["shift-tab"], () => navigation.moveFocus(-1)],
      [["z"], () => (navigation.isZoomed = !navigation.isZoomed)],
      [["?"], () => (this.isHelping = !this.isHelping)],
      [["escape"], () => ([this.isHelping, navigation.isZoomed] = [false, false])],
      [[" "], () => this.pause(!this.isPaused)],
      [["n"], () => this.step()],
    ];
    actions.find(([keys]) => keys.includes(key))?.[1]();
  }

  /** Advances the playback and the estimate of the time left. */
  tick(milliseconds: number): void {
    if (this.isPaused) return;
    this.job.progress.onWork(milliseconds);
    this.board.step?.(this.job.settings, this.navigation.selected, "playing");
  }

  frame({ width, height }: Size, hasKeyboard: boolean): Frame {
    const { board, job, navigation } = this;
    this.summary ??= job.summarySoFar();
    const { finding, grid } = board.view(job.settings, this.summary, navigation.selected);
    const answer = paragraph(`So far: ${finding}`, width, "strong", 2);
    // The panels would jump whenever the finding's length changed.
    if (answer.length < 2 && height >= TALL) answer.push([]);
    const header = [...this.heading({ width, height }), ...answer].slice(0, height);
    const footer = hasKeyboard && header.length < height ? [keyHints(this.hints(), width)] : [];
    const room = { width, height: height - header.length - footer.length };
    // The notes were printed before the dashboard opened, so a short screen can spare them.
    const notes = height >= 1.5 * TALL ? job.settings.notes : [];
    const log = notes.length + this.messages.length > 0 ? [logPanel(notes, this.messages)] : [];
    const panels = navigation.apply([[...grid[0], ...log], ...grid.slice(1)]);
    const help = helpPanel({ Keys: KEYS, "On the screen": [...board.glossary, COLOURS] });
    const hasRoom = room.width > BORDER.width && room.height > BORDER.height;
    const placed = hasRoom ? arrange(this.isHelping ? [[help]] : panels, room, navigation.required) : [];
    return {
      width,
      height,
      header: header.map((line) => clipLine(line, width)),
      panels: placed.map(({ panel, area }) => this.draw(panel, area, hasKeyboard)),
      footer: footer.map((line) => clipLine(line, width)),
    };
  }

  private heading({ width, height }: Size): Line[] {
    const { command, settings, progress } = this.job;
    const [name, ...facts] = this.board.title(settings).split(/(?= {2}| · )/);
    const title = (room: number, program: string): Line => {
      const start = [span(`${program}${command}`, "control"), span(`  ${name}`, "strong")];
      const whole = wholeParts([start, ...facts.map((fact) => [span(fact, "muted")])], room);
      return whole.length > 0 ? whole : start;
    };
    const bar = (room: number): Line => progress.line(room, this.isPaused, this.board.goal?.(settings));
    if (height >= TALL) return [title(width, "sama-arena "), bar(width)];
    const half = Math.floor(width / 2);
    return [[...padLine(title(half - 1, ""), half - 1), span(" "), ...bar(width - half)]];
  }

  private hints(): Term[] {
    const quit: Term = ["q", "quit"];
    if (this.isHelping) return [["↑↓", "scroll"], ["?", "close"], quit];
    const { isSelecting, isZoomed } = this.navigation;
    return [
      ["↑↓", isSelecting ? "select" : "scroll"],
      ["tab", "panel"],
      ["space", this.isPaused ? "resume" : "pause"],
      ...(this.board.step ? [["n", "next round"] satisfies Term] : []),
      ["z", isZoomed ? "back" : "zoom"],
      ["?", "help"],
      quit,
    ];
  }

  private draw(panel: Panel, area: Area, hasKeyboard: boolean): PanelFrame {
    const size = { width: area.width - BORDER.width, height: area.height - BORDER.height };
    const content = panel.draw(size);
    const head = (content.head ?? []).slice(0, size.height - 1);
    const shown = size.height - head.length;
    const first = this.navigation.scroll(panel.id, content, shown);
    const { length } = content.rows;
    const position = length > shown ? `${first + 1}–${first + shown} of ${grouped(length)}` : "";
    const hasFocus = hasKeyboard && (this.isHelping || panel.id === this.navigation.focus);
    const notes = [position, panel.legend].flatMap((note) => (note ? [[span(` ${note} `, "muted")]] : []));
    return {
      ...area,
      title: clipLine([span(` ${panel.title} `, hasFocus ? "control" : "strong")], size.width + 2),
      footer: clipLine(wholeParts(notes, size.width + 2), size.width + 2),
      hasFocus,
      lines: [...head, ...content.rows.slice(first, first + shown)].map((line) => clipLine(line, size.width)),
    };
  }

  private pause(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.held.next(isPaused);
  }

  /** Pauses, and shows one more round. If that has not been played yet, the work goes on until it has. */
  private step(): void {
    if (!this.board.step) return;
    this.isPaused = true;
    this.held.next(this.board.step(this.job.settings, this.navigation.selected, "next"));
  }
}
