import type { Command } from "commander";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";

export function addTournament(program: Command): void {
  const command = program
    .command("tournament")
    .description("rank attack strategies, and mechanisms under attack");
  withScenarioFlags(command, "quick").action(tournament);
}

async function tournament(scenario: string, flags: ScenarioFlags): Promise<void> {
  const { tournamentJob } = await import("../commands/tournament/job.js");
  const { tournamentBoard } = await import("../ui/dashboard/boards/tournament.js");
  const { tournamentCsv } = await import("../ui/tables/result-csv.js");
  const { tournamentTable } = await import("../ui/tables/tournament.js");
  const { perform } = await import("./perform.js");
  await perform(flags, {
    scenario,
    job: (registry) => tournamentJob(registry, scenario, runOptions(flags)),
    board: tournamentBoard,
    table: tournamentTable,
    csv: tournamentCsv,
  });
}
