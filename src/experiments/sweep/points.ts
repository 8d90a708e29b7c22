import type { Registry } from "../../arena/registry.js";
import { middle } from "../../market/distribution.js";
import { readScenario } from "../../scenario/load/read.js";
import type { Source } from "../../scenario/scenario.js";
import type { ScenarioDocument } from "../../scenario/schema.js";
import { columnSums, sumOverRounds } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { type RunOptions, type ScenarioInput, type Setup, setUp } from "../setup.js";
import type { Vary } from "./vary.js";

/** A scenario at each value of a parameter, and what a reader should know of how it was varied. */
interface Points {
  setups: Setup[];
  notes: string[];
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
  const setup = await setUp(registry, input, options, "quick");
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
  const budgetAt = (value: number): number[] =>
    demand.map((total) => value * (name === "alpha" ? halfCells : total));
  const rule = name === "alpha" ? `alpha × ${halfCells} of each resource` : "supply × that demand";
  const amounts = demand.map((total) => Number(total.toPrecision(3))).join(", ");
  return {
    setups: values.map((value) => ({
      ...setup,
      scenario: { ...scenario, source: withBudget(source, budgetAt(value)) },
    })),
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

function withBudget(source: Source, budget: number[]): Source {
  if (source.kind === "generated") return { ...source, distribution: { ...source.distribution, budget } };
  const episodes = source.episodes.map((episode) => ({
    ...episode,
    instance: { ...episode.instance, budget },
  }));
  return { ...source, episodes };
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
