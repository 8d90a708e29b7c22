import { EFFORTS } from "../../arena/effort.js";
import { defineCommand } from "../base/command.js";
import { collect, integer, oneOf, positiveInteger, required, valued } from "../base/flag.js";
import { WORK_FLAGS, workOptions } from "../base/work-flags.js";

export default defineCommand({
  description: "measure the paper's tables, figures and claims; takes minutes",
  flags: {
    html: required(valued("file", "the page of charts to write"), "reproduction.html"),
    witnesses: valued("folder", "write the witness of each refuted claim there"),
    mechanism: valued("name", "in place of the paper's six and our three (repeatable)", collect),
    episodes: valued("count", "for each table; all other counts follow (default: 2000)", positiveInteger),
    seed: valued("number", "the seed of all that is random", integer),
    effort: oneOf("level", "how many lies to try (default: quick)", EFFORTS),
    ...WORK_FLAGS,
  },
  async tasks() {
    const { liesTask, paperWitnessTask } = await import("./lies.js");
    return [(await import("./welfare.js")).welfareTask, liesTask, paperWitnessTask];
  },
  reporter: async () => (await import("./reporter.js")).reproduceReporter,
  async action(_, flags, host) {
    const { prepareFolder, saveEvidence } = await import("./evidence-files.js");
    const { reproduceJob } = await import("./job.js");
    const { mechanism: mechanisms, episodes, seed, effort, witnesses: folder } = flags;
    return host.perform(flags, {
      async job(registry) {
        const job = await reproduceJob(registry, {
          ...workOptions(flags),
          mechanisms,
          episodes,
          seed,
          effort,
        });
        if (folder !== undefined) prepareFolder(folder);
        return job;
      },
      save: folder === undefined ? undefined : ({ claims }) => saveEvidence(folder, claims, flags),
    });
  },
});
