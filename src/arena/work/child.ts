import { type ChildProcess, fork } from "node:child_process";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Extensions } from "../container.js";
import { killGroup, LAST_WORDS, type LastWords } from "./last-words.js";
import type { Order, Reply } from "./worker.js";

/** By way of the package's root, so that it is the compiled file whether this one is compiled or not. */
const WORKER = fileURLToPath(new URL("../../../dist/arena/work/worker.js", import.meta.url));

/** How long a dead worker's pipes are read for, if something that it started still holds them open. */
const DRAIN_MS = 500;

export interface Death extends LastWords {
  /** Such as "was killed by SIGKILL". */
  ending: string;
}

/** One worker process, as its parent sees it. It takes one order at a time. */
export class Child {
  isAlive = true;
  private readonly process: ChildProcess;
  private readonly death: Promise<Death>;
  private settle?: (outcome: Reply | Death) => void;
  private words = "";

  constructor(extensions: Extensions) {
    const child = fork(WORKER, [String(process.pid), JSON.stringify(extensions)], {
      serialization: "advanced",
      execArgv: [],
      stdio: ["ignore", "pipe", "pipe", "ipc", "pipe"],
      // In a group of its own it can be ended with all that it started, and Ctrl-C reaches only the parent.
      detached: process.platform !== "win32",
    });
    this.process = child;
    // Standard output is for results, so whatever a plug-in prints goes to standard error.
    for (const output of [child.stdout, child.stderr])
      output?.on("data", (text) => process.stderr.write(text));
    (child.stdio?.[LAST_WORDS] as Readable | undefined)?.setEncoding("utf8").on("data", (text: string) => {
      const all = this.words + text;
      this.words = all.slice(all.lastIndexOf("\n", all.lastIndexOf("\n") - 1) + 1);
    });
    child.on("message", (reply: Reply) => {
      // A plug-in's libraries may send messages of their own.
      if (reply instanceof Object && ("result" in reply || "failure" in reply)) this.settle?.(reply);
    });
    child.on("exit", () => {
      this.kill();
      setTimeout(() => child.stdio.forEach((pipe) => void pipe?.destroy()), DRAIN_MS).unref();
    });
    this.death = new Promise((resolve) => {
      child.on("error", (error) => resolve({ ending: `could not be started (${error.message})` }));
      child.on("close", (status, signal) => {
        const ending = signal ? `was killed by ${signal}` : `exited with status ${status}`;
        resolve({ ending, ...this.lastWords() });
      });
    });
    void this.death.then((death) => {
      this.isAlive = false;
      this.settle?.(death);
    });
  }

  ask(order: Order): Promise<Reply | Death> {
    return new Promise((resolve) => {
      this.settle = resolve;
      // An order that cannot be delivered is answered by the death.
      if (this.process.connected) this.process.send(order, () => {});
    });
  }

  /** At once, however busy it is. */
  async end(): Promise<void> {
    this.kill();
    await this.death;
  }

  private kill(): void {
    if (this.isAlive && this.process.pid !== undefined) killGroup(this.process.pid);
    this.isAlive = false;
  }

  private lastWords(): LastWords {
    try {
      return JSON.parse(this.words.split("\n")[0]);
    } catch {
      return {};
    }
  }
}
