import { clamp, type Range } from "../../support/arrays.js";
import { divertMessages } from "../../support/messages.js";
import { isInForeground } from "./foreground.js";
import type { DashboardState } from "./state.js";
import { Terminal } from "./terminal.js";

/** The least and the most time between frames. Even the least leaves time to read a round. */
const TICK_MS: Range = [500, 2000];
/** The wait is this many times what a frame took, so that a large screen or a busy machine does not slow the search. */
const REST_PER_FRAME = 20;
/** Work that ends sooner than this is not worth loading ink for. */
const DELAY_MS = 100;

type State = Pick<DashboardState<{ notes: string[] }, unknown>, "frame" | "tick" | "onKey" | "onMessage">;

/** Shows the dashboard whenever the job is in the foreground, until it is closed. */
export class Screen {
  private readonly terminal = new Terminal((key) => this.onKey(key));
  private readonly restoreMessages: () => void;
  private timer: NodeJS.Timeout;
  private pendingDraw?: NodeJS.Immediate;
  private render?: typeof import("./render.js").render;
  private isClosed = false;

  constructor(
    private readonly state: State,
    private readonly onQuit: () => void,
  ) {
    this.restoreMessages = divertMessages((line) => {
      state.onMessage(line);
      this.terminal.print(line);
    });
    this.timer = setTimeout(() => void this.open(), DELAY_MS);
    // It goes first, so that a last error is written to the ordinary screen.
    process.prependListener("exit", this.close);
    process.on("SIGCONT", this.redraw);
    process.stderr.on("resize", this.redraw);
  }

  /** Gives the terminal back as it was. */
  readonly close = (): void => {
    this.isClosed = true;
    clearTimeout(this.timer);
    process.off("exit", this.close).off("SIGCONT", this.redraw);
    process.stderr.off("resize", this.redraw);
    this.release();
    this.restoreMessages();
  };

  private async open(): Promise<void> {
    // As they load, React picks its slow build, and ink's colours go off under CI, though this is a real terminal.
    const { render } = await withEnvironment(
      { NODE_ENV: "production", CI: undefined },
      () => import("./render.js"),
    );
    if (this.isClosed) return;
    this.render = render;
    this.tick(0);
  }

  private tick(sinceLast: number): void {
    const start = performance.now();
    this.state.tick(sinceLast);
    this.draw();
    const wait = clamp(REST_PER_FRAME * (performance.now() - start), TICK_MS);
    // A longer gap means that the job was suspended, which is no part of its pace.
    this.timer = setTimeout(() => this.tick(Math.min(performance.now() - start, 2 * TICK_MS[1])), wait);
  }

  private draw(): void {
    const { terminal, render } = this;
    if (this.isClosed || !render) return;
    if (!terminal.isTaken) {
      if (!isInForeground()) return;
      process.on("SIGTSTP", this.onStopSignal);
      terminal.take();
    }
    terminal.show(render(this.state.frame(terminal.size, terminal.hasKeyboard), terminal.colourBits));
  }

  private readonly redraw = (): void => {
    this.terminal.invalidate();
    this.draw();
  };

  private onKey(key: string): void {
    if (key === "q" || key === "ctrl-c") this.onQuit();
    // The terminal would have signalled the whole job, such as npm and this process together.
    else if (key === "ctrl-z") this.suspend(0);
    else {
      if (key === "ctrl-l") this.terminal.invalidate();
      this.state.onKey(key);
      // Keys that arrive together are drawn once.
      clearImmediate(this.pendingDraw);
      this.pendingDraw = setImmediate(() => this.draw());
    }
  }

  private readonly onStopSignal = (): void => this.suspend(process.pid);

  private suspend(target: number): void {
    if (process.platform === "win32") return;
    this.release();
    process.kill(target, "SIGTSTP");
  }

  private release(): void {
    this.terminal.release();
    process.off("SIGTSTP", this.onStopSignal);
  }
}

type Variables = Record<string, string | undefined>;

async function withEnvironment<T>(variables: Variables, act: () => Promise<T>): Promise<T> {
  const before = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  setEnvironment(variables);
  try {
    return await act();
  } finally {
    setEnvironment(before);
  }
}

function setEnvironment(variables: Variables): void {
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
}
