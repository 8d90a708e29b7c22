import { z } from "zod";
import { type Game, streamOf } from "../../arena/game.js";
import { exceedsRounding, toleranceOf } from "../../arena/rounding.js";
import { attainable, wholeEpisode } from "../../arena/subgame.js";
import { times } from "../../support/arrays.js";
import { shuffle } from "../../support/random.js";
import { whole } from "../../support/schemas.js";
import type { EpisodeEntry, FindingEntry } from "./entries.js";

// Which agents of an episode are searched.

/** Those that the truth leaves short of the most that they could get, the shortest first. No lie can help the others. */
export async function shortAgents(game: Game, truthful: number[]): Promise<number[]> {
  const shortfalls = new Map<number, number>();
  for (const [agent, utility] of truthful.entries()) {
    const subgame = wholeEpisode(game, [agent]);
    const shortfall = attainable(subgame) - utility;
    if (await exceedsRounding(subgame, shortfall)) shortfalls.set(agent, shortfall - toleranceOf(subgame));
  }
  return [...shortfalls].sort(([, a], [, b]) => b - a).map(([agent]) => agent);
}

/** A uniform sample, so that its mean estimates the mean over all agents. A larger one extends a smaller one. */
export function sampleAgents(game: Game, count: number): number[] {
  if (count === 0) return [];
  const everyone = times(game.mechanism.market.agents, (agent) => agent);
  return shuffle(streamOf(game, "sample", 0), everyone)
    .slice(0, count)
    .sort((a, b) => a - b);
}

/** What a unit says of its search. */
export const searchedSchema = z.object({
  /** How many agents to search. */
  searched: whole,
  /** Whether that counts only the agents that are left short. */
  countsShort: z.boolean().optional(),
});

/** Beside a sample that the effort forced, this many of the shortest agents are searched too. */
const SHORTEST = 4;

interface Chosen {
  /** All to be searched, in order. */
  agents: number[];
  /** Those of them that are outside the sample, and so count toward no mean over agents. */
  unsampled: number[];
  /** Those that are left short, and yet not searched. */
  leftOut: number[];
}

export function chooseAgents(
  game: Game,
  short: number[],
  { searched, countsShort }: z.infer<typeof searchedSchema>,
): Chosen {
  const everyone = game.mechanism.market.agents;
  const sample = new Set(
    sampleAgents(game, countsShort ? Math.ceil((everyone * searched) / Math.max(short.length, 1)) : searched),
  );
  const unsampled = short.slice(0, countsShort ? SHORTEST : 0).filter((agent) => !sample.has(agent));
  const inOrder = (agents: number[]): number[] => agents.sort((a, b) => a - b);
  const leftOut = inOrder(short.filter((agent) => !sample.has(agent) && !unsampled.includes(agent)));
  return { agents: inOrder([...sample, ...unsampled]), unsampled, leftOut };
}

/** What an episode's entry says of a sample. It says nothing if there was none. */
export function sampleFields({ unsampled, leftOut }: Chosen): Pick<EpisodeEntry, "unsampled" | "leftOut"> {
  return { ...(unsampled.length > 0 && { unsampled }), ...(leftOut.length > 0 && { leftOut }) };
}

/** The findings whose mean estimates the mean over all agents. */
export function sampledFindings({ unsampled = [] }: EpisodeEntry, findings: FindingEntry[]): FindingEntry[] {
  return findings.filter(({ agent }) => !unsampled.includes(agent));
}

/** The groups of `size` out of `count`, in order. */
export function* combinations(count: number, size: number): Generator<number[]> {
  if (size === 0) yield [];
  else
    for (let last = size - 1; last < count; last++)
      for (const rest of combinations(last, size - 1)) yield [...rest, last];
}

/**
 * Up to `most` coalitions of each size from `size` down to 2 that could gain, which takes a member that is left short.
 * Those of the shortest agents come first, and then those with the agents that have most to give up.
 */
export function chooseCoalitions(
  short: number[],
  truthful: number[],
  size: number,
  most: number,
): { coalitions: number[][]; isAll: boolean } {
  const content = [...truthful.keys()].filter((agent) => !short.includes(agent));
  const order = [...short, ...content.sort((a, b) => truthful[b] - truthful[a])];
  const coalitions: number[][] = [];
  let isAll = true;
  for (let members = size; members > 1 && short.length > 0; members--) {
    const enough = coalitions.length + most;
    for (const places of combinations(order.length, members)) {
      if (places[0] >= short.length) continue;
      isAll &&= coalitions.length < enough;
      if (coalitions.length === enough) break;
      coalitions.push(places.map((place) => order[place]).sort((a, b) => a - b));
    }
  }
  return { coalitions, isAll };
}
