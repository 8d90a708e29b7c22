import { z } from "zod";
import { isRecord } from "../../support/json.js";
import { Fingerprint } from "../log/fingerprint.js";
import type { Entry } from "../task.js";

export const PROTOCOL = 1;

/** Every key and channel starts with this. */
export const PREFIX = "sama-arena";

/** What a run asks of its workers. */
export const Offer = z.strictObject({ protocol: z.literal(PROTOCOL), fingerprint: Fingerprint });

/** What a worker tells a run again and again: how many units it takes at once, or why it takes none. */
export const Answer = z.object({
  id: z.string(),
  host: z.string(),
  width: z.int().min(0).max(4096),
  refusal: z.string().optional(),
});
export type Answer = z.infer<typeof Answer>;

/** A queued unit, as exact JSON, with the digest of the offer that it was made under. */
export const Envelope = z.strictObject({
  protocol: z.literal(PROTOCOL),
  offer: z.string(),
  unit: z.string(),
});
export type Envelope = z.infer<typeof Envelope>;

export const Reply = z.union([
  z.object({
    entries: z.array(z.custom<Entry>((entry) => isRecord(entry) && typeof entry.type === "string")),
  }),
  z.object({ failure: z.string(), isInput: z.boolean(), host: z.string() }),
]);
export type Reply = z.infer<typeof Reply>;
