import type { Command } from "commander";
import type { ProveSettings, ProveSummary } from "../commands/prove/job.js";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";
import { nonNegativeNumber, positiveInteger } from "./values.js";

interface ProveFlags extends ScenarioFlags {
  everyInstance?: boolean;
  gap?: number;
  coalition?: number;
  maxGain?: number;
  witness?: string;
  exact?: boolean;
  smt2?: string;
}

export function addProve(program: Command): void {
  const command = program
    .command("prove")
    .description("find the best lie and a ceiling on every lie")
    .option("--every-instance", "over all true demands in the scenario's range, for the worst ratio")
    .option(
      "--gap <share>",
      "stop this near the best lie, as a share of truthful utility; 0 makes them meet (default: 0.005)",
      nonNegativeNumber,
    )
    .option(
      "--coalition <size>",
      "up to this many agents lie together, for their summed utility",
      positiveInteger,
    )
    .option("--max-gain <gain>", "exit 1 unless it is proved that no liar gains more", nonNegativeNumber)
    .option("--exact", "confirm every ceiling in rational arithmetic, with no tolerance")
    .option("--smt2 <folder>", "write each confirmed claim there as an SMT-LIB 2 file; implies --exact")
    .option("--witness <file>", "write the strongest witness");
  withScenarioFlags(command, "standard").action(prove);
}

async function prove(scenario: string, flags: ProveFlags): Promise<void> {
  const { strongestWitness } = await import("../commands/audit/job.js");
  const { proveJob } = await import("../commands/prove/job.js");
  const { ProveBoard } = await import("../ui/dashboard/boards/prove.js");
  const { proveTable } = await import("../ui/tables/prove.js");
  const { proveCsv } = await import("../ui/tables/result-csv.js");
  const { perform } = await import("./perform.js");
  const { everyInstance = false, gap, coalition, maxGain, exact, smt2 } = flags;
  const options = { ...runOptions(flags), everyInstance, gap, coalition, maxGain, exact, smt2 };
  await perform<ProveSettings, ProveSummary>(flags, {
    scenario,
    job: (registry) => proveJob(registry, scenario, options),
    board: new ProveBoard(),
    table: proveTable,
    csv: proveCsv,
    witness: (summary) => strongestWitness(summary, everyInstance),
    failsClaim: ({ claim }) => claim?.proved === false,
  });
}
