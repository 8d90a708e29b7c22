import { z } from "zod";
import { witnessSchema } from "../../properties/witness.js";
import type { Range } from "../../support/arrays.js";
import { mapValues } from "../../support/arrays.js";
import { measured, real, stat, whole } from "../../support/schemas.js";
import { NON_NEGATIVE, SHARE, SIGNED } from "../../support/statistics.js";
import type { RunSummary } from "../run/summary.js";
import { agentResultSchema, gainsSchema, runResultSchema, runSummarySchema } from "../run/summary.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { settingsSchema } from "../shared/settings.js";
import type { HuntEntry } from "./hunt.js";
import type { WitnessEntry } from "./witness-task.js";
export const auditSettingsSchema = settingsSchema.safeExtend({
  hunt: z.boolean(),
  maxGain: measured,
  coalition: whole.optional(),
});
/** All that decides an audit's result. */
export interface AuditSettings extends z.infer<typeof auditSettingsSchema> {}

/** A piece of an audit's work, as an event or in a log. */
export type AuditEntry = EpisodeEntry | FindingEntry | HuntEntry | WitnessEntry;

/** The measures of an audit's full findings. Each is averaged over the agents searched, and then over episodes. */
export const FINDING_MEASURES = {
  /** The share of agents with a lie that pays. */
  paysOff: { of: ({ gain }) => Number(gain > 0), range: SHARE },
  /** The best gain from false valuations alone. */
  valuationsAlone: { of: ({ valuationsAlone = 0 }) => valuationsAlone, range: NON_NEGATIVE },
  /** The best gain from false demands alone. */
  demandsAlone: { of: ({ demandsAlone = 0 }) => demandsAlone, range: NON_NEGATIVE },
  /** The utility that the other agents lose to the best lie. */
  costToOthers: { of: ({ costToOthers = 0 }) => costToOthers, range: SIGNED },
} satisfies Record<string, { of(finding: FindingEntry): number; range: Range }>;

/** An infinite ratio is null. */
const extremesSchema = z.object({ gain: real, ratio: measured });

const auditResultSchema = runResultSchema.extend({
  ...gainsSchema.shape,
  /** A search can find a lie, and can never show that there is none. */
  verdict: z.enum(["exploitable", "no-exploit-found"]),
  /** The largest full gain and the largest ratio, hunts included. A coalition's are of its members' sum. */
  worst: extremesSchema,
  /** No one agent can do better in these episodes, since it would then have all that it needs or that there is. */
  ceiling: extremesSchema.optional(),
  /** The agents that were left short in some episode, and not searched in it. */
  leftOut: z.array(z.string()).default([]),
  coalitions: z
    .object({
      size: whole,
      searched: whole,
      /** False if some that might gain were left out. */
      isAll: z.boolean(),
      /** The largest summed gain found, and the largest by which no member loses. */
      gain: real,
      gainWithoutLoser: real,
    })
    .optional(),
  trials: whole,
  ...mapValues(FINDING_MEASURES, () => stat),
  agents: z.array(agentResultSchema.extend(gainsSchema.shape)).min(1),
  witness: witnessSchema.nullable(),
});
/** One mechanism's audit: its verdict, its worst lie and the witness, beside the figures of a run. */
export interface AuditResult extends z.infer<typeof auditResultSchema> {}

/** What `audit` gives, and `audit --json` prints. */
export interface AuditSummary extends RunSummary<AuditResult> {
  /** Present if a claim was made, unless a failure leaves it open. */
  claim?: { maxGain: number; refuted: boolean };
}

export const auditSummarySchema = runSummarySchema.extend({
  // JSON has no infinity, which the first release took as a bound.
  claim: z
    .object({ maxGain: measured.transform((bound) => bound ?? Infinity), refuted: z.boolean() })
    .optional(),
  results: z.array(auditResultSchema).min(1),
});
