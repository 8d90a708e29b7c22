// What a proof takes on, and what is refused before any work starts.

import type { Effort } from "../../arena/effort.js";
import { marketOf } from "../../market/market.js";
import type { LieBounds, Market } from "../../market/types.js";
import type { MechanismSpec } from "../../mechanisms/spec.js";
import { obstacleOf, readsValuations, unprovable } from "../../proof/model/encodable.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Ranges } from "../../search/joint-space.js";
import { largest, times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { combinations } from "../shared/agents.js";

const LIMITS = {
  /** Agents × resources × rounds, in one instance and over every instance. */
  demands: 2000,
  unknownDemands: 60,
  coalitions: 1000,
  /** The liars' true valuations that have a range, over every instance. Each doubles the work. */
  unknownValuations: 6,
  /** The members of a coalition under PF. Each multiplies the boxes of reported valuations. */
  falseValuers: 4,
};

/** Nodes times demands, for one liar. A node costs more in a larger market, so that gets fewer. */
const WORK: Record<Effort, number> = { none: 0, quick: 50_000, standard: 2_000_000, deep: 80_000_000 };

function demandsIn({ agents, resources, rounds }: Market): number {
  return agents * resources * rounds;
}

export function nodesFor(effort: Effort, market: Market): number {
  return Math.ceil(WORK[effort] / demandsIn(market));
}

/** Z3's count of its work for one liar, of which it does some ten million in a second. It cannot count past 2³². */
const STEPS: Record<Effort, number> = { none: 0, quick: 2e8, standard: 1e9, deep: 4e9 };

/** Unasked, the exact solver may be needed for each liar in each episode, so there it has less. */
export function stepsFor(effort: Effort, isAskedFor: boolean, everyInstance: boolean): number {
  return STEPS[effort] / (isAskedFor || everyInstance ? 1 : 10);
}

/** Every group of up to `size` agents, the largest first, and each in rising order. */
export function groupsOf(agents: number, size: number): number[][] {
  if (!Number.isSafeInteger(size) || size < 1 || size > agents)
    throw new InputError(`--coalition must be a whole number from 1 to the ${agents} agents.`);
  const sizes = times(size, (k) => size - k);
  const countOf = (members: number): number =>
    Math.round(times(members, (k) => (agents - k) / (k + 1)).reduce((ways, factor) => ways * factor));
  const count = largest(sizes.slice(0, -1).map(countOf));
  checkLimit(count, LIMITS.coalitions, "coalitions of one size", "The market", "Use fewer agents, or audit.");
  return sizes.flatMap((members) => [...combinations(agents, members)]);
}

/** The episodes that a proof over every instance stands on: the first with each supply and forecast. */
export function distinctMarkets({ source, lambda }: Scenario): number[] {
  if (source.kind === "generated") return [0];
  const keys = source.episodes.map((episode) =>
    JSON.stringify({ ...marketOf(episode, lambda), expectedValuations: null }),
  );
  return [...keys.keys()].filter((index) => keys.indexOf(keys[index]) === index);
}

/** The exact solver needs a linear formula, and under PF a false valuation multiplies the amounts. */
export function checkLinear(
  spec: MechanismSpec,
  { resources }: Market,
  { about, valuation }: LieBounds,
): void {
  if (!readsValuations(spec) || resources === 1 || about === "demands") return;
  if (valuation.every(([low, high]) => low === high)) return;
  throw new InputError(
    `${spec.name} cannot be proved exactly: under pf with two resources, a false valuation multiplies the amounts, ` +
      "so the claim is not linear. Add --lie-about demands, or leave out --exact.",
  );
}

/** `ranges` are given for a proof over every instance. */
export function checkProvable(spec: MechanismSpec, market: Market, coalition: number, ranges?: Ranges): void {
  const obstacle = obstacleOf(spec);
  if (obstacle) throw unprovable(spec, obstacle);
  const remedy = "Make the market smaller, or use audit.";
  const [place, limit] = ranges
    ? ["A proof over every instance", LIMITS.unknownDemands]
    : ["A proof", LIMITS.demands];
  checkLimit(demandsIn(market), limit, "demands (agents × resources × rounds)", place, remedy);
  if (readsValuations(spec))
    checkLimit(
      coalition,
      LIMITS.falseValuers,
      "members",
      "A coalition under pf",
      "Lower --coalition, or use audit.",
    );
  if (!ranges) return;

  const drawn = ranges.valuations.flat().filter(([low, high]) => low < high);
  if (drawn.length > 0)
    checkLimit(
      coalition * market.resources,
      LIMITS.unknownValuations,
      "drawn valuations of liars",
      place,
      remedy,
    );
  if (market.resources > 1 && market.utility === "leontief")
    throw unprovable(spec, "over every instance, Leontief utility is not linear in the demands");
  if (readsValuations(spec) && market.resources > 1 && drawn.length > 0)
    throw unprovable(spec, "over every instance, pf needs one resource or fixed valuations");
  if (readsValuations(spec) && coalition > 1 && drawn.some(([low]) => low === 0))
    throw unprovable(
      spec,
      "over every instance, a coalition under pf needs valuations that cannot be drawn as 0",
    );
}
