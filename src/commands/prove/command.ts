import { defineCommand } from "../base/command.js";
import { nonNegativeNumber, positiveInteger, toggle, valued } from "../base/flag.js";
import { runOptions, SCENARIO, scenarioFlags, WITNESS_FLAG } from "../shared/flags/scenario.js";

export default defineCommand({
  description: "find the best lie and a ceiling on every lie",
  argument: SCENARIO,
  flags: {
    everyInstance: toggle("over all true demands in the scenario's range, for the worst ratio"),
    gap: valued(
      "share",
      "stop this near the best lie, as a share of truthful utility; 0 makes them meet (default: 0.005)",
      nonNegativeNumber,
    ),
    coalition: valued(
      "size",
      "up to this many agents lie together, for their summed utility",
      positiveInteger,
    ),
    maxGain: valued("gain", "exit 1 unless it is proved that no liar gains more", nonNegativeNumber),
    exact: toggle("confirm every ceiling in rational arithmetic, with no tolerance"),
    smt2: valued("folder", "write each confirmed claim there as an SMT-LIB 2 file; implies --exact"),
    ...WITNESS_FLAG,
    ...scenarioFlags("standard"),
  },
  tasks: async () => [(await import("./task.js")).proveTask],
  reporter: async () => (await import("./reporter.js")).proveReporter,
  async action([scenario], flags, host) {
    const { strongestWitness } = await import("../audit/job.js");
    const { proveJob } = await import("./job.js");
    const { everyInstance = false, gap, coalition, maxGain, exact, smt2 } = flags;
    const options = { ...runOptions(flags), everyInstance, gap, coalition, maxGain, exact, smt2 };
    return host.perform(flags, {
      scenario,
      job: (registry) => proveJob(registry, scenario, options),
      witness: (summary) => strongestWitness(summary, everyInstance),
      failsClaim: ({ claim }) => claim?.proved === false,
    });
  },
});
