import type { Command } from "commander";
import { PARAMETERS } from "../experiments/sweep/vary.js";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";
import { collect } from "./values.js";

interface SweepFlags extends ScenarioFlags {
  vary: string[];
  csv?: string;
}

export function addSweep(program: Command): void {
  const command = program
    .command("sweep")
    .description("repeat a run over the values of one parameter")
    .requiredOption(
      "--vary <name=from:to:step>",
      `one of ${PARAMETERS.join(", ")}, or a mechanism's setting`,
      collect,
    )
    .option("--csv <file>", "write the results for a spreadsheet");
  withScenarioFlags(command, "quick").action(sweep);
}

async function sweep(scenario: string, flags: SweepFlags): Promise<void> {
  const { sweepJob } = await import("../experiments/sweep/job.js");
  const { writeWhole } = await import("../support/files.js");
  const { InputError } = await import("../support/errors.js");
  const { sweepBoard } = await import("../ui/dashboard/boards/sweep.js");
  const { sweepCsv } = await import("../ui/tables/sweep-csv.js");
  const { sweepTable } = await import("../ui/tables/sweep.js");
  const { checkResultFile } = await import("./outputs.js");
  const { present, servicesFor } = await import("./present.js");
  const { vary, csv, json } = flags;
  if (vary.length > 1) throw new InputError("A sweep varies one parameter. Give --vary once.");
  const options = runOptions(flags);
  const { registry, executor } = await servicesFor(options);
  const job = await sweepJob(registry, scenario, { ...options, vary: vary[0] });
  if (csv !== undefined) await checkResultFile(csv, [scenario], flags);
  const summary = await present(executor, job, options, { board: sweepBoard, table: sweepTable, json });
  if (csv !== undefined) writeWhole(csv, sweepCsv(summary));
}
