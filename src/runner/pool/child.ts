import { type ChildProcess, fork } from "node:child_process";
import type { Readable } from "node:stream";
import { relayLines } from "../../support/messages.js";
import { packageFile } from "../../support/package.js";
import type { Entry } from "../task.js";
import { CRASH_REPORTS, type CrashReport, killGroup } from "./crash-report.js";
import type { OrderEnding, WorkerMessage, WorkOrder } from "./serve.js";

const WORKER = packageFile("dist/worker.js");
/** How long a dead worker's pipes are read for, if something that it started still holds them open. */
const DRAIN_MS = 500;

export interface Crash extends CrashReport {
  /** Such as "was killed by SIGKILL". */
  ending: string;
}

/** One worker process, as its parent sees it. It takes one order at a time. */
export class Child {
  isAlive = true;
  private readonly process: ChildProcess;
  private readonly crash: Promise<Crash>;
  private settle?: (outcome: OrderEnding | Crash) => void;
  private deliver?: (entries: Entry[]) => void;
  private reports = "";

  constructor(setup: object) {
    const child = fork(WORKER, [String(process.pid), JSON.stringify(setup)], {
      serialization: "advanced",
      execArgv: [],
      stdio: ["ignore", "pipe", "pipe", "ipc", "pipe"],
      // In a group of its own it can be ended with all that it started, and Ctrl-C reaches only the parent.
      detached: process.platform !== "win32",
    });
    this.process = child;
    // Standard output is for results, so whatever a plug-in prints is a message.
    for (const output of [child.stdout, child.stderr]) if (output) relayLines(output);
    (child.stdio?.[CRASH_REPORTS] as Readable | undefined)?.setEncoding("utf8").on("data", (text: string) => {
      const all = this.reports + text;
      this.reports = all.slice(all.lastIndexOf("\n", all.lastIndexOf("\n") - 1) + 1);
    });
    child.on("message", (message: WorkerMessage) => {
      // A plug-in's libraries may send messages of their own.
      if (!(message instanceof Object)) return;
      if ("entries" in message && Array.isArray(message.entries)) this.deliver?.(message.entries);
      if ("done" in message || "failure" in message) this.settle?.(message);
    });
    child.on("exit", () => {
      this.kill();
      setTimeout(() => child.stdio.forEach((pipe) => void pipe?.destroy()), DRAIN_MS).unref();
    });
    this.crash = new Promise((resolve) => {
      child.on("error", (error) => resolve({ ending: `could not be started (${error.message})` }));
      child.on("close", (status, signal) => {
        const ending = signal ? `was killed by ${signal}` : `exited with status ${status}`;
        resolve({ ending, ...this.crashReport() });
      });
    });
    void this.crash.then((crash) => {
      this.isAlive = false;
      this.settle?.(crash);
    });
  }

  ask(order: WorkOrder, deliver: (entries: Entry[]) => void): Promise<OrderEnding | Crash> {
    this.deliver = deliver;
    return new Promise((resolve) => {
      this.settle = resolve;
      // An order that cannot be delivered is answered by the crash.
      if (this.process.connected) this.process.send(order, () => {});
    });
  }

  /** Ends the process at once, however busy it is. */
  async end(): Promise<void> {
    this.kill();
    await this.crash;
  }

  private kill(): void {
    if (this.isAlive && this.process.pid !== undefined) killGroup(this.process.pid);
    this.isAlive = false;
  }

  private crashReport(): CrashReport {
    try {
      return JSON.parse(this.reports.split("\n")[0]);
    } catch {
      return {};
    }
  }
}
