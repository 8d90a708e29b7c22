import { InputError } from "../../support/errors.js";
import { defineCommand } from "../base/command.js";
import { collect, required, valued } from "../base/flag.js";
import { runOptions, SCENARIO, scenarioFlags } from "../shared/flags/scenario.js";
import { PARAMETERS } from "./vary.js";

export default defineCommand({
  description: "repeat a run over the values of one parameter",
  argument: SCENARIO,
  flags: {
    vary: required(
      valued("name=from:to:step", `one of ${PARAMETERS.join(", ")}, or a mechanism's setting`, collect),
    ),
    ...scenarioFlags("quick"),
  },
  tasks: async () => [(await import("./task.js")).sweepTask],
  reporter: async () => (await import("./reporter.js")).sweepReporter,
  async action([scenario], flags, host) {
    if (flags.vary.length > 1) throw new InputError("A sweep varies one parameter. Give --vary once.");
    const { sweepJob } = await import("./job.js");
    const options = { ...runOptions(flags), vary: flags.vary[0] };
    return host.perform(flags, { scenario, job: (registry) => sweepJob(registry, scenario, options) });
  },
});
