import type { Case, Comparison } from "../../dist/arena/confirm.js";
import { allocate } from "../../dist/arena/game.js";
import { weightsOf } from "../../dist/market/market.js";
import { roundUtility } from "../../dist/market/utility.js";
import type { Property } from "../../dist/properties/property.js";
import { largest, sum } from "../../dist/support/arrays.js";
import { called } from "../../dist/support/text.js";

/** No agent would rather have another's bundles, scaled by their weights. */
export const envyFree: Property = {
  comparer: () => (cases) => Promise.all(cases.map(compareBundles)),
  describe: (_, names, [agent], { truthful, gain }) =>
    `${called("Agent", names.agents[agent])} has ${truthful}, and would have ${truthful + gain} with another's bundles.`,
};

async function compareBundles({ subgame: { mechanism, instance, liars } }: Case): Promise<Comparison> {
  const [[agent], weights] = [liars, weightsOf(instance)];
  const allocations = await allocate(mechanism, instance);
  const worths = weights.map((weight, other) => {
    const scale = (bundle: number[]): number[] => bundle.map((amount) => (amount * weights[agent]) / weight);
    return sum(allocations.map((rows, round) => roundUtility(instance, agent, round, scale(rows[other]))));
  });
  return [worths[agent], largest(worths)];
}
