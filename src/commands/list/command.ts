import { printJson, printLines } from "../../ui/print.js";
import { defineCommand } from "../base/command.js";
import { EXTENSION_FLAGS, extensionsOf, JSON_FLAG } from "../base/work-flags.js";

export default defineCommand({
  description: "show the mechanisms, strategies, bundled scenarios, schedulers and attacks",
  flags: { ...JSON_FLAG, ...EXTENSION_FLAGS },
  async action(_, flags, host) {
    const { Registry } = await import("../../arena/registry.js");
    const { catalogueLines, readCatalogue } = await import("./catalogue.js");
    const container = await host.container(extensionsOf(flags));
    const catalogue = await readCatalogue(container.get(Registry));
    if (flags.json) printJson(catalogue);
    else printLines(catalogueLines(catalogue));
  },
});
