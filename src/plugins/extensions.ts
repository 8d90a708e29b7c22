import { flagWords } from "../support/shell.js";
import type { AnyDefinition, Definition } from "./definition.js";
import type { PluginOptions } from "./load.js";

/** What a run may use beyond the built-ins. It comes only from the command line or the library. */
export interface Extensions<Defined = Definition> extends PluginOptions<Defined> {
  /** An ONNX file for `exs-net` to run, in place of the bundled models. */
  model?: string;
}

/** Stands for the file of the plug-ins that the library was given as objects. */
export const PLUGIN_FILE = "PLUGIN_FILE";

/** The words that give another command the same extensions. */
export function extensionFlags({
  plugins = [],
  externals = {},
  model,
  timeout,
}: Extensions<AnyDefinition>): string[] {
  return flagWords({
    plugin: [...new Set(plugins.map((plugin) => (typeof plugin === "string" ? plugin : PLUGIN_FILE)))],
    external: Object.entries(externals).map(([name, command]) => `${name}=${command}`),
    model,
    timeout,
  });
}

/** Definitions given as objects cannot leave this process. Files can be loaded anywhere. */
export function hasObjects({ plugins = [] }: Extensions<AnyDefinition>): boolean {
  return plugins.some((plugin) => typeof plugin !== "string");
}
