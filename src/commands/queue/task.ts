import { z } from "zod";
import { queueLengths, totalsByUser, type UserTotals } from "../../queue/measures.js";
import { queuePolicySchema } from "../../queue/model/policy.js";
import {
  ownersOf,
  type PackedSite,
  packedSiteSchema,
  type Site,
  unpackSite,
} from "../../queue/model/site.js";
import { play, shaken } from "../../queue/play.js";
import { digestOf } from "../../runner/log/fingerprint.js";
import { defineTask } from "../../runner/task.js";
import { sum } from "../../support/arrays.js";
import { unknownName } from "../../support/errors.js";
import { stream } from "../../support/random.js";
import { whole } from "../../support/schemas.js";

/** Each stage has shaken copies of its own, so that whatever one stage chooses, another scores. */
const STAGES = ["audit", "confirm", "trial"] as const;
export type Stage = (typeof STAGES)[number];

/** The digest of a site, which stands for it in a log. */
export function sourceOf(site: PackedSite): string {
  return digestOf(JSON.stringify({ ...site, jobs: undefined }), site.jobs);
}

const siteUnit = z.object({
  source: z.string(),
  label: z.string(),
  policy: queuePolicySchema,
  derived: z.object({ site: packedSiteSchema }),
});

const playUnit = siteUnit.extend({
  task: z.literal("queue-play"),
  seed: z.int(),
  stage: z.enum(STAGES),
  copies: z.array(whole),
  /** Without it, everybody is honest. */
  liar: z.object({ user: z.string(), attack: z.string() }).optional(),
});
export type PlayUnit = z.infer<typeof playUnit>;

/** It plays the log as it is. With a span it gives the length of the queue over that, and otherwise every job's wait. */
const scheduleUnit = siteUnit.extend({
  task: z.literal("queue-schedule"),
  span: z.tuple([z.number(), z.number()]).optional(),
});
export type ScheduleUnit = z.infer<typeof scheduleUnit>;

interface CopyEntry {
  policy: string;
  stage: Stage;
  copy: number;
}

/** One shaken copy, played honestly. The lists follow the settings' `users`. */
export interface HonestEntry extends CopyEntry, UserTotals {
  type: "honest";
}

/** One shaken copy with a liar. The figures are sums over the true jobs. */
export interface AttackEntry extends CopyEntry {
  type: "attack";
  user: string;
  attack: string;
  wait: number;
  slowdown: number;
  othersWait: number;
}

export type QueueEntry = HonestEntry | AttackEntry | { type: "queue"; policy: string; lengths: number[] };

export interface WaitsEntry {
  type: "waits";
  waits: number[];
}

let latest: { source: string; site: Site; users: string[]; owners: Int32Array } | undefined;

/** A worker gets the same site with every unit, so it keeps the last. */
function unpacked(source: string, packed: PackedSite): NonNullable<typeof latest> {
  if (latest?.source !== source) {
    const site = unpackSite(packed);
    latest = { source, site, ...ownersOf(site) };
  }
  return latest;
}

export const playTask = defineTask(playUnit, async (unit, registry) => {
  const { label, policy, seed, stage } = unit;
  const { site, users, owners } = unpacked(unit.source, unit.derived.site);
  const liar = unit.liar && { user: unit.liar.user, attack: registry.attack(unit.liar.attack) };
  if (liar && !users.includes(liar.user)) throw unknownName("user", liar.user, users);
  return unit.copies.map((copy): QueueEntry => {
    const eligible = shaken(site, stream(seed, "shake", stage, liar ? "attack" : "honest", copy));
    const played = play(site, policy, registry.scheduler(policy.scheduler), eligible, liar);
    const { waits, slowdowns } = totalsByUser(site.jobs, owners, users.length, played);
    if (!unit.liar) return { type: "honest", policy: label, stage, copy, waits, slowdowns };
    const own = users.indexOf(unit.liar.user);
    const figures = { wait: waits[own], slowdown: slowdowns[own], othersWait: sum(waits) - waits[own] };
    return { type: "attack", policy: label, stage, copy, ...unit.liar, ...figures };
  });
});

export const scheduleTask = defineTask(
  scheduleUnit,
  async (unit, registry): Promise<(QueueEntry | WaitsEntry)[]> => {
    const { site } = unpacked(unit.source, unit.derived.site);
    const { eligible } = site.jobs;
    const waits = play(site, unit.policy, registry.scheduler(unit.policy.scheduler), eligible);
    return [
      unit.span
        ? { type: "queue", policy: unit.label, lengths: queueLengths(eligible, waits, unit.span) }
        : { type: "waits", waits: Array.from(waits) },
    ];
  },
);
