/**
 * Drops agents and rounds from a counterexample, but only those that make no difference: its truthful utility, its gain
 * and its cost to the others must all stay as they were. So its figures hold both in the small market that a witness
 * shows and in the episode where it was found, and never claim anything of a market outside the scenario.
 */

import { caseOf, confirm } from "../arena/confirm.js";
import { type Game, gameOf } from "../arena/game.js";
import { wholeEpisode } from "../arena/subgame.js";
import { truthOf } from "../market/market.js";
import { pick, type Selection, selectAll, selectEpisode } from "../market/selection.js";
import { needs } from "../market/utility.js";
import { InputError } from "../support/errors.js";
import { counted } from "../support/text.js";
import { ROUNDING } from "../support/tolerances.js";
import type { Counterexample } from "./counterexample.js";
import type { Property } from "./property.js";
import { playSides } from "./replay.js";
import { Shrinker } from "./shrinker.js";

/** Each try sets the mechanism up anew, and plays the whole episode several times. */
const MOST_TRIES = 200;

/**
 * The agents and rounds to keep, with which it still gains more than `above`. The rounds of a scenario's episode are only
 * dropped from the end, so that the rest keep their numbers. A hunted instance may lose any.
 */
export async function selectNeeded(
  property: Property,
  found: Counterexample,
  { above, isHunted }: { above: number; isHunted: boolean },
): Promise<Selection> {
  const { game, agents, lie, truthful, gain } = found;
  const { instance } = game.episode;
  // A user's code is never set up for a market that the user did not ask about, where it might hang or crash.
  if (game.mechanism.spec.isUntrusted) return selectAll(instance);
  const { costToOthers } = await playSides(found);
  const changesNothing = async (selection: Selection): Promise<boolean> => {
    const small = selection.rounds.length > 0 && (await narrow(found, selection).catch(ignoreRefusal));
    if (!small) return false;
    const now = await confirm(
      caseOf(wholeEpisode(small.game, small.agents), small.lie),
      [],
      property.comparer(),
    );
    return (
      now.gain > above &&
      Math.abs(now.gain - gain) <= ROUNDING * gain &&
      Math.abs(now.truthful - truthful) <= ROUNDING * truthful &&
      Math.abs((await playSides(small)).costToOthers - costToOthers) <= ROUNDING * Math.abs(costToOthers)
    );
  };
  const shrinker = new Shrinker(selectAll(instance), { confirm: changesNothing }, MOST_TRIES);
  const drop = (axis: keyof Selection, candidates: number[]): Promise<void> =>
    shrinker.removeRuns(
      (current) => candidates.filter((place) => current[axis].includes(place)),
      (current, run) => ({ ...current, [axis]: current[axis].filter((place) => !run.includes(place)) }),
      [1, candidates.length],
    );

  const truth = truthOf(instance, agents).demands;
  const isTrue = (round: number): boolean =>
    lie.demands[round].every((asked, m) => asked === truth[round][m]);
  if (isHunted) await drop("rounds", shrinker.current.rounds.filter(isTrue));
  else {
    const shorter = function* ({ agents, rounds }: Selection): Generator<Selection> {
      const spare = rounds.length - 1 - rounds.findLastIndex((round) => !isTrue(round));
      for (let cut = spare; cut > 0; cut >>= 1) yield { agents, rounds: rounds.slice(0, -cut) };
    };
    while (await shrinker.offer(shorter(shrinker.current)));
  }
  // Those that need least are likeliest not to matter, so they are put side by side.
  const needed = needs(selectEpisode(game.episode, shrinker.current).instance);
  const others = shrinker.current.agents.filter((agent) => !agents.includes(agent));
  await drop(
    "agents",
    others.sort((a, b) => needed[a] - needed[b]),
  );
  return shrinker.current;
}

/** A network refuses a market of another size than its own. */
function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

/** The counterexample in the smaller market, with its agents numbered as they are there. */
export async function narrow(found: Counterexample, selection: Selection): Promise<Counterexample> {
  const { mechanism, episode, rules }: Game = found.game;
  return {
    ...found,
    game: await gameOf(mechanism.spec, selectEpisode(episode, selection), rules),
    agents: found.agents.map((agent) => selection.agents.indexOf(agent)),
    lie: { ...found.lie, demands: pick(found.lie.demands, selection.rounds) },
  };
}

/** Says how much of the game's market a selection leaves out. It is empty if that is nothing. */
export function describeDropped({ mechanism: { market } }: Game, { agents, rounds }: Selection): string {
  const [fewerAgents, fewerRounds] = [market.agents - agents.length, market.rounds - rounds.length];
  const which = rounds.at(-1) === rounds.length - 1 ? "later round" : "round";
  const parts = [
    ...(fewerAgents > 0 ? [counted(fewerAgents, "other agent")] : []),
    ...(fewerRounds > 0 ? [counted(fewerRounds, which)] : []),
  ];
  return parts.length > 0 ? `Leaving out ${parts.join(" and ")} changes none of this.` : "";
}
