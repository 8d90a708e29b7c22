/** Slurm's settings, by their own names, and the policy that they give. */

import { InputError } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { QueuePolicy } from "../model/policy.js";
import { DAY } from "../model/seconds.js";

export interface SlurmSetting {
  key: string;
  value: string;
  /** Where it was given, for messages. */
  place: string;
}

/** What Slurm 22.05 does with an empty configuration. */
export const SLURM_DEFAULTS: QueuePolicy = {
  scheduler: "basic",
  algorithm: "fair-tree",
  halfLife: 7 * DAY,
  period: 300,
  fairShareWeight: 0,
  ageWeight: 0,
  sizeWeight: 0,
  favoursSmall: false,
  maxAge: 7 * DAY,
  dampening: 1,
  backfill: "conservative",
  depth: 500,
  chargesTails: false,
  sharesAccounts: false,
};

/** For a log that comes with no configuration. The weights are our choice. */
export const ASSUMED_POLICY: QueuePolicy = {
  ...SLURM_DEFAULTS,
  scheduler: "multifactor",
  fairShareWeight: 10_000,
  ageWeight: 1000,
  chargesTails: true,
};

/** Each reads a value, or throws the form that it should have. */
const READERS: Record<string, (value: string) => Partial<QueuePolicy>> = {
  PriorityType: (value) => ({
    scheduler: value
      .replace(/^priority\//i, "")
      .replace(/^(basic|multifactor)$/i, (name) => name.toLowerCase()),
  }),
  PriorityFlags: (value) => ({
    algorithm: itemsOf(value).includes("no_fair_tree") ? "classic" : "fair-tree",
  }),
  PriorityDecayHalfLife: (value) => ({ halfLife: secondsOf(value, 0) }),
  PriorityCalcPeriod: (value) => ({ period: secondsOf(value, 60) }),
  PriorityMaxAge: (value) => ({ maxAge: secondsOf(value, 0) }),
  PriorityWeightFairshare: (value) => ({ fairShareWeight: countOf(value, 0) }),
  PriorityWeightAge: (value) => ({ ageWeight: countOf(value, 0) }),
  PriorityWeightJobSize: (value) => ({ sizeWeight: countOf(value, 0) }),
  PriorityFavorSmall: (value) => ({
    favoursSmall:
      /^(yes|true|up|1)$/i.test(value) || (!/^(no|false|down|0)$/i.test(value) && expected("YES or NO")),
  }),
  FairShareDampeningFactor: (value) => ({ dampening: countOf(value, 1) }),
  SchedulerType: (value) => ({
    backfill: /^(sched\/)?backfill$/i.test(value)
      ? "conservative"
      : /^(sched\/)?builtin$/i.test(value)
        ? "none"
        : expected("sched/backfill or sched/builtin"),
  }),
  SchedulerParameters: (value) => ({
    depth: countOf(/bf_max_job_test=([^,]*)/i.exec(value)?.[1] ?? String(SLURM_DEFAULTS.depth), 1),
  }),
  AccountingStorageEnforce: (value) => ({
    chargesTails: itemsOf(value).some((item) => ["limits", "safe", "all"].includes(item)),
  }),
};

export const MODELLED_KEYS = Object.keys(READERS);

/** Keys match in any case. */
export function modelledKey(key: string): string | undefined {
  return MODELLED_KEYS.find((name) => name.toLowerCase() === key.toLowerCase());
}

/** A later setting takes the place of an earlier one. */
export function policyOf(base: QueuePolicy, settings: SlurmSetting[]): QueuePolicy {
  const policy = { ...base };
  for (const { key, value, place } of lastOfEach(settings)) {
    const name = modelledKey(key);
    try {
      if (name) Object.assign(policy, READERS[name](value));
    } catch (error) {
      throw new InputError(
        `${place}: ${name} cannot be ${quoted(value)}. Write ${(error as Error).message}.`,
      );
    }
  }
  return policy;
}

export function lastOfEach(settings: SlurmSetting[]): SlurmSetting[] {
  return [...new Map(settings.map((setting) => [setting.key.toLowerCase(), setting])).values()];
}

/** Whether Slurm has a setting of this kind that could change who waits. */
function bearsOnWaits(key: string): boolean {
  return /^(Priority|Preempt|FairShare|JobSubmitPlugins$|Licenses$|OverTimeLimit$|TopologyPlugin$|TRESBillingWeights$)/i.test(
    key,
  );
}

const UNUSED = /^(|0|no|off|none|\(null\)|\w+\/(none|default|flat)|[0:]+|0 min)$/i;

/** The settings in force that could change who waits, and that the model leaves out. */
export function ignoredSettings(settings: SlurmSetting[]): string[] {
  return lastOfEach(settings).flatMap(({ key, value }) => {
    const name = modelledKey(key);
    if (!name && /^SelectType/i.test(key))
      return /linear|memory|socket/i.test(value) ? `${key}=${value}` : [];
    if (!name) return bearsOnWaits(key) && !UNUSED.test(value) ? `${key}=${value}` : [];
    const known = { PriorityFlags: /^no_fair_tree$/i, SchedulerParameters: /^bf_max_job_test=/i }[name];
    const others = value.split(",").filter((item) => known && !known.test(item.trim()) && !UNUSED.test(item));
    return others.length > 0 ? `${name}=${others.join(",")}` : [];
  });
}

function itemsOf(value: string): string[] {
  return value.toLowerCase().split(/\s*,\s*/);
}

function expected(form: string): never {
  throw new InputError(form);
}

function countOf(value: string, least: number): number {
  const count = /^\d+$/.test(value) ? Number(value) : -1;
  return count >= least && count < 2 ** 32 ? count : expected(`a whole number, ${least} or more`);
}

/** A bare number is minutes. As Slurm does, this rounds up to a whole minute. */
function secondsOf(value: string, least: number): number {
  const [, days, clock] = /^(?:(\d+)-)?(\d+(?::\d+){0,2})$/.exec(value) ?? [];
  const parts = clock?.split(":").map(Number) ?? [Number.NaN];
  const [hours, minutes = 0, seconds = 0] = days === undefined && parts.length < 3 ? [0, ...parts] : parts;
  const total = 60 * Math.ceil(1440 * Number(days ?? 0) + 60 * hours + minutes + seconds / 60);
  const form = `minutes, HH:MM:SS or DAYS-HOURS, such as 7-0${least > 0 ? ", and at least a minute" : ""}`;
  return total >= least && total < 2 ** 32 ? total : expected(form);
}

/** A length of time as Slurm writes it. */
export function slurmTime(seconds: number): string {
  const days = Math.floor(seconds / DAY);
  const clock = new Date(1000 * (seconds % DAY)).toISOString().slice(11, 19);
  return days === 0 ? clock : `${days}-${clock === "00:00:00" ? "0" : clock}`;
}
