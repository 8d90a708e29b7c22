import { caseOf, confirm } from "../arena/confirm.js";
import { allocate, type Game } from "../arena/game.js";
import { exceedsRounding } from "../arena/rounding.js";
import { wholeEpisode } from "../arena/subgame.js";
import { liarsOf, truthOf, withLie } from "../market/market.js";
import type { Report } from "../market/types.js";
import { utilities } from "../market/utility.js";
import { costToOthers } from "../market/welfare.js";
import { sumAt } from "../support/arrays.js";
import type { Counterexample } from "./counterexample.js";
import type { Property } from "./property.js";
import type { Witness } from "./witness.js";

/** The liar's side of an episode. */
export interface Side {
  valuations: number[];
  /** Both indexed `[round][resource]`. */
  demands: number[][];
  received: number[][];
  /** Everyone's. */
  utilities: number[];
}

/** What `replay` gives, and `replay --json` prints. */
export interface Replay {
  version: 1;
  mechanism: string;
  agent: number;
  coalition?: number[];
  /** Whether the lie still pays, by more than rounding and however ties are broken. */
  holds: boolean;
  gain: number;
  recordedGain: number;
  truth: Side;
  lie: Side;
}

/** Plays a witness again, in a game that was set up from its episode. */
export async function replayWitness(property: Property, game: Game, witness: Witness): Promise<Replay> {
  const { agent, coalition } = witness;
  const agents = liarsOf(witness);
  const { truth, lie } = await playSides({ game, agents, lie: witness.lie });
  const tested = caseOf(wholeEpisode(game, agents), witness.lie);
  const compare = property.comparer();
  // A lie's gain is taken from the very plays that are shown.
  const shown = property.deviation
    ? [truth, lie].map(({ utilities }) => sumAt(utilities, agents))
    : (await compare([tested]))[0];
  const gain = shown[1] - shown[0];
  const holds =
    (await confirm(tested, shown, compare)).gain > 0 && (await exceedsRounding(tested.subgame, gain));
  return {
    version: 1,
    mechanism: witness.mechanism,
    agent,
    ...(coalition && { coalition }),
    holds,
    gain,
    recordedGain: witness.gain,
    truth,
    lie,
  };
}

/** Plays the whole episode with the truth, and then with the lie. */
export async function playSides({
  game,
  agents,
  lie,
}: Pick<Counterexample, "game" | "agents" | "lie">): Promise<{
  truth: Side;
  lie: Side;
  costToOthers: number;
}> {
  const { instance } = game.episode;
  const play = async (report: Report): Promise<Side> => {
    const allocations = await allocate(game.mechanism, withLie(instance, agents, report));
    return {
      ...report,
      received: allocations.map((round) => agents.flatMap((agent) => round[agent])),
      utilities: utilities(instance, allocations),
    };
  };
  const [truth, lying] = [await play(truthOf(instance, agents)), await play(lie)];
  return { truth, lie: lying, costToOthers: costToOthers(agents, truth.utilities, lying.utilities) };
}
