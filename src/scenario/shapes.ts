import { isPerRound } from "../market/market.js";
import type { Forecast, Instance, LieBounds, Names } from "../market/types.js";
import { type Matrix, type Range, times } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { Shape } from "../support/limits.js";
import type { Locate, Path } from "../support/validate.js";
import type { ParsedScenario } from "./schema.js";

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

export function sizeOf(members: number | string[]): number {
  return typeof members === "number" ? members : members.length;
}

/** Members given as a count are named by their index. */
export function namesOf(document: ParsedScenario, shape: Shape, locate: Locate): Names {
  const namesAlong = (key: keyof Names): string[] => {
    const members = document[key] ?? shape[key];
    if (sizeOf(members) !== shape[key]) {
      throw new InputError(
        `${locate([key])} counts ${sizeOf(members)}, and the instances have ${shape[key]}. Make them agree.`,
      );
    }
    if (typeof members === "number") return times(members, String);
    const seen = new Set<string>();
    for (const [index, name] of members.entries()) {
      if (seen.has(name))
        throw new InputError(`${locate([key, index])} repeats "${name}". Give each its own name.`);
      seen.add(name);
    }
    return members;
  };
  return { agents: namesAlong("agents"), resources: namesAlong("resources") };
}

/** The forecast that the scenario writes out, if it does. */
export function statedForecast({ forecast }: ParsedScenario, shape: Shape, locate: Locate): Forecast | null {
  if (forecast === undefined || forecast === "none") return null;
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
 * The default bounds on lies for listed episodes. A valuation may be from a quarter of the lowest to four times the
 * highest, and a demand up to twice the largest. Each resource has its own bounds, so units do not matter.
 */
export function liesAround(instances: Instance[]): LieBounds {
  const { length } = instances[0].budget;
  const span = (matrices: Matrix[], m: number): Range => {
    let [low, high] = [Infinity, 0];
    for (const matrix of matrices) {
      for (const row of matrix) {
        if (row[m] > 0) low = Math.min(low, row[m]);
        high = Math.max(high, row[m]);
      }
    }
    return [Math.min(low, high), high];
  };
  const valuations = instances.map((instance) => instance.valuations);
  const demands = instances.flatMap((instance) => instance.demands);
  return {
    valuation: times(length, (m) => span(valuations, m)).map(([low, high]) => [low / 4, high * 4]),
    demand: times(length, (m) => [0, 2 * span(demands, m)[1]]),
  };
}
