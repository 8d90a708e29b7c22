import { lieComparer } from "../arena/confirm.js";
import { type Finding, fullExploit } from "../arena/exploit.js";
import type { Game } from "../arena/game.js";
import { attainable, wholeEpisode } from "../arena/subgame.js";
import { EQUAL_GAIN } from "../support/tolerances.js";
import { shrinkLie } from "./counterexample.js";
import { describeLie } from "./describe.js";
import type { Property } from "./property.js";
import { DIGITS, simplifyLie, softenLie } from "./simpler-lies.js";

/** No agent or coalition gains by misreporting its valuations or demands while the others are truthful. */
export const strategyProof: Property = {
  deviation: { search: fullExploit, simplify: simplifyLie },
  comparer: lieComparer,
  describe: describeLie,
};

/** Among the lies that gain as much as this one, finds one that no number can bring nearer to the truth. */
export async function findMildest(game: Game, agents: number[], finding: Finding): Promise<Finding> {
  if (finding.gain === 0) return finding;
  const rounding = EQUAL_GAIN * attainable(wholeEpisode(game, agents));
  // Beside a plentiful resource, that rounding can be much of the gain.
  const least = finding.gain - Math.min(rounding, finding.gain * 10 ** -DIGITS);
  const { lie, gain } = await shrinkLie(strategyProof, softenLie, { ...finding, game, agents }, least);
  return { ...finding, lie, gain: Math.max(gain, finding.gain) };
}
