import type { Episode, Instance, Range } from "../../market/types.js";
import type { Arena } from "../container.js";
import { fullExploit } from "../exploit.js";
import { gameOf, type Rules } from "../game.js";
import type { Lead } from "./shrink.js";

export interface HuntUnit {
  task: "hunt";
  mechanism: string;
  episode: Episode;
  agent: number;
  ranges: { valuations: Range[][]; demands: Range[][] };
  rules: Rules;
}

export interface HuntEntry extends Lead {
  type: "hunt";
  mechanism: string;
}

export async function performHunt(
  { mechanism, episode, agent, rules }: HuntUnit,
  arena: Arena,
): Promise<HuntEntry[]> {
  const game = await gameOf(arena.composition(mechanism), episode, rules);
  return [{ type: "hunt", mechanism, episode, agent, ...(await fullExploit(game, agent)) }];
}
export type X = Instance;
