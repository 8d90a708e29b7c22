import type { Command } from "commander";
import { PARAMETERS } from "../commands/sweep/vary.js";
import { InputError } from "../support/errors.js";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";
import { collect } from "./values.js";

interface SweepFlags extends ScenarioFlags {
  vary: string[];
}

export function addSweep(program: Command): void {
  const command = program
    .command("sweep")
    .description("repeat a run over the values of one parameter")
    .requiredOption(
      "--vary <name=from:to:step>",
      `one of ${PARAMETERS.join(", ")}, or a mechanism's setting`,
      collect,
    );
  withScenarioFlags(command, "quick").action(sweep);
}

async function sweep(scenario: string, flags: SweepFlags): Promise<void> {
  if (flags.vary.length > 1) throw new InputError("A sweep varies one parameter. Give --vary once.");
  const { sweepJob } = await import("../commands/sweep/job.js");
  const { sweepBoard } = await import("../ui/dashboard/boards/sweep.js");
  const { sweepCsv } = await import("../ui/tables/result-csv.js");
  const { sweepTable } = await import("../ui/tables/sweep.js");
  const { perform } = await import("./perform.js");
  await perform(flags, {
    scenario,
    job: (registry) => sweepJob(registry, scenario, { ...runOptions(flags), vary: flags.vary[0] }),
    board: sweepBoard,
    table: sweepTable,
    csv: sweepCsv,
  });
}
