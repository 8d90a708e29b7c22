import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Jiti, ModuleCache } from "jiti";
import { fileFault, InputError, messageOf } from "../support/errors.js";
import {
  type AnyDefinition,
  DEFINERS,
  type Definition,
  isDefinition,
  validateDefinition,
} from "./definition.js";
import { defineExternal } from "./external.js";
import { type CallLimits, lineOf, Supervisor } from "./supervisor.js";

/** The user's own mechanisms and strategies. */
export interface PluginOptions<Defined = Definition> {
  /** Paths of modules that export definitions, or the definitions themselves. */
  plugins?: (string | Defined)[];
  /** Mechanisms in other languages: the command that starts each, by name. See `defineExternal`. */
  externals?: Record<string, string>;
  /** Seconds that a plug-in may take over one answer. */
  timeout?: number;
}

/** A user's definition, not yet guarded. */
export interface Plugin {
  definition: AnyDefinition;
  limits: CallLimits;
}

const DEFAULT_TIMEOUT = 10;

/** Loading has this many seconds beyond the time-out, since it includes compiling. */
const SECONDS_TO_COMPILE = 10;

export async function loadPlugins(options: PluginOptions<AnyDefinition>): Promise<Plugin[]> {
  const { plugins = [], externals = {}, timeout: seconds = DEFAULT_TIMEOUT } = options;
  if (!(Number.isFinite(seconds) && seconds > 0))
    throw new InputError("timeout must be a number of seconds above 0.");
  const limits = { seconds, interrupts: options.timeout !== undefined };
  const loaded: Plugin[] = [];
  // A module that plug-ins share is evaluated once. Node's own cache is not used, since a later run would miss an edit.
  const cache: ModuleCache = {};
  for (const plugin of plugins) {
    if (typeof plugin !== "string")
      loaded.push({ definition: validateDefinition(plugin, "plugins"), limits });
    else if (!loaded.some(({ limits }) => limits.file === resolve(plugin))) {
      for (const definition of await loadFile(plugin, seconds, cache))
        loaded.push({ definition, limits: { ...limits, file: resolve(plugin) } });
    }
  }
  for (const [name, command] of Object.entries(externals)) {
    const definition = validateDefinition(defineExternal(name, command), "External");
    loaded.push({ definition, limits: { seconds, interrupts: false } });
  }
  return loaded;
}

async function loadFile(file: string, seconds: number, cache: ModuleCache): Promise<AnyDefinition[]> {
  const { createJiti } = await import("jiti");
  const virtualModules = { "sama-arena": await import(new URL("../index.js", import.meta.url).href) };
  // jiti's file cache would leave the compiled source in the temporary folder, for other users to read.
  const jiti = createJiti(resolve(file), { virtualModules, moduleCache: false, fsCache: false });
  const supervisor = new Supervisor(file, -1, { seconds: seconds + SECONDS_TO_COMPILE, interrupts: false });
  const exported = await supervisor
    .callAsync(-1, () => evaluate(file, jiti, cache))
    .catch((error: unknown) => {
      throw new InputError(`Plug-in ${file} cannot be loaded: ${messageOf(error)}.`, { cause: error });
    });
  const definitions = new Set(definitionsIn(exported, 3));
  if (definitions.size === 0) {
    throw new InputError(
      `Plug-in ${file} exports no mechanism or strategy. ` + `Export what ${DEFINERS} returns.`,
    );
  }
  return [...definitions].map((definition) => validateDefinition(definition, `Plug-in ${file}`));
}

async function evaluate(file: string, jiti: Jiti, cache: ModuleCache): Promise<unknown> {
  const filename = resolve(file);
  if (/\.(py|r|jl)$/i.test(file))
    throw new InputError(
      'it is not TypeScript or JavaScript. For another language, use --external NAME="COMMAND"',
    );
  if (/\.(csv|tsv|txt|log|swf|gz|xlsx|parquet|ya?ml)$/i.test(file))
    throw new InputError(
      "it is data, and a plug-in is a module of TypeScript or JavaScript. To see how a log or a scenario is read, give it to run or queue with --effort none",
    );
  const source = await readFile(filename, "utf8").catch((error: unknown) => {
    throw new InputError(`${fileFault(error)}. Give the path of a module`);
  });
  try {
    // jiti has to transpile every module, because Node's own loader would not resolve "sama-arena".
    const module =
      cache[filename]?.exports ??
      (await jiti.evalModule(source, { filename, cache, async: true, forceTranspile: true }));
    // jiti returns a proxy that also has the fields of the default export, so it would pass for a definition itself.
    return { ...(module as object) };
  } catch (cause) {
    const reason = messageOf(cause).split("\nRequire stack")[0].replace(/\s+/g, " ").replace(/\.$/, "");
    throw new InputError(reason + (reason.includes(filename) ? "" : lineOf(cause, filename)), { cause });
  }
}

/** Named and default exports count, and so do lists and objects of definitions. */
function definitionsIn(value: unknown, depth: number): AnyDefinition[] {
  if (isDefinition(value)) return [value];
  if (depth === 0 || typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  return Object.values(value).flatMap((member) => definitionsIn(member, depth - 1));
}
