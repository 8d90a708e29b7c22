import { z } from "zod";
import { isRecord } from "../../support/json.js";
import { Fingerprint } from "../log/fingerprint.js";
import type { Entry } from "../task.js";

export const PROTOCOL = 1;

/** Every key and channel starts with this. */
export const PREFIX = "sama-arena";

/** A run publishes its offer. Only a worker with the same protocol and fingerprint may serve it. */
export const Offer = z.strictObject({ protocol: z.literal(PROTOCOL), fingerprint: Fingerprint });

/** A worker tells each run, several times a second, how many units it takes at once, or why it takes none. */
export const Heartbeat = z.object({
  id: z.string(),
  host: z.string(),
  width: z.int().min(0).max(4096),
  refusal: z.string().optional(),
});
export type Heartbeat = z.infer<typeof Heartbeat>;

/** A queued unit, as exact JSON, with the digest of the offer that it was made under. */
export const Envelope = z.strictObject({
  protocol: z.literal(PROTOCOL),
  offer: z.string(),
  unit: z.string(),
});
export type Envelope = z.infer<typeof Envelope>;

export const UnitReply = z.union([
  z.object({
    entries: z.array(z.custom<Entry>((entry) => isRecord(entry) && typeof entry.type === "string")),
  }),
  z.object({ failure: z.string(), isInput: z.boolean(), host: z.string() }),
]);
export type UnitReply = z.infer<typeof UnitReply>;
