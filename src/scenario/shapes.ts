import { times } from "../market/arrays.js";
import { InputError } from "../market/errors.js";
import type { Forecast, Instance, LieBounds, Range, Table } from "../market/types.js";
import type { ParsedScenario } from "./schema.js";
import type { Locate, Path } from "./validate.js";

export interface Shape {
  rounds: number;
  agents: number;
  resources: number;
}

const SINGULAR: Record<keyof Shape, string> = { rounds: "round", agents: "agent", resources: "resource" };

/** Checks that a nested array has one entry for each member of `axes`, outermost first. */
export function checkShape(
  value: unknown,
  axes: (keyof Shape)[],
  shape: Shape,
  path: Path,
  locate: Locate,
): void {
  if (axes.length === 0 || !Array.isArray(value)) return;
  const [axis, ...inner] = axes;
  if (value.length !== shape[axis]) {
    throw new InputError(
      `${locate(path)} has length ${value.length}, not ${shape[axis]}. Give one entry for each ${SINGULAR[axis]}.`,
    );
  }
  if (inner.length === 0) return;
  for (const [index, entry] of value.entries()) checkShape(entry, inner, shape, [...path, index], locate);
}

export function refuseKeys(
  document: ParsedScenario,
  keys: (keyof ParsedScenario)[],
  reason: string,
  locate: Locate,
): void {
  const key = keys.find((name) => document[name] !== undefined);
  if (key) throw new InputError(`${locate([key])} has no use here: ${reason}. Remove it.`);
}

/** Members given as a count are named by their index. */
export function namesOf(
  document: ParsedScenario,
  key: "agents" | "resources",
  shape: Shape,
  locate: Locate,
): string[] {
  const members = document[key] ?? shape[key];
  const names = typeof members === "number" ? times(members, String) : members;
  checkShape(names, [key], shape, [key], locate);
  const seen = new Set<string>();
  for (const [index, name] of names.entries()) {
    if (seen.has(name))
      throw new InputError(`${locate([key, index])} repeats "${name}". Give each its own name.`);
    seen.add(name);
  }
  return names;
}

export function budgetOf(
  budget: ParsedScenario["budget"],
  shape: Shape,
  path: Path,
  locate: Locate,
): number[] {
  if (budget === undefined) {
    throw new InputError(`${locate(path)} is missing. Add a number, a list, or { alpha: 0.5 }.`);
  }
  checkShape(budget, ["resources"], shape, path, locate);
  if (Array.isArray(budget)) return budget;
  const each = typeof budget === "number" ? budget : (budget.alpha * shape.agents * shape.rounds) / 2;
  return times(shape.resources, () => each);
}

/** The forecast that the scenario writes out, if it does. */
export function statedForecast({ forecast }: ParsedScenario, shape: Shape, locate: Locate): Forecast | null {
  if (forecast === undefined || forecast === "none") return null;
  const isPerRound = (table: Table): boolean => Array.isArray(table) && Array.isArray(table[0][0]);
  for (const key of ["mean", "std"] as const) {
    const axes: (keyof Shape)[] = ["rounds", "agents", "resources"];
    checkShape(
      forecast[key],
      axes.slice(isPerRound(forecast[key]) ? 0 : 1),
      shape,
      ["forecast", key],
      locate,
    );
  }
  return forecast;
}

/** The scenario's own bounds on lies, where it gives them. */
export function statedLies({ lies }: ParsedScenario, shape: Shape, locate: Locate): Partial<LieBounds> {
  const bounds: Partial<LieBounds> = {};
  for (const key of ["valuation", "demand"] as const) {
    const given = lies?.[key];
    if (!given) continue;
    bounds[key] =
      typeof given[0] === "number" ? times(shape.resources, () => given as Range) : (given as Range[]);
    checkShape(bounds[key], ["resources"], shape, ["lies", key], locate);
  }
  return bounds;
}

/**
 * Bounds on lies for data that comes with no ranges, resource by resource so that units do not matter: a quarter of
 * the lowest valuation to four times the highest, and up to twice the largest demand.
 */
export function liesAround(instances: Instance[]): LieBounds {
  const span = (m: number, rows: number[][]): Range =>
    rows.reduce<Range>(
      ([low, high], row) =>
        row[m] > 0 ? [low > 0 ? Math.min(low, row[m]) : row[m], Math.max(high, row[m])] : [low, high],
      [0, 0],
    );
  const valuations = instances.flatMap((instance) => instance.valuations);
  const demands = instances.flatMap((instance) => instance.demands.flat());
  const resources = instances[0].budget.length;
  return {
    valuation: times(resources, (m) => span(m, valuations)).map(([low, high]) => [low / 4, high * 4]),
    demand: times(resources, (m) => [0, 2 * span(m, demands)[1]]),
  };
}
