import type { Command } from "commander";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("play a scenario's strategies; measure welfare and exploitability");
  withScenarioFlags(command, "quick").action(async (scenario: string, flags: ScenarioFlags) => {
    const { runJob } = await import("../arena/run/job.js");
    const { ArenaBoard } = await import("../ui/dashboard/arena-board.js");
    const { runTable } = await import("../ui/run-table.js");
    const { present } = await import("./present.js");
    const options = runOptions(flags);
    await present(await runJob(scenario, options), options, {
      board: new ArenaBoard(),
      table: runTable,
      json: flags.json,
    });
  });
}
