import type { Outcome } from "../check/examine.js";
import type { Input } from "../check/inputs.js";
import { type Arena, createArena, type Extensions } from "../container.js";
import { loadPlugins, type Plugin } from "../plugins/load.js";
import { type Entry, perform, type Unit } from "./tasks.js";

/** A unit of a job, or one input of `check` for the plug-in at an index. */
export type Request = { unit: Unit } | { plugin: number; input: Input };

export type Response<Asked extends Request> = Asked extends { unit: Unit } ? Entry[] : Outcome;

/** Answers requests in this process. Plug-ins are loaded with the first. */
export function createServer(extensions: Extensions): (request: Request) => Promise<Response<Request>> {
  let arena: Promise<Arena> | undefined;
  let plugins: Promise<Plugin[]> | undefined;
  return async (request) => {
    if ("unit" in request) {
      arena ??= createArena(extensions);
      return perform(request.unit, await arena);
    }
    const { examine } = await import("../check/examine.js");
    plugins ??= loadPlugins(extensions);
    return examine((await plugins)[request.plugin], request.input);
  };
}
