import { z } from "zod";
import { ALLOWANCES } from "../../arena/effort.js";
import type { Registry } from "../../arena/registry.js";
import type { Witness } from "../../properties/witness.js";
import { isAmong } from "../../runner/failures.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { InputError } from "../../support/errors.js";
import { measured, whole } from "../../support/schemas.js";
import type { RunSummary } from "../run/job.js";
import type { EpisodeEntry, FindingEntry } from "../shared/entries.js";
import { cellsOf, LARGE_EPISODE } from "../shared/progress.js";
import { settingsSchema } from "../shared/settings.js";
import { type RunOptions, type ScenarioInput, setUp } from "../shared/setup.js";
import type { HuntEntry, HuntUnit } from "./hunt.js";
import { huntUnits } from "./hunt-units.js";
import { type AuditResult, AuditTally } from "./results.js";
import type { AuditUnit } from "./task.js";
import type { WitnessEntry, WitnessUnit } from "./witness-task.js";

/** The options of `audit`: those of `run`, and these. */
export interface AuditOptions extends RunOptions {
  /** Also search over instances, within the scenario's ranges, for the largest ratio. */
  hunt?: boolean;
  /** The claim to test: no agent in any episode gains more than this. */
  maxGain?: number;
  /** Also search groups of up to this many agents that lie together. */
  coalition?: number;
}

export const auditSettingsSchema = settingsSchema.safeExtend({
  hunt: z.boolean(),
  maxGain: measured,
  coalition: whole.optional(),
});
/** All that decides an audit's result. */
export interface AuditSettings extends z.infer<typeof auditSettingsSchema> {}

/** A piece of an audit's work, as an event or in a log. */
export type AuditEntry = EpisodeEntry | FindingEntry | HuntEntry | WitnessEntry;

/** What `audit` gives, and `audit --json` prints. */
export interface AuditSummary extends RunSummary<AuditResult> {
  /** Present if a claim was made, unless a failure leaves it open. */
  claim?: { maxGain: number; refuted: boolean };
}

const MOST_PARTS = 16;

export async function auditJob(
  registry: Registry,
  input: ScenarioInput,
  options: AuditOptions,
): Promise<Job<AuditSettings, AuditSummary, AuditUnit | HuntUnit | WitnessUnit, AuditEntry>> {
  const { hunt = false, maxGain, coalition: size = 1, ...runOptions } = options;
  if (options.effort === "none")
    throw new InputError("An audit has to search. Give --effort quick, standard or deep.");
  if (maxGain !== undefined && !(Number.isFinite(maxGain) && maxGain >= 0))
    throw new InputError("maxGain must be a number, 0 or more.");
  const setup = await setUp(registry, input, runOptions, "standard");
  const { scenario, rules, searching } = setup;
  const { mechanisms, names } = scenario;
  if (!(Number.isInteger(size) && size >= 1 && size <= names.agents.length))
    throw new InputError(
      `A coalition cannot have ${size} members. Give a whole number from 1 to ${names.agents.length}.`,
    );
  const settings = {
    ...setup.settings,
    seats: [],
    hunt,
    maxGain: maxGain ?? null,
    ...(size > 1 && { coalition: size }),
  };
  const coalitions = size > 1 ? { size, most: ALLOWANCES[settings.search.effort].coalitions } : undefined;
  const isSplit = !setup.hasSample && cellsOf(settings.scenario) >= LARGE_EPISODE;
  const parts = isSplit ? Math.min(coalitions ? Infinity : names.agents.length, MOST_PARTS) : 1;
  const tallies = new Map(mechanisms.map((mechanism) => [mechanism, new AuditTally(mechanism, settings)]));
  const hunts = hunt ? huntUnits(setup, size) : [];
  const refutes = (gain: number): boolean => gain > (maxGain ?? Infinity);
  /** The entries of the episode whose parts are coming in. */
  let gathered: AuditEntry[] = [];
  return {
    command: "audit",
    settings,
    size: (scenario.episodes * parts + 1) * mechanisms.length + hunts.length,
    scopes: mechanisms.map((mechanism) => ({ mechanism })),
    *units() {
      for (let index = 0; index < scenario.episodes; index++) {
        const episode = episodeOf(scenario, index);
        for (const mechanism of mechanisms) {
          for (let part = 0; part < parts; part++)
            yield {
              task: "audit",
              mechanism,
              episode,
              rules,
              ...searching,
              coalitions,
              part: isSplit ? { index: part, count: parts } : undefined,
            };
        }
      }
      yield* hunts;
      yield BARRIER;
      for (const [mechanism, { leaders }] of tallies) {
        const breaksClaim = refutes(leaders.gain);
        const lead = hunt && !breaksClaim ? leaders.byRatio : leaders.byGain;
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
      for (const entry of entries) {
        if (entry.type === "hunt") tally?.consider(entry);
        if (entry.type === "witness") tally?.addWitness(entry.witness);
      }
      if (unit.task !== "audit") return;
      gathered = unit.part?.index ? [...gathered, ...entries] : entries;
      const [played] = gathered;
      if (played.type !== "episode" || (unit.part && unit.part.index < unit.part.count - 1)) return;
      const findings = gathered.filter((entry) => entry.type === "finding").sort((a, b) => a.agent - b.agent);
      tally?.add(played, findings, unit.episode);
    },
    summary(_, failed = []) {
      const results = [...tallies.values()]
        .map((tally) => tally.result())
        .filter((result) => !isAmong(failed, result));
      const refuted = results.some(({ worst }) => refutes(worst.gain));
      // A claim about every mechanism cannot pass while one has no result.
      const claim =
        maxGain === undefined || (failed.length > 0 && !refuted) ? {} : { claim: { maxGain, refuted } };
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
