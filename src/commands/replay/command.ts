import { printJson, printLines } from "../../ui/print.js";
import { defineCommand } from "../base/command.js";
import { valued } from "../base/flag.js";
import { withWorker } from "../base/services.js";
import { EXTENSION_FLAGS, extensionsOf, JSON_FLAG } from "../base/work-flags.js";

export default defineCommand({
  description: "play a witness again, truth beside lie; exit 1 if the gain is gone",
  argument: ["<witness>", "a file from audit --witness"],
  flags: { mechanism: valued("name", "try the lie on another mechanism"), ...JSON_FLAG, ...EXTENSION_FLAGS },
  tasks: async () => [(await import("./task.js")).replayTask],
  async action([file], flags, host) {
    const { readWitness } = await import("../../properties/witness.js");
    const { textOf } = await import("../../ui/text/text.js");
    const { replayOn } = await import("./task.js");
    const { replayDocument } = await import("./document.js");
    const witness = await host.read(() => readWitness(file));
    const { mechanism = witness.mechanism } = flags;
    const container = await host.container(extensionsOf(flags));
    const result = await withWorker(container, (runner) => replayOn(runner, { ...witness, mechanism }));
    if (flags.json) printJson(result);
    else printLines(textOf(replayDocument(witness, result)));
    return result.holds ? undefined : "refuted";
  },
});
