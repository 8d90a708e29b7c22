import { renewing } from "../market/supply.js";
import type { Names, Terms } from "../market/types.js";
import { type Matrix, times } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { isRecord } from "../support/json.js";
import type { Shape } from "../support/limits.js";
import { foldName, listed, quoted } from "../support/text.js";
import type { Locate, Path } from "../support/validate.js";
import type { ParsedScenario } from "./schema.js";
import { checkShape } from "./shapes.js";

type StatedValuations = NonNullable<ParsedScenario["valuations"]>;
type Drawn = Extract<StatedValuations, { uniform: unknown }>;

/** The market that a stated budget or valuation has to fit. */
export interface MarketFrame {
  names: Names;
  shape: Shape;
  locate: Locate;
}

/** Reads one number, a list, or amounts by name. With a `fallback`, amounts by name may leave resources out. */
function amountsOf(
  stated: number | number[] | Record<string, number>,
  frame: MarketFrame,
  path: Path,
  fallback?: number[],
  other?: string,
): number[] {
  checkShape(stated, ["resources"], frame.shape, path, frame.locate);
  if (Array.isArray(stated)) return stated;
  if (typeof stated === "number") return frame.names.resources.map(() => stated);
  return byName(stated, "resources", frame, path, (amount) => amount, fallback, other);
}

export function budgetOf(
  budget: ParsedScenario["budget"],
  frame: MarketFrame,
  path: Path,
  fallback?: number[],
): number[] {
  const { names, shape, locate } = frame;
  if (budget === undefined) {
    if (fallback) return fallback;
    throw new InputError(
      `${locate(path)} is missing. Add a number, a list, or { alpha: 0.5 }; or give a capacity.`,
    );
  }
  if (isRecord(budget) && Object.keys(budget).join() === "alpha" && !names.resources.includes("alpha"))
    return names.resources.map(() => (budget.alpha * shape.agents * shape.rounds) / 2);
  return amountsOf(budget, frame, path, fallback, "{ alpha: 0.5 }");
}

export function capacityOf(
  capacity: NonNullable<ParsedScenario["capacity"]>,
  frame: MarketFrame,
  path: Path,
  fallback?: number[],
): Matrix {
  if (isByRound(capacity)) {
    checkShape(capacity, ["rounds", "resources"], frame.shape, path, frame.locate);
    return capacity;
  }
  const row = amountsOf(capacity, frame, path, fallback);
  return times(frame.shape.rounds, () => row);
}

export function isByRound(capacity: ParsedScenario["capacity"]): capacity is Matrix {
  return Array.isArray(capacity) && Array.isArray(capacity[0]);
}

type Supplied = Pick<ParsedScenario, "budget" | "capacity">;

export function refuseBoth({ budget, capacity }: Supplied, path: Path, locate: Locate): void {
  if (budget === undefined || capacity === undefined) return;
  throw new InputError(
    `${locate([...path, "capacity"])} is given beside a budget. Keep capacity if what a round leaves unused is lost, or budget if it keeps.`,
  );
}

/** The budget or the capacity that is stated at `path`. */
export function supplyOf(stated: Supplied, frame: MarketFrame, path: Path = []): Terms {
  refuseBoth(stated, path, frame.locate);
  if (stated.capacity === undefined) return { budget: budgetOf(stated.budget, frame, [...path, "budget"]) };
  return renewing(capacityOf(stated.capacity, frame, [...path, "capacity"]));
}

/** The scenario's weights and utility. A default gets no key, which keeps the digests of earlier logs valid. */
export function entitlementsOf(
  { weights, utility }: ParsedScenario,
  frame: MarketFrame,
): Omit<Terms, "budget"> {
  checkShape(weights, ["agents"], frame.shape, ["weights"], frame.locate);
  const equal = frame.names.agents.map(() => 1);
  const byAgent =
    weights &&
    (Array.isArray(weights)
      ? weights
      : byName(weights, "agents", frame, ["weights"], (weight) => weight, equal));
  return { ...(byAgent && { weights: byAgent }), ...(utility === "leontief" && { utility }) };
}

export function isDrawn(valuations: StatedValuations): valuations is Drawn {
  return "uniform" in valuations && Array.isArray(valuations.uniform);
}

/** With a `fallback`, agents may be left out. A resource never may, since a default would be on another scale. */
export function valuationsOf(
  stated: Exclude<StatedValuations, Drawn>,
  frame: MarketFrame,
  fallback?: Matrix,
): Matrix {
  const path = ["valuations"];
  checkShape(stated, ["agents", "resources"], frame.shape, path, frame.locate);
  if (Array.isArray(stated)) return stated;
  const rowOf = (values: Record<string, number>, place: Path): number[] => amountsOf(values, frame, place);
  if (!isShared(stated)) return byName(stated, "agents", frame, path, rowOf, fallback);
  const row = amountsOf(stated, frame, path, undefined, "{ uniform: [low, high] }");
  return frame.names.agents.map(() => row);
}

function isShared(stated: Record<string, unknown>): stated is Record<string, number> {
  return Object.values(stated).every((value) => typeof value === "number");
}

/** Puts a mapping in the order of the market's names. `other` is a form that the user may have meant. */
function byName<Given, Entry>(
  mapping: Record<string, Given>,
  axis: keyof Names,
  { names: { [axis]: names }, locate }: MarketFrame,
  path: Path,
  entryOf: (given: Given, path: Path) => Entry,
  fallback?: Entry[],
  other?: string,
): Entry[] {
  const exact = new Map(names.map((name, index) => [name, index]));
  const alike = new Map<string, number | undefined>();
  for (const [index, key] of names.map(foldName).entries())
    alike.set(key, alike.has(key) ? undefined : index);
  const entries = new Map<number, Entry>();
  for (const [key, given] of Object.entries(mapping)) {
    const index = exact.get(key) ?? alike.get(foldName(key));
    const place = [...path, key];
    if (index === undefined) {
      const remedy = `Use one of: ${listed(names)}${other ? `; or write ${other}` : ""}`;
      throw new InputError(`${locate(place)} is not among the ${axis}. ${remedy}.`);
    }
    if (entries.has(index))
      throw new InputError(`${locate(place)} repeats ${quoted(names[index])}. Remove one of the two.`);
    entries.set(index, entryOf(given, place));
  }
  return names.map((name, index) => {
    const entry = entries.get(index) ?? fallback?.[index];
    if (entry === undefined) throw new InputError(`${locate(path)} leaves out ${quoted(name)}. Add it.`);
    return entry;
  });
}
