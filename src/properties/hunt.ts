import type { Case } from "../arena/confirm.js";
import { fullTrials } from "../arena/effort.js";
import type { Finding } from "../arena/exploit.js";
import { type Game, streamOf } from "../arena/game.js";
import { toleranceOf } from "../arena/rounding.js";
import { wholeEpisode } from "../arena/subgame.js";
import { cloneInstance, truthOf } from "../market/market.js";
import { climb } from "../search/climb.js";
import { JointSpace, type Ranges } from "../search/joint-space.js";
import { pointOf, reportOf } from "../search/report-vector.js";
import { type Point, Search } from "../search/search.js";
import { times } from "../support/arrays.js";
import { findViolation, type Property } from "./property.js";

/** Each stage has the trials of one search for a lie, and a third of its climbers go on. */
const STAGES = 3;
const CLIMBERS = 8;

/**
 * Searches instances within the ranges, together with the agents' lies if the claim has any, for the largest ratio. It
 * sets out from the game's episode, whose supply and forecast stay as they are. It returns the game that it ends on.
 */
export async function hunt(
  property: Property,
  game: Game,
  agents: number[],
  ranges: Ranges,
): Promise<{ hunted: Game; finding: Finding }> {
  const { mechanism, episode, rules } = game;
  const { rounds, resources } = mechanism.market;
  const space = new JointSpace(ranges, rules.lies, property.deviation ? agents : [], rounds);
  // Cases are written over, since a hunt tries very many.
  const cases: Case[] = [];
  const decode = (point: Point, slot: number): Case => {
    cases[slot] ??= blankCase(game, agents);
    const { subgame, truth, lie } = cases[slot];
    space.decode(point, subgame.instance, truth, lie);
    return cases[slot];
  };
  // A regulariser far above rounding keeps the hunt away from ratios of two utilities that are next to nothing.
  const regulariser = Math.max(10 * toleranceOf(decode(space.high, 0).subgame), Number.MIN_VALUE);
  const compare = property.comparer();
  const objective = {
    enough: Infinity,
    batch: mechanism.batch,
    admit: (point: Point) => space.admit(point),
    score: async (points: Point[]) =>
      (await compare(points.map(decode))).map(
        ([truthful, alternative]) => (alternative + regulariser) / (truthful + regulariser),
      ),
  };
  const random = streamOf(game, "hunt", agents[0]);
  const trials = fullTrials(rules.trials, rounds);
  const search = new Search(objective, STAGES * trials, random);
  const first = await findViolation(property, game, agents, { trials: Math.ceil(rules.trials / 20) });
  let climbers = await search.evaluate(times(CLIMBERS, () => space.pointOf(episode.instance, first.lie)));
  for (let stage = 1; stage <= STAGES; stage++) {
    climbers = await climb(
      search,
      climbers,
      ({ point }) => space.neighbour(point, random, stage === STAGES),
      stage * trials,
    );
    climbers = climbers.slice(0, Math.ceil(climbers.length / 3));
  }
  const { subgame, lie } = decode(search.best.point, 0);
  const hunted = { ...game, episode: { ...episode, instance: subgame.instance } };
  const leads = [reportOf(lie, agents.length * resources)];
  const finding = await findViolation(property, hunted, agents, { leads });
  return { hunted, finding: { ...finding, trials: finding.trials + search.spent } };
}

/** It runs to the last round, since the agents may come to need something in any. */
function blankCase(game: Game, agents: number[]): Case {
  const instance = cloneInstance(game.episode.instance);
  const truth = pointOf(truthOf(instance, agents));
  const subgame = { ...wholeEpisode(game, agents), instance, end: instance.demands.length };
  return { subgame, truth, lie: truth.slice() };
}
