import { z } from "zod";
import { expectRepeated } from "../arena/confirm.js";
import { findingSchema, wholeEpisode } from "../arena/exploit.js";
import type { Game } from "../arena/game.js";
import { liarsOf, truthOf } from "../market/market.js";
import { episodeSchema, type Names } from "../market/types.js";
import { costToOthers } from "../market/welfare.js";
import type { Ranges } from "../search/joint-space.js";
import { sumAt } from "../support/arrays.js";
import { whole } from "../support/schemas.js";
import { describeLie } from "./describe.js";
import { sideOf } from "./replay.js";
import { withRoundNumbers } from "./simplify-instance.js";
import { simplest } from "./simplify-lie.js";
import type { Witness } from "./witness.js";

export const locatedFindingSchema = findingSchema.extend({
  episode: episodeSchema,
  agent: whole,
  coalition: z.array(whole).optional(),
});
/** A finding with the episode that it was found in. */
export type LocatedFinding = z.infer<typeof locatedFindingSchema>;

/** The share of its gain that a lie keeps as it is simplified. */
const KEPT = 0.98;

/**
 * The finding as a simple lie that still gains more than `above`. With `ranges`, the instance was hunted, and its own
 * numbers are rounded too.
 */
export async function witnessOf(
  found: Game,
  lead: LocatedFinding,
  { names, above, ranges }: { names: Names; above: number; ranges?: Ranges },
): Promise<Witness> {
  const { agent, coalition } = lead;
  const liars = liarsOf(lead);
  // A hunted instance's truthful utility changes as it is rounded, so it is the ratio that is kept.
  const least = (truthful: number): number =>
    Math.max(KEPT * lead.gain * (truthful === lead.truthful ? 1 : truthful / lead.truthful), above);
  let [game, finding] = [found, await simplest(found, liars, lead, least(lead.truthful))];
  if (ranges) {
    [game, finding] = await withRoundNumbers(game, liars, finding, ranges, least);
    finding = await simplest(game, liars, finding, least(finding.truthful));
  }
  const { episode, rules } = game;
  const { truthful, gain, lie } = finding;
  const truth = await sideOf(game, liars, truthOf(episode.instance, liars));
  const lying = await sideOf(game, liars, lie);
  expectRepeated(wholeEpisode(game, liars), truthful + gain, sumAt(lying.utilities, liars));
  if (gain === 0) throw game.mechanism.unrepeatable(0);
  return {
    version: 1,
    sentence: describeLie(episode.instance, names, liars, finding),
    mechanism: game.mechanism.spec.name,
    agent,
    ...(coalition && { coalition }),
    truthful,
    gain,
    costToOthers: costToOthers(liars, truth.utilities, lying.utilities),
    lie,
    received: { truth: truth.received, lie: lying.received },
    lies: rules.lies,
    lambda: rules.lambda,
    names,
    episode,
  };
}
