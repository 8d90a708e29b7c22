import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import type { Matrix } from "../support/arrays.js";
import { shorten } from "../support/text.js";
import { Fault } from "./fault.js";

/** A reply may have 100 characters for each number that is expected, and this many more. */
const SPARE_CHARACTERS = 100_000;

/**
 * Runs the command in a process group of its own, beside a shell that waits on descriptor 3. Only this process holds
 * the other end of that pipe, so however this process ends, the shell wakes and kills the group.
 */
function spawnInGroup(command: string): ChildProcess {
  if (process.platform === "win32")
    return spawn(command, { shell: true, stdio: ["pipe", "pipe", "inherit"] });
  const script = `(read _ <&3; kill -s KILL 0) <&- >&- 2>&- & exec /bin/sh -c "$1" 3<&-`;
  return spawn("/bin/sh", ["-c", script, "sh", command], {
    stdio: ["pipe", "pipe", "inherit", "pipe"],
    detached: true,
  });
}

/** An idle program is stopped after this long, since the library has no moment at which it is done with one. */
const IDLE_MS = 30_000;

interface ProgramReply {
  id?: unknown;
  allocations: Matrix[];
  memories?: number[][];
  error?: unknown;
}

/** Another program, which reads a line of JSON and answers with one. */
export class ExternalProgram {
  /** Whether the program has been stopped, and has no fault left to report. */
  isStopped = false;
  private readonly child: ChildProcess;
  private readonly idleness = setTimeout(() => this.waiting || this.stopIdle(), IDLE_MS).unref();
  private waiting?: { resolve(reply: ProgramReply): void; reject(fault: Fault): void; room: number };
  private received = "";
  private asked = 0;
  /** A fault between two questions is kept for the next. */
  private fault?: Fault;

  constructor(
    private readonly name: string,
    private readonly command: string,
  ) {
    this.child = spawnInGroup(command);
    const { child } = this;
    child.on("error", (error) => this.fail(`could not be started: ${error.message}`));
    child.on("exit", () => child.stdio[3]?.destroy());
    child.on("close", (status, signal) => this.fail(this.ending(status, signal)));
    // A broken pipe means that the program has ended, which is reported above.
    for (const pipe of child.stdio) (pipe as Socket | null)?.on("error", () => {}).unref();
    child.stdout?.setEncoding("utf8").on("data", (text: string) => this.receive(text));
    child.unref();
  }

  /** The reply is expected to hold about this many `numbers`. */
  ask(version: number, request: object, numbers: number): Promise<ProgramReply> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject, room: 100 * numbers + SPARE_CHARACTERS };
      if (this.fault) this.report(this.fault);
      else this.child.stdin?.write(`${JSON.stringify({ version, id: ++this.asked, ...request })}\n`);
    });
  }

  fail(reason: string): void {
    this.fault ??= new Fault("answers", `${this.name} ${reason}`);
    this.stop();
    if (this.waiting) this.report(this.fault);
  }

  private report(fault: Fault): void {
    this.isStopped = true;
    this.waiting?.reject(fault);
  }

  private stopIdle(): void {
    this.isStopped = true;
    this.stop();
  }

  private stop(): void {
    clearTimeout(this.idleness);
    for (const pipe of this.child.stdio) pipe?.destroy();
    this.child.kill("SIGKILL");
  }

  private receive(text: string): void {
    this.received += text;
    if (text.includes("\n")) {
      const lines = this.received.split("\n");
      this.received = lines.pop() ?? "";
      for (const line of lines) if (line.trim() !== "") this.take(line);
    }
    if (this.received.length > (this.waiting?.room ?? SPARE_CHARACTERS))
      this.fail("wrote far more than an answer needs, with no line end");
  }

  private take(line: string): void {
    const reply = parseReply(line);
    if (reply?.error !== undefined) this.fail(`reported an error: ${String(reply.error).replace(/\.$/, "")}`);
    else if (!this.waiting || !reply?.allocations || reply.id !== this.asked) {
      this.fail(
        `wrote ${JSON.stringify(shorten(line))}, where the arena needs {"id": ${this.asked}, "allocations": […]} ` +
          "on one line. Print anything else to standard error",
      );
    } else {
      this.waiting.resolve(reply);
      this.waiting = undefined;
      this.idleness.refresh();
    }
  }

  private ending(status: number | null, signal: string | null): string {
    const how = signal ? `was killed by ${signal}` : `exited with status ${status}`;
    return `${how} before it answered. Its command is: ${this.command}`;
  }
}

/** Python writes NaN and Infinity, which JSON lacks. They are read all the same, to be refused with their place. */
function parseReply(line: string): ProgramReply | undefined {
  try {
    if (!/NaN|Infinity/.test(line)) return JSON.parse(line);
    const quoted = line.replace(/(?<=[[,]\s*)(?:-?Infinity|NaN)(?=\s*[\],])/g, '"$&"');
    return JSON.parse(quoted, (_, value) =>
      ["NaN", "Infinity", "-Infinity"].includes(value) ? Number(value) : value,
    );
  } catch {
    return undefined;
  }
}
