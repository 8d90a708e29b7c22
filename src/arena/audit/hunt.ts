import { climb } from "../../agents/search/climb.js";
import { evolve } from "../../agents/search/evolution.js";
import { pointOf } from "../../agents/search/lie-space.js";
import { type Point, Search } from "../../agents/search/search.js";
import { cloneMatrix, times } from "../../market/arrays.js";
import { truthOf } from "../../market/market.js";
import type { Episode, Instance } from "../../market/types.js";
import { State } from "../../mechanisms/state.js";
import { toleranceOf } from "../confirm.js";
import type { Arena } from "../container.js";
import { fullExploit } from "../exploit.js";
import { type Game, type Rules, streamOf, withGame } from "../game.js";
import { type Situation, Trial } from "../what-if.js";
import { JointSpace, type Ranges } from "./joint-space.js";
import type { Lead } from "./shrink.js";

export interface HuntUnit {
  task: "hunt";
  mechanism: string;
  /** Where the hunt sets out from. Its budget and forecast stay as they are. */
  episode: Episode;
  agent: number;
  ranges: Ranges;
  rules: Rules;
  derived: Pick<Ranges, "silent">;
}

export interface HuntEntry extends Lead {
  type: "hunt";
  mechanism: string;
}

/** Climbing and CMA-ES take turns this many times, and each turn has the trials of one search for a lie. */
const TURNS = 3;
const CLIMBERS = 8;

/** Searches instances and lies together for the largest ratio, then audits the instance that it ends on. */
export function performHunt(unit: HuntUnit, arena: Arena): Promise<HuntEntry[]> {
  return withGame(arena.composition(unit.mechanism), unit.episode, unit.rules, (game) => hunt(game, unit));
}

async function hunt(
  game: Game,
  { mechanism, episode, agent, ranges, rules, derived }: HuntUnit,
): Promise<HuntEntry[]> {
  const space = new JointSpace({ ...ranges, ...derived }, rules.lies, agent, episode.instance.demands.length);
  const { low, high } = space;
  const random = streamOf(game, "hunt", agent);
  const landscape = {
    low,
    high,
    ceiling: Infinity,
    admit: (point: Point) => space.admit(point),
    score: ratios(game, agent, space),
  };
  const search = new Search(landscape, TURNS * rules.trials, random);
  const { lie } = await fullExploit(game, agent, { trials: Math.ceil(rules.trials / 20) });
  let climbers = await search.attempt(times(CLIMBERS, () => space.pointOf(episode.instance, lie)));
  for (let turn = 1; turn <= TURNS; turn++) {
    climbers = await climb(
      search,
      climbers,
      (point) => space.neighbour(point, random),
      (turn - 0.5) * rules.trials,
    );
    await evolve(search, space.smooth, (k) => 0.03 * (high[k] - low[k]), turn * rules.trials);
    climbers = [search.best, ...climbers.slice(1, climbers.length / 3)];
  }
  const found = candidate(game, agent);
  space.decode(search.best.point, found.situation.instance, found.truth, found.lie);
  const hunted = { ...episode, instance: found.situation.instance };
  const finding = await fullExploit({ ...game, episode: hunted }, agent, { leads: [found.lie] });
  return [
    { type: "hunt", mechanism, episode: hunted, agent, ...finding, trials: finding.trials + search.spent },
  ];
}

/** Room for one instance, with the liar's truth and lie in it. */
interface Candidate {
  situation: Situation;
  truth: Point;
  lie: Point;
  truthful: Trial;
  lying: Trial;
}

function candidate({ mechanism, episode }: Game, agent: number): Candidate {
  const { budget, valuations, demands } = episode.instance;
  const instance: Instance = {
    budget,
    valuations: cloneMatrix(valuations),
    demands: demands.map(cloneMatrix),
  };
  const situation = { mechanism, instance, agent, start: new State(mechanism.market), end: demands.length };
  const truth = pointOf(truthOf(instance, agent));
  return {
    situation,
    truth,
    lie: truth.slice(),
    truthful: new Trial(situation),
    lying: new Trial(situation),
  };
}

function ratios(game: Game, agent: number, space: JointSpace): (points: Point[]) => Promise<number[]> {
  const candidates: Candidate[] = [];
  // A cushion far above rounding keeps the hunt away from ratios of two utilities that are next to nothing.
  const largest = candidate(game, agent);
  space.decode(space.high, largest.situation.instance, largest.truth, largest.lie);
  const cushion = Math.max(10 * toleranceOf(largest.situation), Number.MIN_VALUE);
  return async (points) => {
    const lines = points.flatMap((point, k) => {
      candidates[k] ??= candidate(game, agent);
      const { situation, truth, lie, truthful, lying } = candidates[k];
      space.decode(point, situation.instance, truth, lie);
      return [truthful.begin(truth), lying.begin(lie)];
    });
    await game.mechanism.play(lines);
    return points.map(
      (_, k) => (candidates[k].lying.utility + cushion) / (candidates[k].truthful.utility + cushion),
    );
  };
}
