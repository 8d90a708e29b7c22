import { middle } from "../../market/distribution.js";
import type { Instance } from "../../market/types.js";
import { times } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { checkSize, type Shape } from "../../support/limits.js";
import type { Locate } from "../../support/validate.js";
import type { EpisodeSet } from "../scenario.js";
import type { ParsedScenario } from "../schema.js";
import { checkShape, liesAround, namesOf, refuseKeys, statedForecast, statedLies } from "../shapes.js";
import { entitlementsOf, supplyOf } from "../stated.js";

/** Episodes that the scenario writes out, all of one shape. */
export function listEpisodes(
  document: ParsedScenario,
  listed: NonNullable<ParsedScenario["instances"]>,
  locate: Locate,
): EpisodeSet {
  refuseKeys(document, ["valuations"], "each instance has its own", locate);
  const [first] = listed;
  const shape: Shape = {
    rounds: document.rounds ?? first.demands.length,
    agents: first.valuations.length,
    resources: first.valuations[0].length,
  };
  checkSize(shape, () => locate(["instances"]), "List fewer or smaller instances.", listed.length);
  const names = namesOf(document, shape, locate);
  const frame = { names, shape, locate };
  const entitlements = entitlementsOf(document, frame);
  const instances = listed.map(({ valuations, demands, ...own }, index): Instance => {
    const path = ["instances", index];
    checkShape(valuations, ["agents", "resources"], shape, [...path, "valuations"], locate);
    checkShape(demands, ["rounds", "agents", "resources"], shape, [...path, "demands"], locate);
    const supply =
      (own.budget ?? own.capacity) === undefined ? supplyOf(document, frame) : supplyOf(own, frame, path);
    return { ...supply, ...entitlements, valuations, demands };
  });
  const odd = instances.findIndex(({ capacity }) => !capacity !== !instances[0].capacity);
  if (odd >= 0)
    throw new InputError(
      `${locate(["instances", odd])} has another kind of supply than the first. Give every instance a budget, or every one a capacity.`,
    );
  const forecast = statedForecast(document, shape, locate);
  const believable = statedLies(document, shape, locate).valuation?.map(middle);
  const episodes = instances.map((instance, index) => {
    const expected = believable ?? instance.budget.map((total) => (total > 0 ? 1 / total : 1));
    return { index, instance, forecast, expectedValuations: times(shape.agents, () => expected) };
  });
  return {
    names,
    rounds: shape.rounds,
    source: { kind: "listed", episodes },
    lies: liesAround(instances),
    notes: [],
  };
}
