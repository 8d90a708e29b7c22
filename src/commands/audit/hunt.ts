import { z } from "zod";
import { coalitionExploit } from "../../arena/coalition.js";
import { toleranceOf } from "../../arena/confirm.js";
import { fullTrials } from "../../arena/effort.js";
import { BATCH, fullExploit } from "../../arena/exploit.js";
import { type Game, streamOf } from "../../arena/game.js";
import { type Subgame, Trial } from "../../arena/what-if.js";
import { cloneInstance, liarsOf, truthOf } from "../../market/market.js";
import { State } from "../../mechanisms/state.js";
import type { LocatedFinding } from "../../properties/shrink.js";
import { defineTask } from "../../runner/task.js";
import { climb } from "../../search/climb.js";
import { huntRangesSchema, JointSpace } from "../../search/joint-space.js";
import { pointOf, reportOf } from "../../search/report-vector.js";
import { type Point, Search } from "../../search/search.js";
import { times } from "../../support/arrays.js";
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

/** Each stage has the trials of one search for a lie, and a third of its climbers go on. */
const STAGES = 3;
const CLIMBERS = 8;

export const huntTask = defineTask(huntUnit, onGame(huntGroups));

/** A coalition's hunt is followed by one for some of its members. The hunts take the smaller sizes in turn. */
async function huntGroups(game: Game, unit: HuntUnit): Promise<HuntEntry[]> {
  const { coalition, episode } = unit;
  if (!coalition) return [await hunt(game, unit)];
  const members = coalition.slice(0, 1 + (episode.index % (coalition.length - 1)));
  const fewer = { ...unit, coalition: members.length > 1 ? members : undefined };
  return [await hunt(game, unit), await hunt(game, fewer)];
}

/** Searches instances and lies together for the largest ratio, then audits the instance that it ends on. */
export async function hunt(
  game: Game,
  unit: Pick<HuntUnit, "mechanism" | "agent" | "coalition" | "ranges" | "derived">,
): Promise<HuntEntry> {
  const { mechanism, agent, coalition, ranges, derived } = unit;
  const { episode, rules } = game;
  const liars = liarsOf(unit);
  const { rounds, resources } = game.mechanism.market;
  const space = new JointSpace({ ...ranges, ...derived }, rules.lies, liars, rounds);
  const random = streamOf(game, "hunt", agent);
  const objective = {
    low: space.low,
    high: space.high,
    ceiling: Infinity,
    batch: game.mechanism.takesBatches ? BATCH : undefined,
    admit: (point: Point) => space.admit(point),
    score: ratios(game, liars, space),
  };
  const trials = fullTrials(rules.trials, rounds);
  const search = new Search(objective, STAGES * trials, random);
  const { lie } = await fullExploit(game, liars, { trials: Math.ceil(rules.trials / 20) });
  let climbers = await search.evaluate(times(CLIMBERS, () => space.pointOf(episode.instance, lie)));
  for (let stage = 1; stage <= STAGES; stage++) {
    climbers = await climb(
      search,
      climbers,
      ({ point }) => space.neighbour(point, random, stage === STAGES),
      stage * trials,
    );
    climbers = climbers.slice(0, Math.ceil(climbers.length / 3));
  }
  const found = candidate(game, liars);
  space.decode(search.best.point, found.subgame.instance, found.truth, found.lie);
  const hunted = { ...game, episode: { ...episode, instance: found.subgame.instance } };
  const leads = [reportOf(found.lie, liars.length * resources)];
  const finding = await (coalition ? coalitionExploit : fullExploit)(hunted, liars, { leads });
  return {
    type: "hunt",
    mechanism,
    episode: hunted.episode,
    agent,
    ...finding,
    trials: finding.trials + search.spent,
  };
}

/** Room for one instance, with the liar's truth and lie in it. */
interface Candidate {
  subgame: Subgame;
  truth: Point;
  lie: Point;
  truthful: Trial;
  lying: Trial;
}

function candidate({ mechanism, episode }: Game, liars: number[]): Candidate {
  const instance = cloneInstance(episode.instance);
  const subgame = {
    mechanism,
    instance,
    liars,
    start: new State(mechanism.market),
    end: instance.demands.length,
  };
  const truth = pointOf(truthOf(instance, liars));
  return {
    subgame,
    truth,
    lie: truth.slice(),
    truthful: new Trial(subgame),
    lying: new Trial(subgame),
  };
}

function ratios(game: Game, liars: number[], space: JointSpace): (points: Point[]) => Promise<number[]> {
  const candidates: Candidate[] = [];
  // A regulariser far above rounding keeps the hunt away from ratios of two utilities that are next to nothing.
  const largest = candidate(game, liars);
  space.decode(space.high, largest.subgame.instance, largest.truth, largest.lie);
  const regulariser = Math.max(10 * toleranceOf(largest.subgame), Number.MIN_VALUE);
  return async (points) => {
    const trajectories = points.flatMap((point, k) => {
      candidates[k] ??= candidate(game, liars);
      const { subgame, truth, lie, truthful, lying } = candidates[k];
      space.decode(point, subgame.instance, truth, lie);
      return [truthful.begin(truth), lying.begin(lie)];
    });
    await game.mechanism.play(trajectories);
    return points.map(
      (_, k) => (candidates[k].lying.utility + regulariser) / (candidates[k].truthful.utility + regulariser),
    );
  };
}
