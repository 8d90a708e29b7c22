import { z } from "zod";
import type { Registry } from "../../arena/registry.js";
import type { Witness } from "../../arena/witness/witness.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { InputError } from "../../support/errors.js";
import { measured } from "../../support/schemas.js";
import type { EpisodeEntry, FindingEntry } from "../entries.js";
import type { RunSummary } from "../run/job.js";
import { settingsSchema } from "../settings.js";
import { type RunOptions, type ScenarioInput, setUp } from "../setup.js";
import type { HuntEntry, HuntUnit } from "./hunt.js";
import { huntUnits } from "./hunt-units.js";
import { type AuditResult, AuditTally } from "./results.js";
import type { AuditUnit } from "./task.js";
import type { WitnessEntry, WitnessUnit } from "./witness-task.js";

export interface AuditOptions extends RunOptions {
  /** Also search over instances, within the scenario's ranges, for the largest ratio. */
  hunt?: boolean;
  /** The claim to test: no agent in any episode gains more than this. */
  maxGain?: number;
}

export const auditSettingsSchema = settingsSchema.safeExtend({ hunt: z.boolean(), maxGain: measured });
export interface AuditSettings extends z.infer<typeof auditSettingsSchema> {}

export type AuditEntry = EpisodeEntry | FindingEntry | HuntEntry | WitnessEntry;

export interface AuditSummary extends RunSummary<AuditResult> {
  /** Present if a claim was made. */
  claim?: { maxGain: number; refuted: boolean };
}

export async function auditJob(
  registry: Registry,
  input: ScenarioInput,
  options: AuditOptions,
): Promise<Job<AuditSettings, AuditSummary, AuditUnit | HuntUnit | WitnessUnit, AuditEntry>> {
  const { hunt = false, maxGain, ...runOptions } = options;
  if (options.effort === "none")
    throw new InputError("An audit has to search. Give --effort quick, standard or deep.");
  if (maxGain !== undefined && !(Number.isFinite(maxGain) && maxGain >= 0))
    throw new InputError("maxGain must be a number, 0 or more.");
  const setup = await setUp(registry, input, runOptions, "standard");
  const { scenario, rules, settings } = setup;
  const { mechanisms, names } = scenario;
  const tallies = new Map(mechanisms.map((mechanism) => [mechanism, new AuditTally(mechanism, names)]));
  const hunts = hunt ? huntUnits(setup) : [];
  const refutes = (gain: number): boolean => gain > (maxGain ?? Infinity);
  return {
    command: "audit",
    settings: { ...settings, seats: [], hunt, maxGain: maxGain ?? null },
    size: (scenario.episodes + 1) * mechanisms.length + hunts.length,
    *units() {
      for (let index = 0; index < scenario.episodes; index++) {
        const episode = episodeOf(scenario, index);
        for (const mechanism of mechanisms)
          yield { task: "audit", mechanism, episode, rules, searched: settings.search.agents };
      }
      yield* hunts;
      yield BARRIER;
      for (const [mechanism, { largestGain, largestRatio }] of tallies) {
        const breaksClaim = refutes(largestGain?.gain ?? 0);
        const lead = hunt && !breaksClaim ? largestRatio : largestGain;
        if (!lead) continue;
        const ranges = lead.episode.index < scenario.episodes ? undefined : hunts[0].ranges;
        yield {
          task: "witness",
          mechanism,
          rules,
          names,
          lead,
          above: breaksClaim ? (maxGain ?? 0) : 0,
          derived: { ranges },
        };
      }
    },
    accumulate(entries, unit) {
      const tally = tallies.get(unit.mechanism);
      const findings = entries.filter((entry) => entry.type === "finding");
      for (const entry of entries) {
        if (entry.type === "episode") tally?.add(entry, findings, episodeOf(scenario, entry.episode));
        if (entry.type === "hunt") tally?.consider(entry);
        if (entry.type === "witness") tally?.addWitness(entry.witness);
      }
    },
    summary() {
      const results = [...tallies.values()].map((tally) => tally.result());
      const claim =
        maxGain === undefined
          ? {}
          : { claim: { maxGain, refuted: results.some(({ worst }) => refutes(worst.gain)) } };
      return { version: 1, scenario: settings.scenario, search: settings.search, ...claim, results };
    },
  };
}

/** Across mechanisms: by ratio after a hunt, unless a claim about gains was refuted, and otherwise by gain. */
export function strongestWitness(
  { results, claim }: { results: { witness: Witness | null }[]; claim?: { refuted: boolean } },
  hunted: boolean,
): Witness | undefined {
  const strength = ({ gain, truthful }: Witness): number =>
    hunted && !claim?.refuted ? gain / truthful : gain;
  return results.flatMap(({ witness }) => witness ?? []).sort((a, b) => strength(b) - strength(a))[0];
}
