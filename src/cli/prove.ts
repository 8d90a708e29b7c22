import type { Command } from "commander";
import type { ProveSettings, ProveSummary } from "../experiments/prove/job.js";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";
import { nonNegativeNumber, positiveInteger } from "./values.js";

interface ProveFlags extends ScenarioFlags {
  everyInstance?: boolean;
  gap?: number;
  coalition?: number;
  maxGain?: number;
  witness?: string;
}

export function addProve(program: Command): void {
  const command = program
    .command("prove")
    .description("find the best lie and a ceiling on every lie, by integer programming")
    .option("--every-instance", "over all true demands in the scenario's range, for the worst ratio")
    .option(
      "--gap <share>",
      "stop this near the best lie, as a share of truthful utility; 0 is exact (default: 0.005)",
      nonNegativeNumber,
    )
    .option("--coalition <size>", "this many agents lie together, for their summed utility", positiveInteger)
    .option("--max-gain <gain>", "exit 1 unless it is proved that no liar gains more", nonNegativeNumber)
    .option("--witness <file>", "write the strongest witness");
  withScenarioFlags(command, "standard").action(prove);
}

async function prove(scenario: string, flags: ProveFlags): Promise<void> {
  const { strongestWitness } = await import("../experiments/audit/job.js");
  const { proveJob } = await import("../experiments/prove/job.js");
  const { ProveBoard } = await import("../ui/dashboard/boards/prove.js");
  const { proveTable } = await import("../ui/tables/prove.js");
  const { proveCsv } = await import("../ui/tables/result-csv.js");
  const { perform } = await import("./perform.js");
  const { everyInstance = false, gap, coalition, maxGain } = flags;
  const options = { ...runOptions(flags), everyInstance, gap, coalition, maxGain };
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
