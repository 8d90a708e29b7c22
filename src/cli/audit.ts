import type { Command } from "commander";
import type { AuditSettings, AuditSummary } from "../experiments/audit/job.js";
import { EXIT, setStatus } from "./exit.js";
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
    .option("--coalition <size>", "also search groups of this many agents that lie together", positiveInteger)
    .option("--max-gain <gain>", "exit 1 if any agent in any episode gains more", nonNegativeNumber)
    .option("--witness <file>", "write the strongest witness");
  withScenarioFlags(command, "standard").action(audit);
}

async function audit(scenario: string, flags: AuditFlags): Promise<void> {
  const { auditJob, strongestWitness } = await import("../experiments/audit/job.js");
  const { auditTable } = await import("../ui/tables/audit.js");
  const { AuditBoard } = await import("../ui/dashboard/boards/audit.js");
  const { checkResultFile, saveWitness } = await import("./outputs.js");
  const { present, servicesFor } = await import("./present.js");
  const { hunt = false, maxGain, coalition, witness: file, json } = flags;
  const options = { ...runOptions(flags), hunt, maxGain, coalition };
  const { registry, executor } = await servicesFor(options);
  const job = await auditJob(registry, scenario, options);
  if (file !== undefined) await checkResultFile(file, [scenario], flags);
  const summary = await present<AuditSettings, AuditSummary>(executor, job, options, {
    board: new AuditBoard(),
    table: auditTable,
    json,
  });
  if (summary.claim?.refuted) setStatus(EXIT.refuted);
  if (file !== undefined) saveWitness(file, strongestWitness(summary, hunt), options);
}
