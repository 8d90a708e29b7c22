import { defineCommand } from "../base/command.js";
import { runOptions, SCENARIO, scenarioFlags } from "../shared/flags/scenario.js";

export default defineCommand({
  description: "rank attack strategies, and mechanisms under attack",
  argument: SCENARIO,
  flags: scenarioFlags("quick"),
  tasks: async () => [
    (await import("./task.js")).tournamentTask,
    (await import("./mixture-task.js")).mixtureTask,
  ],
  reporter: async () => (await import("./reporter.js")).tournamentReporter,
  async action([scenario], flags, host) {
    const { tournamentJob } = await import("./job.js");
    return host.perform(flags, {
      scenario,
      job: (registry) => tournamentJob(registry, scenario, runOptions(flags)),
    });
  },
});
