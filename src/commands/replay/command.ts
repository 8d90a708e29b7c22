import { defineCommand } from "../base/command.js";
import { valued } from "../base/flag.js";
import { EXTENSION_FLAGS, JSON_FLAG } from "../base/work-flags.js";

export default defineCommand({
  description: "play a witness again, truth beside lie; exit 1 if the gain is gone",
  argument: ["<witness>", "a file that --witness wrote"],
  flags: { mechanism: valued("name", "try the lie on another mechanism"), ...JSON_FLAG, ...EXTENSION_FLAGS },
  tasks: async () => [(await import("./task.js")).replayTask],
  async action([file], flags, host) {
    const { replayWitnessFile } = await import("./action.js");
    return replayWitnessFile(file, flags, host);
  },
});
