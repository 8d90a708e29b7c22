import { z } from "zod";
import { locatedFindingSchema } from "../../arena/exploit.js";
import { withGame } from "../../arena/game.js";
import type { Registry } from "../../arena/registry.js";
import { namesSchema } from "../../market/types.js";
import { DEFAULT_PROPERTY } from "../../properties/built-in.js";
import { shrinkToWitness } from "../../properties/shrink.js";
import type { Witness } from "../../properties/witness.js";
import { defineTask } from "../../runner/task.js";
import { huntRangesSchema } from "../../search/joint-space.js";
import { gameUnit } from "../shared/units.js";

export const witnessUnit = gameUnit.omit({ episode: true }).extend({
  task: z.literal("witness"),
  names: namesSchema,
  lead: locatedFindingSchema,
  /** The claimed bound that the lie breaks, and has to go on breaking. */
  above: z.number(),
  derived: z.object({ ranges: huntRangesSchema.optional() }).optional(),
});
export type WitnessUnit = z.infer<typeof witnessUnit>;

/** A mechanism's witness, as an event or in a log. */
export interface WitnessEntry {
  type: "witness";
  mechanism: string;
  witness: Witness;
}

export function performWitness(unit: Omit<WitnessUnit, "task">, registry: Registry): Promise<WitnessEntry[]> {
  const { mechanism, lead, rules, names, above, derived } = unit;
  return withGame(registry.mechanism(mechanism), lead.episode, rules, async (game) => [
    {
      type: "witness",
      mechanism,
      witness: await shrinkToWitness(DEFAULT_PROPERTY, game, lead, { names, above, ...derived }),
    },
  ]);
}

export const witnessTask = defineTask<WitnessUnit>(witnessUnit, performWitness);
