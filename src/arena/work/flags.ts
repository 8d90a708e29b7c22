import { flagWords } from "../../scenario/shell.js";
import type { Extensions } from "../container.js";

/** Stands for the file of the plug-ins that the library was given as objects. */
export const PLUGIN_FILE = "PLUGIN_FILE";

/** The words that give another command the same extensions. */
export function extensionFlags({ plugins = [], externals = {}, model, timeout }: Extensions): string[] {
  return flagWords({
    plugin: [...new Set(plugins.map((plugin) => (typeof plugin === "string" ? plugin : PLUGIN_FILE)))],
    external: Object.entries(externals).map(([name, command]) => `${name}=${command}`),
    model,
    timeout,
  });
}
