import type { Command } from "commander";
import type { AuditSettings, AuditSummary } from "../commands/audit/job.js";
import { runOptions, type ScenarioFlags, withScenarioFlags } from "./scenario-flags.js";
import { nonNegativeNumber, positiveInteger } from "./values.js";

interface AuditFlags extends ScenarioFlags {
  hunt?: boolean;
  maxGain?: number;
  coalition?: number;
  witness?: string;
}

export function addAudit(program: Command): void {
  const command = program
    .command("audit")
    .description("search for profitable lies; give a verdict and witnesses")
    .option("--hunt", "also search over instances, for the largest ratio")
    .option(
      "--coalition <size>",
      "also search groups of up to this many agents that lie together",
      positiveInteger,
    )
    .option("--max-gain <gain>", "exit 1 if any agent in any episode gains more", nonNegativeNumber)
    .option("--witness <file>", "write the strongest witness");
  withScenarioFlags(command, "standard").action(audit);
}

async function audit(scenario: string, flags: AuditFlags): Promise<void> {
  const { auditJob, strongestWitness } = await import("../commands/audit/job.js");
  const { AuditBoard } = await import("../ui/dashboard/boards/audit.js");
  const { auditTable } = await import("../ui/tables/audit.js");
  const { auditCsv } = await import("../ui/tables/result-csv.js");
  const { perform } = await import("./perform.js");
  const { hunt = false, maxGain, coalition } = flags;
  await perform<AuditSettings, AuditSummary>(flags, {
    scenario,
    job: (registry) => auditJob(registry, scenario, { ...runOptions(flags), hunt, maxGain, coalition }),
    board: new AuditBoard(),
    table: auditTable,
    csv: auditCsv,
    witness: (summary) => strongestWitness(summary, hunt),
    failsClaim: ({ claim }) => claim?.refuted === true,
  });
}
