import type { Command } from "commander";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";

export function addTournament(program: Command): void {
  const command = program
    .command("tournament")
    .description("rank attack strategies, and mechanisms under attack");
  withScenarioFlags(command, "quick").action(async (scenario: string, flags: ScenarioFlags) => {
    const { tournamentJob } = await import("../experiments/tournament/job.js");
    const { tournamentBoard } = await import("../ui/dashboard/boards/tournament.js");
    const { tournamentTable } = await import("../ui/tables/tournament.js");
    const { present, servicesFor } = await import("./present.js");
    const options = runOptions(flags);
    const { registry, executor } = await servicesFor(options);
    await present(executor, await tournamentJob(registry, scenario, options), options, {
      board: tournamentBoard,
      table: tournamentTable,
      json: flags.json,
    });
  });
}
