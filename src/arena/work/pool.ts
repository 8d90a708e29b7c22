import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { times } from "../../market/arrays.js";
import { InputError, RunError } from "../../market/errors.js";
import type { Extensions } from "../container.js";
import { failureAt } from "../plugins/fault.js";
import { Child, type Death } from "./child.js";
import type { Runner } from "./job.js";
import { createServer, type Request, type Response } from "./serve.js";

/** How often a request is tried, if its worker dies without saying why. */
const ATTEMPTS = 3;

/** Somewhere to answer requests, in the order they were made. */
interface Pool {
  readonly width: number;
  ask<Asked extends Request>(request: Asked): Promise<Response<Asked>>;
  /** Ends the workers at once. Requests in hand are rejected. */
  close(): Promise<void>;
}

export async function localRunner(extensions: Extensions, jobs?: number): Promise<Runner> {
  const { width, ask, close } = openPool(extensions, jobs);
  return { width, perform: (unit) => ask({ unit }), close };
}

/** Child processes, since onnxruntime crashes in threads, and only a process can always be stopped. */
export function openPool(
  { plugins = [], externals, timeout, model }: Extensions,
  jobs: number = availableParallelism(),
): Pool {
  const extensions = { plugins, externals, timeout, model };
  // Definitions given as objects cannot leave this process.
  const desks = plugins.every((plugin) => typeof plugin === "string")
    ? times(jobs, () => workerDesk(extensions))
    : [inlineDesk(extensions)];
  // Last in, first out, so that a little work starts few processes.
  const free = [...desks];
  const waiting: ((desk: Desk) => void)[] = [];
  let isClosed = false;
  return {
    width: desks.length,
    async ask<Asked extends Request>(request: Asked) {
      const desk = free.pop() ?? (await new Promise<Desk>((resolve) => waiting.push(resolve)));
      try {
        return (await desk.answer(request, () => isClosed)) as Response<Asked>;
      } finally {
        const next = waiting.shift();
        if (next) next(desk);
        else free.push(desk);
      }
    },
    async close() {
      isClosed = true;
      await Promise.all(desks.map((desk) => desk.close?.()));
    },
  };
}

/** A place for one request at a time. */
interface Desk {
  answer(request: Request, isClosed: () => boolean): Promise<unknown>;
  close?(): Promise<void> | undefined;
}

function abandoned(): RunError {
  return new RunError("The work was abandoned.");
}

function inlineDesk(extensions: Extensions): Desk {
  const serve = createServer(extensions);
  return {
    async answer(request, isClosed) {
      await setImmediate();
      if (isClosed()) throw abandoned();
      return serve(request);
    },
  };
}

/** Its worker is started when first needed, and replaced when it dies. */
function workerDesk(extensions: Extensions): Desk {
  let child: Child | undefined;
  return {
    async answer(request, isClosed) {
      for (let attempt = 1; !isClosed(); attempt++) {
        if (!child?.isAlive) child = new Child(extensions);
        const outcome = await child.ask({ request, traced: attempt === ATTEMPTS });
        if ("result" in outcome) return outcome.result;
        if ("isInput" in outcome) {
          // A plug-in that has failed may have left anything behind.
          await child.end();
          throw outcome.isInput ? new InputError(outcome.failure) : new RunError(outcome.failure);
        }
        if (outcome.failure) throw new RunError(outcome.failure);
        if (attempt === ATTEMPTS && !isClosed()) throw new RunError(obituary(outcome, request));
      }
      throw abandoned();
    },
    close: () => child?.end(),
  };
}

function obituary({ ending, place }: Death, request: Request): string {
  const tries = `on the last of ${ATTEMPTS} tries`;
  if (place) return failureAt(place, `its process ${ending}, ${tries}`);
  const work =
    "unit" in request && "mechanism" in request.unit ? ` at work on ${request.unit.mechanism}` : "";
  return `A worker process${work} ${ending}, ${tries}. If memory is short, lower --jobs.`;
}
