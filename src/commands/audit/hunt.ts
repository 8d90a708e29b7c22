import { z } from "zod";
import { splitAmongMembers } from "../../arena/coalition.js";
import type { LocatedFinding } from "../../arena/exploit.js";
import type { Game } from "../../arena/game.js";
import { liarsOf } from "../../market/market.js";
import { DEFAULT_PROPERTY } from "../../properties/built-in.js";
import { hunt } from "../../properties/hunt.js";
import { defineTask } from "../../runner/task.js";
import { huntRangesSchema } from "../../search/joint-space.js";
import { whole } from "../../support/schemas.js";
import type { FindingEntry } from "../shared/entries.js";
import { gameUnit, onGame } from "../shared/units.js";

/** The hunt sets out from the unit's episode, whose budget and forecast stay as they are. */
const huntUnit = gameUnit.extend({
  task: z.literal("hunt"),
  agent: whole,
  coalition: z.array(whole).optional(),
  ranges: huntRangesSchema,
  derived: huntRangesSchema.pick({ silent: true }),
});
export type HuntUnit = z.infer<typeof huntUnit>;

/** The best instance and lie that one hunt found. */
export interface HuntEntry extends LocatedFinding, Pick<FindingEntry, "memberGains" | "withoutLoser"> {
  type: "hunt";
  mechanism: string;
}

export const huntTask = defineTask(huntUnit, onGame(huntGroups));

/** A coalition's hunt is followed by one for some of its members. The hunts take the smaller sizes in turn. */
async function huntGroups(game: Game, unit: HuntUnit): Promise<HuntEntry[]> {
  const { coalition, episode } = unit;
  if (!coalition) return [await performHunt(game, unit)];
  const members = coalition.slice(0, 1 + (episode.index % (coalition.length - 1)));
  const fewer = { ...unit, coalition: members.length > 1 ? members : undefined };
  return [await performHunt(game, unit), await performHunt(game, fewer)];
}

export async function performHunt(
  game: Game,
  unit: Pick<HuntUnit, "mechanism" | "agent" | "coalition" | "ranges" | "derived">,
): Promise<HuntEntry> {
  const { mechanism, agent, coalition, ranges, derived } = unit;
  const { hunted, finding } = await hunt(DEFAULT_PROPERTY, game, liarsOf(unit), { ...ranges, ...derived });
  const found = coalition ? await splitAmongMembers(hunted, coalition, finding) : finding;
  return { type: "hunt", mechanism, episode: hunted.episode, agent, ...found };
}
