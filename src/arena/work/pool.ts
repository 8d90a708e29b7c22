import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Tinypool } from "tinypool";
import { InputError, messageOf, RunError } from "../../market/errors.js";
import { createArena, type Extensions } from "../container.js";
import type { Runner } from "./job.js";
import { perform } from "./tasks.js";
import type { Reply, Request } from "./worker.js";

/** By way of the package's root, so that it is the compiled file whether this one is compiled or not. */
const WORKER = new URL("../../../dist/arena/work/worker.js", import.meta.url).href;

/** Child processes, since onnxruntime crashes in threads. Definitions given as objects cannot leave this process. */
export async function localRunner(
  { plugins = [], model }: Extensions,
  jobs: number = availableParallelism(),
): Promise<Runner> {
  const extensions = { plugins, model };
  return plugins.every((plugin) => typeof plugin === "string")
    ? poolRunner(extensions, jobs)
    : inlineRunner(extensions);
}

function poolRunner(extensions: Extensions, width: number): Runner {
  const pool = new Tinypool({
    filename: WORKER,
    runtime: "child_process",
    serialization: "advanced",
    minThreads: width,
    maxThreads: width,
    execArgv: [],
  });
  return {
    width,
    async perform(unit) {
      const reply: Reply = await pool.run({ unit, extensions } satisfies Request).catch((cause: unknown) => {
        throw new RunError(`A worker process died: ${messageOf(cause)}.`, { cause });
      });
      if ("entries" in reply) return reply.entries;
      throw reply.isInput ? new InputError(reply.failure) : new RunError(reply.failure);
    },
    close: () => pool.destroy(),
  };
}

async function inlineRunner(extensions: Extensions): Promise<Runner> {
  const arena = await createArena(extensions);
  let queue: Promise<unknown> = Promise.resolve();
  let closed = false;
  return {
    width: 1,
    perform(unit) {
      const result = queue.then(() => setImmediate()).then(() => (closed ? [] : perform(unit, arena)));
      queue = result;
      return result;
    },
    async close() {
      closed = true;
    },
  };
}
