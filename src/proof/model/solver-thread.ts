import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf, RunError } from "../../support/errors.js";
import { packageFile } from "../../support/package.js";

/** What a solver's thread posts. A WebAssembly heap never shrinks, so a thread may ask to be ended with its answer. */
export type Message<Answer, Progress> = { progress: Progress } | { answer: Answer; isSpent?: boolean };

/** A solver that is loaded when it is first needed, in a thread of its own. */
export class SolverThread<Request, Answer, Progress = never> {
  /** It waits for the next request, without keeping the process alive. */
  private idle?: Worker;

  /** `script` is a path within the package. */
  constructor(private readonly script: string) {}

  /** The signal ends the thread. */
  async ask(
    request: Request,
    signal?: AbortSignal,
    onProgress?: (progress: Progress) => void,
  ): Promise<Answer> {
    const thread = this.idle ?? new Worker(packageFile(this.script), { execArgv: [] });
    this.idle = undefined;
    try {
      thread.ref();
      thread.postMessage(request);
      const messages = on(thread, "message", { signal }) as AsyncIterable<[Message<Answer, Progress>]>;
      for await (const [message] of messages) {
        if ("progress" in message) onProgress?.(message.progress);
        else {
          if (!message.isSpent) this.idle ??= thread;
          return message.answer;
        }
      }
      throw new Error("it gave no answer");
    } catch (cause) {
      throw new RunError(`The solver failed, so nothing is proved: ${messageOf(cause)}.`, { cause });
    } finally {
      if (this.idle === thread) thread.unref();
      else await thread.terminate();
    }
  }
}
