import { printJson, printLines } from "../../ui/print.js";
import { defineCommand } from "../base/command.js";
import { PLUGINS, withWorker } from "../base/services.js";
import { EXTERNAL_FLAGS, extensionsOf, JSON_FLAG } from "../base/work-flags.js";

export default defineCommand({
  description: "try your mechanisms and strategies against the laws; exit 1 if one is broken",
  argument: ["[plugin...]", "TypeScript or JavaScript modules of them"],
  flags: { ...EXTERNAL_FLAGS, ...JSON_FLAG },
  async action(files, flags, host) {
    const { checkPlugins } = await import("../../plugins/check/check.js");
    const { checkLines } = await import("./lines.js");
    const container = await host.container(extensionsOf({ ...flags, plugin: files }));
    const summary = await withWorker(container, (runner) => checkPlugins(container.get(PLUGINS), runner));
    if (flags.json) printJson(summary);
    else printLines(checkLines(summary));
    return summary.passed ? undefined : "refuted";
  },
});
