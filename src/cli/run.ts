import type { Command } from "commander";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("play a scenario's strategies; measure welfare and exploitability");
  withScenarioFlags(command, "quick").action(async (scenario: string, flags: ScenarioFlags) => {
    const { runJob } = await import("../experiments/run/job.js");
    const { RunBoard } = await import("../ui/dashboard/boards/run.js");
    const { runTable } = await import("../ui/tables/run.js");
    const { present, servicesFor } = await import("./present.js");
    const options = runOptions(flags);
    const { registry, executor } = await servicesFor(options);
    await present(executor, await runJob(registry, scenario, options), options, {
      board: new RunBoard(),
      table: runTable,
      json: flags.json,
    });
  });
}
