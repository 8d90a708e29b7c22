import type { Registry } from "../../arena/registry.js";
import { marketOf } from "../../market/market.js";
import { coveredLies } from "../../proof/model/encodable.js";
import { distinctGroups, kindsOf } from "../../proof/model/symmetry.js";
import { poorScalingOf } from "../../proof/scaling.js";
import { BARRIER, type Job } from "../../runner/job.js";
import { episodeOf } from "../../scenario/scenario.js";
import { sum, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { ROUNDING } from "../../support/tolerances.js";
import { rangesOf } from "../audit/hunt-units.js";
import type { WitnessUnit } from "../audit/witness-task.js";
import { locate } from "../shared/best-findings.js";
import { type RunOptions, type ScenarioInput, setUp } from "../shared/setup.js";
import { claimWriter } from "./claim-files.js";
import { proveReducer } from "./reducer.js";
import { checkLinear, checkProvable, distinctMarkets, groupsOf, nodesFor, stepsFor } from "./scope.js";
import type { ProveEntry, ProveSettings, ProveSummary } from "./summary.js";
import { proofsNeeded } from "./summary.js";
import type { ProveUnit } from "./task.js";

/** The options of `prove`: those of `run` but `sample`, and these. */
export interface ProveOptions extends Omit<RunOptions, "sample"> {
  /** Over all true demands in the scenario's ranges, in place of its episodes. */
  everyInstance?: boolean;
  /** Stop when the ceiling is within this share of truthful utility of the best lie. 0 is exact. */
  gap?: number;
  /** The claim to prove: no liar gains more than this. */
  maxGain?: number;
  /** Up to how many agents lie together. Their utility is summed. */
  coalition?: number;
  /** Confirm every ceiling in rational arithmetic, with no tolerance. */
  exact?: boolean;
  /** A folder in which to write each confirmed claim as an SMT-LIB 2 file. It implies `exact`. */
  smt2?: string;
}

const DEFAULT_GAP = 0.005;

export async function proveJob(
  registry: Registry,
  input: ScenarioInput,
  options: ProveOptions,
): Promise<Job<ProveSettings, ProveSummary, ProveUnit | WitnessUnit, ProveEntry>> {
  const {
    everyInstance = false,
    gap = DEFAULT_GAP,
    maxGain,
    coalition = 1,
    exact,
    smt2,
    ...runOptions
  } = options;
  if (options.effort === "none")
    throw new InputError("A proof takes effort. Give --effort quick, standard or deep.");
  if ((options as RunOptions).sample !== undefined)
    throw new InputError("A proof covers every agent. Leave out --sample, or use audit.");
  for (const [name, value] of Object.entries({ gap, maxGain }))
    if (value !== undefined && !(Number.isFinite(value) && value >= 0))
      throw new InputError(`${name} must be a number, 0 or more.`);
  if (exact !== undefined && typeof exact !== "boolean") throw new InputError("exact must be true or false.");
  if (smt2 !== undefined && (typeof smt2 !== "string" || smt2 === ""))
    throw new InputError("smt2 must be the name of a folder.");
  const isExact = exact === true || smt2 !== undefined;
  const { scenario, rules, settings } = await setUp(registry, input, runOptions, "standard");
  const { names } = scenario;
  const market = marketOf(episodeOf(scenario, 0), scenario.lambda);
  const ranges = everyInstance ? rangesOf(scenario.source) : undefined;
  const indices = everyInstance ? distinctMarkets(scenario) : times(scenario.episodes, (index) => index);
  const markets = ranges ? indices.map((index) => marketOf(episodeOf(scenario, index), scenario.lambda)) : [];
  const everyGroup = groupsOf(market.agents, coalition);
  const coverage = scenario.mechanisms.map((mechanism) => {
    const spec = registry.mechanism(mechanism);
    checkProvable(spec, market, coalition, ranges);
    const lies = coveredLies(spec, market, rules.lies, everyInstance);
    if (isExact) checkLinear(spec, market, lies);
    const groups = ranges ? distinctGroups(everyGroup, kindsOf(spec, markets, ranges)) : everyGroup;
    return { mechanism, lies, groups, ...(markets.length > 1 && { supplies: markets.length }) };
  });
  // The units aim just inside the gap, so that rounding cannot leave a ceiling outside it.
  const goal = {
    gap: (1 - ROUNDING) * gap,
    nodes: nodesFor(settings.search.effort, market),
    maxGain: maxGain ?? null,
    ...(isExact && { exact: true as const }),
  };
  const derived = { steps: stepsFor(settings.search.effort, isExact, everyInstance) };
  const narrowed = coverage.flatMap(({ mechanism, lies }) =>
    lies.about === rules.lies.about
      ? []
      : `${mechanism} is proved only for lies about demands. False valuations may gain more, and audit searches them.`,
  );
  const own: ProveSettings = {
    ...settings,
    notes: [...settings.notes, ...narrowed],
    seats: [],
    search: { ...settings.search, agents: market.agents },
    ...goal,
    gap,
    coalition,
    ranges: ranges ?? null,
    coverage,
  };
  const reducer = proveReducer(own);
  const saveClaims = smt2 === undefined ? undefined : claimWriter(smt2, scenario.mechanisms);
  return {
    command: "prove",
    settings: own,
    size: sum(coverage.map((each) => proofsNeeded(each, own) + 1)),
    unlogged: { type: "bounds", restore: (entries) => entries },
    // Release 0.2.0 could give a false ceiling in a market that is not well scaled.
    isOutdated([entry], unit) {
      if (unit.task !== "prove" || entry.type !== "finding" || entry.exact !== undefined) return false;
      const mechanism = {
        spec: registry.mechanism(unit.mechanism),
        market: marketOf(unit.episode, scenario.lambda),
      };
      return poorScalingOf({ ...unit, game: { ...unit, mechanism } }) !== undefined;
    },
    *units() {
      for (const index of indices) {
        const episode = episodeOf(scenario, index);
        for (const { mechanism, lies, groups } of coverage)
          for (const liars of groups)
            yield {
              task: "prove",
              mechanism,
              episode,
              rules: { ...rules, lies },
              liars,
              goal,
              ...(ranges && { ranges }),
              derived,
            };
      }
      yield BARRIER;
      for (const { coverage, leaders } of reducer.tallies.values()) {
        const { mechanism, lies } = coverage;
        const breaksClaim = leaders.gain > (maxGain ?? Infinity);
        const leader = everyInstance && !breaksClaim ? leaders.byRatio : leaders.byGain;
        if (!leader) continue;
        const lead = locate(scenario, leader);
        // The witness shows that the ceiling is reached, so it gives up none of its gain to be simpler.
        const above = Math.max((1 - ROUNDING) * lead.gain, breaksClaim ? (maxGain ?? 0) : 0);
        yield { task: "witness", mechanism, rules: { ...rules, lies }, names, lead, above };
      }
    },
    summary: reducer.summary,
    accumulate(entries) {
      // `isOutdated` has checked any proof that does not say whether it is exact.
      reducer.accumulate(
        entries.map((entry) => (entry.type === "finding" ? { exact: false, ...entry } : entry)),
      );
      for (const entry of entries) if (entry.type === "finding") saveClaims?.(entry);
    },
  };
}
