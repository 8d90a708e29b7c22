import { resolve } from "node:path";
import type { Strategy } from "../../agents/define.js";
import { InputError, messageOf } from "../../market/errors.js";
import type { OneShot, Sequential } from "../../mechanisms/define.js";

export type Definition = OneShot | Sequential | Strategy;

export interface PluginOptions {
  /** Paths of modules that export definitions, or the definitions themselves. */
  plugins?: (string | Definition)[];
  /** One-shot mechanisms in other languages: the command that starts each, by name. */
  externals?: Record<string, string>;
  /** Seconds that a plug-in may take over one answer. */
  timeout?: number;
}

export async function loadPlugins({ plugins = [] }: PluginOptions): Promise<Definition[]> {
  const loaded = await Promise.all(
    plugins.map((plugin) => (typeof plugin === "string" ? loadFile(plugin) : [plugin])),
  );
  return loaded.flat();
}

async function loadFile(file: string): Promise<Definition[]> {
  const { createJiti } = await import("jiti");
  const exported = await createJiti(import.meta.url)
    .import<Record<string, Definition | undefined>>(resolve(file))
    .catch((error: unknown) => {
      throw new InputError(`Plug-in ${file} cannot be loaded: ${messageOf(error)}`);
    });
  return Object.values(exported).filter((value): value is Definition => value?.kind !== undefined);
}
