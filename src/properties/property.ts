import { type Compare, caseOf, confirm } from "../arena/confirm.js";
import type { Finding, SearchOptions } from "../arena/exploit.js";
import type { Game } from "../arena/game.js";
import { wholeEpisode } from "../arena/subgame.js";
import { truthOf } from "../market/market.js";
import type { Instance, Names } from "../market/types.js";
import type { LieSpace } from "../search/lie-space.js";
import type { Point } from "../search/search.js";
import type { Shrinker } from "./shrinker.js";

/**
 * A claim about a mechanism: that no agents would be better off with some alternative than they are when all are truthful.
 * A case of it is an instance and the agents in question, and also their lie if the claim has a `deviation`.
 */
export interface Property {
  /** Absent from a claim about truthful play. */
  deviation?: Deviation;
  /** Makes the function that says how far cases violate the claim. That may reuse buffers from call to call. */
  comparer(): Compare;
  /** A violation as a sentence. */
  describe(instance: Instance, names: Names, agents: number[], found: Omit<Finding, "trials">): string;
}

/** The lies that a claim covers. */
export interface Deviation {
  /** The confirmed lie that gains most in the game's own instance, or else the truth. */
  search(game: Game, liars: number[], options: SearchOptions): Promise<Finding>;
  /** Offers the shrinker simpler lies. */
  simplify(shrinker: Shrinker<Point>, space: LieSpace): Promise<void>;
}

/** The largest confirmed violation for some agents in the game's own instance. Its gain is 0 if none is found. */
export async function findViolation(
  { deviation, comparer }: Property,
  game: Game,
  agents: number[],
  options: SearchOptions = {},
): Promise<Finding> {
  if (deviation) return deviation.search(game, agents, options);
  const lie = truthOf(game.episode.instance, agents);
  return { ...(await confirm(caseOf(wholeEpisode(game, agents), lie), [], comparer())), lie, trials: 1 };
}
