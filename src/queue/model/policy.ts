import { z } from "zod";
import { whole } from "../../support/schemas.js";

export const BACKFILLS = ["conservative", "easy", "none"] as const;

/** Times are in seconds. */
export const queuePolicySchema = z.object({
  /** `multifactor`, `basic` or a plug-in's name. */
  scheduler: z.string(),
  algorithm: z.enum(["fair-tree", "classic"]),
  /** 0 means that usage does not decay. */
  halfLife: whole,
  /** The time between ticks, at which usage is charged and priorities change. */
  period: z.int().min(1),
  fairShareWeight: whole,
  ageWeight: whole,
  sizeWeight: whole,
  favoursSmall: z.boolean(),
  maxAge: whole,
  /** It divides the exponent of the classic algorithm. */
  dampening: z.int().min(1),
  backfill: z.enum(BACKFILLS),
  /** How many of the waiting jobs backfill looks at. */
  depth: z.int().min(1),
  /** Whether a job is charged for the time between the last tick and its end. */
  chargesTails: z.boolean(),
  /** Whether every user below an account is given `Fairshare=parent`. */
  sharesAccounts: z.boolean(),
});
/** The settings of a cluster's queue. */
export interface QueuePolicy extends z.infer<typeof queuePolicySchema> {}
