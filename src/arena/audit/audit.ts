import type { Observable } from "rxjs";
import { tidy } from "../../market/rounding.js";
import { commandOn } from "../../scenario/shell.js";
import type { Extensions } from "../container.js";
import type { ScenarioInput } from "../setup.js";
import { execute, summaryOf } from "../work/execute.js";
import { extensionFlags, PLUGIN_FILE } from "../work/flags.js";
import type { JobEvent } from "../work/job.js";
import {
  type AuditOptions,
  type AuditSettings,
  type AuditSummary,
  auditJob,
  strongestWitness,
} from "./job.js";
import type { Witness } from "./witness.js";

export type AuditEvent = JobEvent<AuditSettings, AuditSummary>;

/** Searches for profitable lies while the other agents are truthful. Unsubscribing cancels the work. */
export function observeAudit(scenario: ScenarioInput, options: AuditOptions = {}): Observable<AuditEvent> {
  return execute(() => auditJob(scenario, options), options);
}

export function audit(scenario: ScenarioInput, options: AuditOptions = {}): Promise<AuditSummary> {
  return summaryOf(observeAudit(scenario, options));
}

export class ExploitFound extends Error {
  override name = "ExploitFound";

  constructor(
    readonly witness: Witness,
    maxGain: number,
    extensions: Extensions = {},
  ) {
    const flags = extensionFlags(extensions);
    const where = flags.includes(PLUGIN_FILE) ? `, where ${PLUGIN_FILE} exports your plug-ins` : "";
    super(
      `${witness.mechanism} can be gamed for ${tidy(witness.gain)}, which is more than ${maxGain}. ${witness.sentence}\n` +
        `Save this as witness.json, and run \`${commandOn("replay", "witness.json", flags)}\`${where}:\n${JSON.stringify(witness)}`,
    );
  }
}

/** For any test runner: rejects with the witness if some agent in some episode gains more than `maxGain`. */
export async function assertMaxGain(
  scenario: ScenarioInput,
  maxGain: number,
  options: AuditOptions = {},
): Promise<AuditSummary> {
  const summary = await audit(scenario, { ...options, maxGain: maxGain ?? Number.NaN });
  const witness = summary.claim?.refuted && strongestWitness(summary, false);
  if (witness) throw new ExploitFound(witness, maxGain, options);
  return summary;
}
