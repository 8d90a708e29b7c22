import { defineCommand } from "../base/command.js";
import { nonNegativeNumber, positiveInteger, toggle, valued } from "../base/flag.js";
import { runOptions, SCENARIO, scenarioFlags, WITNESS_FLAG } from "../shared/flags/scenario.js";

export default defineCommand({
  description: "search for profitable lies; give a verdict and witnesses",
  argument: SCENARIO,
  flags: {
    hunt: toggle("also search over instances, for the largest ratio"),
    coalition: valued(
      "size",
      "also search groups of up to this many agents that lie together",
      positiveInteger,
    ),
    maxGain: valued("gain", "exit 1 if any agent in any episode gains more", nonNegativeNumber),
    ...WITNESS_FLAG,
    ...scenarioFlags("standard"),
  },
  tasks: async () => [
    (await import("./task.js")).auditTask,
    (await import("./hunt.js")).huntTask,
    (await import("./witness-task.js")).witnessTask,
  ],
  reporter: async () => (await import("./reporter.js")).auditReporter,
  async action([scenario], flags, host) {
    const { auditJob, strongestWitness } = await import("./job.js");
    const { hunt = false, maxGain, coalition } = flags;
    return host.perform(flags, {
      scenario,
      job: (registry) => auditJob(registry, scenario, { ...runOptions(flags), hunt, maxGain, coalition }),
      witness: (summary) => strongestWitness(summary, hunt),
      failsClaim: ({ claim }) => claim?.refuted === true,
    });
  },
});
