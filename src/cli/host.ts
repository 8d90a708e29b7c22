import type { Host } from "../commands/base/command.js";
import { loadReporter } from "../commands/table.js";
import { onInterrupt, readKillably } from "./exit.js";

/** It imports the heavy parts only when a command asks for them. */
export const host: Host = {
  container: async (extensions) => (await import("../container.js")).createContainer(extensions),
  reporter: loadReporter,
  read: readKillably,
  onInterrupt,
  perform: async (flags, work) => (await import("./perform.js")).perform(flags, work),
};
