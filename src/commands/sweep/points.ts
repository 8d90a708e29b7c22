import type { Registry } from "../../arena/registry.js";
import { middle } from "../../market/distribution.js";
import { renewing, withBudget } from "../../market/supply.js";
import type { Terms } from "../../market/types.js";
import { readScenario } from "../../scenario/load/read.js";
import type { Source } from "../../scenario/scenario.js";
import type { ScenarioDocument } from "../../scenario/schema.js";
import { columnSums, sumOverRounds, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { parseTuned } from "../../support/settings.js";
import { type RunOptions, type ScenarioInput, type Setup, setUp } from "../shared/setup.js";
import { PARAMETERS, type Vary } from "./vary.js";

/** A scenario at each value of a parameter, and what a reader should know of how it was varied. */
interface Points {
  setups: Setup[];
  notes: string[];
  /** If a setting is varied: the mechanisms that take it. */
  tuning?: string[];
}

export function pointsOf(
  registry: Registry,
  input: ScenarioInput,
  vary: Vary,
  options: RunOptions,
): Promise<Points> {
  return (vary.name === "rounds" || vary.name === "agents" ? reshaped : adjusted)(
    registry,
    input,
    vary,
    options,
  );
}

/** The scenario is loaded once, so a trace's valuations, which follow its budget, stay in one currency. */
async function adjusted(
  registry: Registry,
  input: ScenarioInput,
  { name, values }: Vary,
  options: RunOptions,
): Promise<Points> {
  const setup = await setUp(
    registry,
    input,
    name === "capacity" ? { ...options, budget: undefined, capacity: values[0] } : options,
    "quick",
  );
  const tuned = tunedPoints(setup, { name, values });
  if (tuned) return tuned;
  const { scenario, rules, settings } = setup;
  const { source } = scenario;
  if (name === "lambda") {
    const forecasts = source.kind === "listed" ? source.episodes : [source];
    const isIdle = forecasts.every(({ forecast }) => forecast === null);
    return {
      setups: values.map((lambda) => ({ ...setup, rules: { ...rules, lambda } })),
      notes: [...settings.notes, ...(isIdle ? ["There is no forecast, so lambda changes nothing."] : [])],
    };
  }
  const demand = averageDemand(source);
  const halfCells = (settings.scenario.agents * scenario.rounds) / 2;
  const at = (value: number): Setup => {
    const budget = demand.map((total) => value * (name === "alpha" ? halfCells : total));
    const row = demand.map(() => value);
    const change = <Given extends Terms>(terms: Given): Given =>
      name === "capacity"
        ? { ...terms, ...renewing(times(scenario.rounds, () => row)) }
        : withBudget(terms, budget);
    return { ...setup, scenario: { ...scenario, source: withTerms(source, change) } };
  };
  if (name === "capacity") {
    const notes = settings.notes.filter((note) => !note.startsWith("Capacity in each round"));
    return {
      setups: values.map(at),
      notes: [...notes, "The sweep sets every resource's capacity, in every round, to its value."],
    };
  }
  const rule = name === "alpha" ? `alpha × ${halfCells} of each resource` : "supply × that demand";
  const amounts = demand.map((total) => Number(total.toPrecision(3))).join(", ");
  return {
    setups: values.map(at),
    notes: [...settings.notes, `An average episode's demand is ${amounts}. The sweep's budget is ${rule}.`],
  };
}

function averageDemand(source: Source): number[] {
  if (source.kind === "listed") {
    const totals = source.episodes.map(({ instance }) => columnSums(sumOverRounds(instance.demands)));
    return columnSums(totals).map((total) => total / totals.length);
  }
  const { rounds, demands } = source.distribution;
  return columnSums(demands.scale).map(
    (scale) => scale * rounds * demands.probability * middle(demands.uniform),
  );
}

function withTerms(source: Source, change: <Given extends Terms>(terms: Given) => Given): Source {
  if (source.kind === "generated") return { ...source, distribution: change(source.distribution) };
  return {
    ...source,
    episodes: source.episodes.map((episode) => ({ ...episode, instance: change(episode.instance) })),
  };
}

/** Undefined if no mechanism has such a setting. One that states it keeps its own value, unless all of them do. */
function tunedPoints(setup: Setup, { name, values }: Vary): Points | undefined {
  const { registry, scenario, settings } = setup;
  const keysOf = (mechanism: string): string[] =>
    registry.mechanism(mechanism).parts.flatMap((part) => Object.keys(part.settings));
  const owners = scenario.mechanisms.filter((mechanism) => keysOf(mechanism).includes(name));
  if (owners.length === 0) {
    if (PARAMETERS.includes(name)) return undefined;
    const known = new Set([...PARAMETERS, ...scenario.mechanisms.flatMap(keysOf)]);
    throw new InputError(
      `"${name}" cannot be varied. Choose from: ${[...known].join(", ")}; or add a mechanism that has such a setting.`,
    );
  }
  const free = owners.filter(
    (mechanism) => !mechanism.split(":").some((part) => parseTuned(part).settings?.[name] !== undefined),
  );
  const tuning = free.length > 0 ? free : owners;
  for (const mechanism of tuning)
    for (const value of values) registry.mechanism(mechanism, { [name]: value });
  const note = `The sweep sets ${name} in ${tuning.join(" and ")}${free.length > 0 ? "" : ", in place of the value in the name"}.`;
  return { setups: values.map(() => setup), notes: [...settings.notes, note], tuning };
}

async function reshaped(
  registry: Registry,
  input: ScenarioInput,
  { name, values }: Vary,
  options: RunOptions,
): Promise<Points> {
  const document = (await readScenario(input)).content as Partial<ScenarioDocument> | null;
  const isTrace = document?.trace !== undefined;
  if (document?.instances || (isTrace && name === "agents"))
    throw new InputError(`This scenario's data fixes its ${name}. Vary supply, or use a generated scenario.`);
  const setups: Setup[] = [];
  for (const value of values) {
    const change = isTrace ? { trace: { ...options.trace, window: value } } : { [name]: value };
    try {
      setups.push(await setUp(registry, input, { ...options, ...change }, "quick"));
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      throw new InputError(`The sweep cannot be run at ${name} = ${value}. ${cause.message}`, { cause });
    }
  }
  const budget = options.budget ?? (options.trace?.supply === undefined ? document?.budget : undefined);
  const isFixed = budget !== undefined && !Object.hasOwn(Object(budget), "alpha");
  const notes = [
    ...setups[0].settings.notes.map((note) => `At ${name} = ${values[0]}: ${note}`),
    ...(isTrace ? ["Each value cuts the trace anew, so the episodes differ between values."] : []),
    ...(isFixed ? [`The budget is a fixed amount, so it does not grow with the ${name}.`] : []),
  ];
  return { setups, notes };
}
