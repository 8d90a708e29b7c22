import { truthOf, withLie } from "../market/market.js";
import type { Report } from "../market/types.js";
import { utilities } from "../market/utility.js";
import { beyondRounding } from "../support/tolerances.js";
import { type Finding, fullExploit } from "./exploit.js";
import { allocate, type Game } from "./game.js";

interface CoalitionFinding extends Finding {
  coalition: number[];
  /** What each member gains by the lie. Their sum is the gain. */
  memberGains: number[];
  /** The best lie found by which no member loses, or the truth. */
  withoutLoser: Pick<Finding, "gain" | "lie">;
}

/**
 * Says who gains by `summed`, a coalition's lie with the largest summed gain. If a member loses by it, a second search
 * allows only lies by which none does.
 */
export async function splitAmongMembers(
  game: Game,
  coalition: number[],
  summed: Finding,
): Promise<CoalitionFinding> {
  const { instance } = game.episode;
  const earned = async (lie: Report): Promise<number[]> => {
    const all = utilities(instance, await allocate(game.mechanism, withLie(instance, coalition, lie)));
    return coalition.map((agent) => all[agent]);
  };
  const floors = await earned(truthOf(instance, coalition));
  const gainsBy = async ({ lie }: Finding): Promise<number[]> =>
    (await earned(lie)).map((utility, k) => beyondRounding(utility - floors[k], floors[k]));
  const hasLoser = (await gainsBy(summed)).some((gain) => gain < 0);
  const fair = hasLoser ? await fullExploit(game, coalition, { floors, leads: [summed.lie] }) : summed;
  const best = fair.gain > summed.gain ? fair : summed;
  return {
    ...best,
    trials: summed.trials + (hasLoser ? fair.trials : 0),
    coalition,
    memberGains: await gainsBy(best),
    withoutLoser: { gain: fair.gain, lie: fair.lie },
  };
}
