import { z } from "zod";
import { EFFORTS } from "../../arena/effort.js";
import { queuePolicySchema } from "../../queue/model/policy.js";
import { measured, stat, whole } from "../../support/schemas.js";

const namedPolicy = z.object({ label: z.string(), policy: queuePolicySchema });
export type NamedPolicy = z.infer<typeof namedPolicy>;

const logSchema = z.object({
  name: z.string(),
  jobs: whole,
  capacity: whole,
  /** What sizes count, such as "CPU". */
  unit: z.string(),
  /** The work that falls within the span if no job waits, over what the machine could do in it. */
  load: z.number(),
  /** When the jobs come, in seconds from 1970, or from the log's start if it has no dates. */
  span: z.tuple([z.number(), z.number()]),
  hasDates: z.boolean(),
  /** The seconds that attacks take for an hour. */
  hour: whole,
});

export const queueSettingsSchema = z.object({
  log: logSchema,
  /** The digest of the jobs, the tree and the machine. */
  source: z.string(),
  seed: z.int(),
  effort: z.enum(EFFORTS),
  /** Each attack is played on this many shaken copies, and the truth on three times as many. */
  copies: z.int().min(1),
  /** Every user with a job. `share` is of all the work, and `loggedWait` the mean that the log records. */
  users: z.array(z.object({ name: z.string(), jobs: whole, share: z.number(), loggedWait: measured })),
  liars: z.array(z.string()),
  attacks: z.array(
    z.object({ name: z.string(), label: z.string(), description: z.string(), isIncentive: z.boolean() }),
  ),
  /** The first is the one that is configured. */
  policies: z.array(namedPolicy).min(1),
  /** The changes that `--recommend` tries, each with the lines that make it. */
  changes: z.array(namedPolicy.extend({ lines: z.array(z.string()) })).optional(),
  /** The mean number of jobs that the log shows waiting, in equal parts of its span. */
  loggedQueue: z.array(z.number()).optional(),
  /** The settings that could change who waits, and that the model leaves out. */
  ignored: z.array(z.string()),
  maxAdvantage: z.number().optional(),
  /** The words after `sama-arena queue` that give this result. */
  repeat: z.array(z.string()),
  notes: z.array(z.string()),
});
/** All that decides the result of `queue`. */
export interface QueueSettings extends z.infer<typeof queueSettingsSchema> {}

/** Each change is a share of the honest figure. It is null if that is 0, and the new figure is not. */
const effectSchema = z.object({
  name: z.string(),
  waitChange: measured,
  slowdownChange: measured,
  othersWaitChange: measured,
  /** Whether the change in the liar's wait is more than luck. */
  significant: z.boolean(),
  harmsOthers: z.boolean(),
  /** Whether it significantly cuts the liar's wait, and is not an incentive that harms nobody. */
  isExploit: z.boolean(),
  meanWait: stat,
});
export type AttackEffect = z.infer<typeof effectSchema>;

const userSchema = z.object({ name: z.string(), meanWait: stat });
const liarSchema = userSchema.extend({
  /** True if its placebo was significant. Nothing is then said of its attacks. */
  isNoisy: z.boolean(),
  attacks: z.array(effectSchema),
});
export type LiarResult = z.infer<typeof liarSchema>;

const exploitSchema = effectSchema.extend({ user: z.string(), honestWait: stat });
export type QueueExploit = z.infer<typeof exploitSchema>;

/** Waits are in seconds, and every `Stat` is over shaken copies. */
const serviceSchema = z.object({
  policy: z.string(),
  meanWait: stat,
  slowdown: stat,
  /** The mean wait of the tenth of users who wait longest. */
  worstServedWait: stat,
  /** The best exploit. In a result, its figures are from copies that had no part in choosing it. */
  exploit: exploitSchema.optional(),
});
export type ServiceLevel = z.infer<typeof serviceSchema>;

const resultSchema = serviceSchema.extend({
  verdict: z.enum(["exploitable", "no-exploit-found", "undecided"]).optional(),
  users: z.array(liarSchema),
  otherUsers: z.array(userSchema),
  /** The mean number of waiting jobs in equal parts of the log's span, with no shaking and nobody lying. */
  queue: z.array(z.number()),
});
/** What `queue` found under one policy. */
export interface QueueResult extends z.infer<typeof resultSchema> {}

export const SERVICE_MEASURES = ["meanWait", "slowdown", "worstServedWait", "exploit"] as const;
export type ServiceMeasure = (typeof SERVICE_MEASURES)[number];

/** The measures in which a change differs significantly from the configured policy. */
const differences = { better: z.array(z.enum(SERVICE_MEASURES)), worse: z.array(z.enum(SERVICE_MEASURES)) };

const recommendationSchema = z.object({
  /** The configured policy and then each change, on a few copies, against the exploits that were found. */
  trials: z.array(serviceSchema.extend({ ...differences, exploitsLeft: z.array(z.string()) })),
  /** The most promising change, audited in full on fresh copies. */
  finalist: resultSchema.extend(differences).optional(),
  /** What to paste. It is empty unless the finalist was better in some measure, and worse in none. */
  lines: z.array(z.string()),
});
export type Recommendation = z.infer<typeof recommendationSchema>;

export const queueSummarySchema = z.object({
  version: z.literal(1),
  log: logSchema,
  ignored: z.array(z.string()),
  results: z.array(resultSchema),
  /** The first result beside the waits that the log records. The correlation is over the `users` with `leastJobs` or more. */
  fit: z
    .object({
      loggedWait: z.number(),
      modelWait: measured,
      rankCorrelation: measured,
      users: whole,
      leastJobs: whole,
    })
    .optional(),
  recommendation: recommendationSchema.optional(),
  claim: z.object({ maxAdvantage: z.number(), refuted: z.boolean() }).optional(),
  /** False if the work was stopped. */
  isFinished: z.boolean(),
});
/** What `queue` gives, and `queue --json` prints. */
export interface QueueSummary extends z.infer<typeof queueSummarySchema> {}
