import { resolve } from "node:path";
import { InputError } from "../../support/errors.js";
import { flagName } from "../../support/shell.js";
import { validate, within } from "../../support/validate.js";
import type { TraceOptions } from "../../traces/table/options.js";
import type { EpisodeSet, Scenario, Seat } from "../scenario.js";
import { type ParsedScenario, type ScenarioDocument, scenarioSchema } from "../schema.js";
import { statedLies } from "../shapes.js";
import { refuseBoth } from "../stated.js";
import { generateEpisodes } from "./generated.js";
import { listEpisodes } from "./listed.js";
import { LoadedScenario, type RawScenario } from "./loaded.js";
import { readScenario, type ScenarioInput } from "./read.js";

const DEFAULT_MECHANISMS = {
  stock: ["sama:pf", "independent:pf"],
  linear: ["independent:quota", "independent:max-min", "fair-share:max-min", "karma"],
  leontief: ["independent:quota", "independent:drf", "fair-share:drf"],
};
const DEFAULT_EPISODES = 200;
const DEFAULT_LAMBDA = 0.1;

/** Keys that take the place of the scenario's own. Those of `trace` are replaced one by one. */
export type Overrides = Partial<Omit<ScenarioDocument, "version" | "trace">> & {
  trace?: Partial<TraceOptions>;
};

export async function loadScenario(input: ScenarioInput, overrides: Overrides = {}): Promise<Scenario> {
  const draft = await readScenario(input);
  return scenarioOf(applyOverrides(draft, overrides), draft);
}

/** Loads a scenario for the library's users. It keeps the overridden document, so that a run can override it further. */
export async function openScenario(input: ScenarioInput, overrides: Overrides): Promise<LoadedScenario> {
  const draft = await readScenario(input);
  const document = applyOverrides(draft, overrides);
  const raw = { ...draft, content: structuredClone(document), folder: resolve(draft.folder) };
  return new LoadedScenario(await scenarioOf(document, draft), raw);
}

async function scenarioOf(document: ParsedScenario, draft: RawScenario): Promise<Scenario> {
  const episodeSet = await episodesOf(document, draft);
  const { names, rounds, source } = episodeSet;
  const shape = { agents: names.agents.length, resources: names.resources.length, rounds };
  const seats = (document.strategies ?? []).map(seatOf);
  const available = source.kind === "listed" ? source.episodes.length : Infinity;
  const asked = document.episodes ?? (source.kind === "listed" ? available : DEFAULT_EPISODES);
  const shortage =
    asked > available ? [`${asked} episodes were asked for, and the data holds ${available}.`] : [];
  const renews =
    (source.kind === "listed" ? source.episodes[0].instance : source.distribution).capacity !== undefined;
  const { about = renews ? "demands" : "both", direction = "any" } = document.lies ?? {};
  const limits = { ...(about !== "both" && { about }), ...(direction !== "any" && { direction }) };
  return {
    ...episodeSet,
    name: document.name ?? draft.name,
    episodes: Math.min(asked, available),
    seed: document.seed ?? 1,
    lambda: document.lambda ?? DEFAULT_LAMBDA,
    lies: { ...episodeSet.lies, ...statedLies(document, shape, draft.locate), ...limits },
    mechanisms: [
      ...new Set(
        document.mechanisms ?? DEFAULT_MECHANISMS[renews ? (document.utility ?? "linear") : "stock"],
      ),
    ],
    seats,
    notes: [...episodeSet.notes, ...shortage],
  };
}

function applyOverrides({ content, locate }: RawScenario, { trace, ...rest }: Overrides): ParsedScenario {
  const document = validate(scenarioSchema, content, locate);
  refuseBoth(document, [], locate);
  refuseBoth(rest, [], within("the options"));
  if (typeof (trace ?? {}) !== "object")
    throw new InputError(
      "the options: trace must be like { window: 14 }. Give the trace's file as the scenario.",
    );
  const traceKeys = given(trace ?? {});
  const [traceKey] = Object.keys(traceKeys);
  if (traceKey && !document.trace) {
    const flag = traceKey === "units" ? "A unit in --capacity" : flagName(traceKey);
    throw new InputError(`${flag} is for traces, and ${locate([])} is not one. Leave it out.`);
  }
  // A budget, a capacity and a trace's supply say the same thing, so an override of one replaces them all.
  const isSupplied = (rest.budget ?? rest.capacity) !== undefined;
  const kept = isSupplied || "supply" in traceKeys ? { budget: undefined, capacity: undefined } : {};
  // If --supply replaces a capacity, the supply still renews. If it replaces a budget, it still does not.
  const stated =
    (document.budget ?? document.capacity) === undefined ? undefined : document.budget === undefined;
  const renewing = rest.budget === undefined ? (document.trace?.renewing ?? stated) : undefined;
  const hasLimits = ["about", "direction"].some((key) => key in { ...rest.lies });
  const keepsRanges = !rest.lies || (hasLimits && (rest.lies.valuation ?? rest.lies.demand) === undefined);
  const merged = {
    ...document,
    ...kept,
    ...given(rest),
    lies: {
      ...document.lies,
      ...(keepsRanges ? {} : { valuation: undefined, demand: undefined }),
      ...given(rest.lies ?? {}),
    },
    trace: document.trace && {
      ...document.trace,
      ...(isSupplied && { supply: undefined }),
      renewing,
      ...traceKeys,
    },
  };
  const checked = validate(scenarioSchema, merged, within("the options"));
  if (rest.capacity === undefined) return checked;
  return {
    ...checked,
    instances: checked.instances?.map(({ valuations, demands }) => ({ valuations, demands })),
  };
}

function given(options: object): object {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

async function episodesOf(document: ParsedScenario, { locate, folder }: RawScenario): Promise<EpisodeSet> {
  const sources = (["demands", "instances", "trace"] as const).filter((key) => document[key] !== undefined);
  if (sources.length !== 1) {
    const found =
      sources.length > 0 ? `has both ${sources[0]} and ${sources[1]}` : "has no source of episodes";
    throw new InputError(`${locate([])} ${found}. Give exactly one of demands, instances and trace.`);
  }
  if (document.instances) return listEpisodes(document, document.instances, locate);
  if (!document.trace) return generateEpisodes(document, locate);
  const { cutTrace } = await import("./trace.js");
  return cutTrace(document, document.trace, folder, locate);
}

export function seatOf(seat: NonNullable<ScenarioDocument["strategies"]>[number]): Seat {
  if (typeof seat === "string") return { name: seat, settings: {} };
  const { name, ...settings } = seat;
  // The type lets a setting be text. That is refused later, when the settings are checked against their limits.
  return { name, settings: settings as Seat["settings"] };
}
