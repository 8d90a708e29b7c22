import { z } from "zod";
import { EFFORTS, type Effort } from "../../arena/effort.js";
import type { AnyDefinition } from "../../plugins/definition.js";
import type { Extensions } from "../../plugins/extensions.js";
import type { SiteOptions } from "../../queue/input/load.js";
import { BACKFILLS, type QueuePolicy } from "../../queue/model/policy.js";
import type { WorkOptions } from "../../runner/executor.js";
import { choice } from "../../support/schemas.js";
import { flagWords } from "../../support/shell.js";
import { validate, within } from "../../support/validate.js";
import { traceSchema } from "../../traces/table/options.js";

/** The options of `queue`. Each is the flag of the same name. */
export interface QueueOptions extends SiteOptions, WorkOptions, Extensions<AnyDefinition> {
  /** Slurm's settings, over those of the configuration, such as `{ PriorityDecayHalfLife: "14-0" }`. */
  set?: Record<string, string | number>;
  backfill?: QueuePolicy["backfill"];
  /** One more result for each value of a setting. */
  compare?: Record<string, (string | number)[]>;
  recommend?: boolean;
  /** The liars. By default, the heaviest users. */
  users?: string[];
  attacks?: string[];
  /** The claim that no exploit cuts its user's mean wait by more than this share. */
  maxAdvantage?: number;
  effort?: Effort;
  seed?: number;
}

const text = z.string({ error: "must be text" }).optional();
const names = z
  .array(z.string({ error: "must be a name, as text" }), { error: "must be a list of names" })
  .optional();
const value = z.union([z.string(), z.number()], { error: "must be text or a number" });

const optionsSchema = z.object({
  capacity: value.optional(),
  resource: text,
  shares: text,
  config: text,
  account: text,
  limit: text,
  wideJobs: choice(["refuse", "narrow"]),
  trace: traceSchema.partial().optional(),
  set: z.record(z.string(), value, { error: "must be settings by name" }).optional(),
  backfill: choice(BACKFILLS),
  compare: z.record(z.string(), z.array(value, { error: "must be a list of values" })).optional(),
  recommend: z.boolean({ error: "must be true or false" }).optional(),
  users: names,
  attacks: names,
  maxAdvantage: z
    .number({ error: "must be a number" })
    .min(0, { error: "must be 0 or more" })
    .lt(1, { error: "must be a share below 1, such as 0.1 for 10%" })
    .optional(),
  effort: choice(EFFORTS),
  seed: z.int({ error: "must be a whole number" }).optional(),
});

/** The options that decide the result, once checked. */
export type AuditChoices = z.output<typeof optionsSchema>;

export function checkOptions(options: QueueOptions): AuditChoices {
  return validate(optionsSchema, options, within("the options"));
}

/** The flags that would give the same result. */
export function flagsOf({
  trace = {},
  set = {},
  compare = {},
  users,
  attacks,
  ...plain
}: AuditChoices): string[] {
  const pairs = (settings: object): string[] =>
    Object.entries(settings).map(([key, given]) => `${key}=${given}`);
  const { file: _, units: __, ...reading } = trace;
  return flagWords({
    ...plain,
    ...reading,
    set: pairs(set),
    compare: pairs(compare),
    user: users,
    attack: attacks,
  });
}
