import { defineCommand } from "../base/command.js";
import { runOptions, SCENARIO, scenarioFlags } from "../shared/flags/scenario.js";

export default defineCommand({
  description: "play a scenario's strategies; measure welfare and exploitability",
  argument: SCENARIO,
  flags: scenarioFlags("quick"),
  tasks: async () => [(await import("./task.js")).runTask],
  reporter: async () => (await import("./reporter.js")).runReporter,
  async action([scenario], flags, host) {
    const { runJob } = await import("./job.js");
    return host.perform(flags, {
      scenario,
      job: (registry) => runJob(registry, scenario, runOptions(flags)),
    });
  },
});
