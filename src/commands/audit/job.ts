import { ALLOWANCES } from "../../arena/effort.js";
import type { Registry } from "../../arena/registry.js";
import type { Witness } from "../../properties/witness.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { InputError } from "../../support/errors.js";
import { locate } from "../shared/best-findings.js";
import { cellsOf, LARGE_EPISODE } from "../shared/progress.js";
import { type RunOptions, type ScenarioInput, setUp } from "../shared/setup.js";
import type { HuntUnit } from "./hunt.js";
import { huntUnits } from "./hunt-units.js";
import { auditReducer } from "./reducer.js";
import type { AuditEntry, AuditSettings, AuditSummary } from "./summary.js";
import type { AuditUnit } from "./task.js";
import type { WitnessUnit } from "./witness-task.js";

/** The options of `audit`: those of `run`, and these. */
export interface AuditOptions extends RunOptions {
  /** Also search over instances, within the scenario's ranges, for the largest ratio. */
  hunt?: boolean;
  /** The claim to test: no agent in any episode gains more than this. */
  maxGain?: number;
  /** Also search groups of up to this many agents that lie together. */
  coalition?: number;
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
  const { tallies, ...reducer } = auditReducer(settings);
  const hunts = hunt ? huntUnits(setup, size) : [];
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
        const breaksClaim = leaders.gain > (maxGain ?? Infinity);
        const leader = hunt && !breaksClaim ? leaders.byRatio : leaders.byGain;
        if (!leader) continue;
        const lead = locate(scenario, leader);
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
    ...reducer,
  };
}

/** The strongest of the mechanisms' witnesses: by ratio after a hunt, unless a claim about gains was refuted, and otherwise by gain. */
export function strongestWitness(
  { results, claim }: { results: { witness: Witness | null }[]; claim?: { refuted: boolean } },
  hunted: boolean,
): Witness | undefined {
  const strength = ({ gain, truthful }: Witness): number =>
    hunted && !claim?.refuted ? gain / truthful : gain;
  return results.flatMap(({ witness }) => witness ?? []).sort((a, b) => strength(b) - strength(a))[0];
}
