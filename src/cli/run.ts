import type { Command } from "commander";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("play a scenario's strategies; measure welfare and exploitability");
  withScenarioFlags(command, "quick").action(run);
}

async function run(scenario: string, flags: ScenarioFlags): Promise<void> {
  const { runJob } = await import("../commands/run/job.js");
  const { RunBoard } = await import("../ui/dashboard/boards/run.js");
  const { runCsv } = await import("../ui/tables/result-csv.js");
  const { runTable } = await import("../ui/tables/run.js");
  const { perform } = await import("./perform.js");
  await perform(flags, {
    scenario,
    job: (registry) => runJob(registry, scenario, runOptions(flags)),
    board: new RunBoard(),
    table: runTable,
    csv: runCsv,
  });
}
