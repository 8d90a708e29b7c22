import { between, type Random } from "../market/random.js";
import type { Batch, Reports } from "./batch.js";
import type { Weights } from "./network.js";
import type { ByAgent, Rollout } from "./rollout.js";

const RESTARTS = 5;
const CLIMBS = 6;
/** As a share of the range of each lie. */
const FIRST_STRIDE = 0.15;

/** The best lie found in each game. The liar of game g is agent g mod N. */
export interface Attack {
  truthful: ByAgent;
  lies: Reports;
  /** By game; 0 where the lie is the truth. */
  gains: Float32Array;
}

/** Tries random lies, then climbs the gradient in valuations and in every round's demands from the best of them. */
export async function attack(
  rollout: Rollout,
  weights: Weights,
  batch: Batch,
  random: Random,
): Promise<Attack> {
  const { truth, low, high } = batch;
  const count = batch.games.length;
  const { agents, resources } = batch.games[0].market;
  const seat = (game: number): number => (game % agents) * count + game;
  const pull = new Float32Array(agents * count);
  for (let game = 0; game < count; game++) pull[seat(game)] = 1;

  /** Visits each number that a game's liar reports. Part 0 is the valuations. */
  const eachCell = (
    game: number,
    visit: (part: number, cell: number, low: number, high: number) => void,
  ): void => {
    for (let part = 0; part < truth.length; part++) {
      const kind = Math.min(part, 1);
      for (let m = 0; m < resources; m++) {
        const bound = m * count + game;
        visit(part, (game % agents) * resources * count + bound, low[kind][bound], high[kind][bound]);
      }
    }
  };

  const truthful = await rollout.utilities(weights, batch, truth);
  const [lies, trial] = [0, 1].map(() => truth.map((part) => part.slice()));
  const gains = new Float32Array(count);
  const keepIfBetter = (game: number, utilities: ByAgent): boolean => {
    const gain = utilities[seat(game)] - truthful[seat(game)];
    if (!(gain > gains[game])) return false;
    gains[game] = gain;
    eachCell(game, (part, cell) => {
      lies[part][cell] = trial[part][cell];
    });
    return true;
  };

  for (let restart = 0; restart < RESTARTS; restart++) {
    const ofDemands = restart === RESTARTS - 1;
    for (let game = 0; game < count; game++) {
      eachCell(game, (part, cell, least, most) => {
        // Draws overshoot the range, because the best lie is often at one of its ends.
        const redraws = ofDemands ? part > 0 && random() < 2 / (resources * (truth.length - 1)) : part === 0;
        const position = redraws ? Math.min(Math.max(between(random, -0.25, 1.25), 0), 1) : 0;
        trial[part][cell] = redraws ? least + (most - least) * position : lies[part][cell];
      });
    }
    const utilities = await rollout.utilities(weights, batch, trial);
    for (let game = 0; game < count; game++) keepIfBetter(game, utilities);
  }

  const { slopes } = await rollout.byReports(weights, batch, lies, pull);
  const strides = new Float32Array(count).fill(FIRST_STRIDE);
  /** Asking for more than the true demand brings nothing usable, which the slope from below does not show. */
  const slopeAt = (part: number, cell: number): number => {
    const slope = slopes[part][cell];
    const atKink = part > 0 && slope > 0 && lies[part][cell] === truth[part][cell];
    return atKink ? Math.max(slope - truth[0][cell], 0) : slope;
  };
  for (let climb = 0; climb < CLIMBS; climb++) {
    for (let game = 0; game < count; game++) {
      let steepest = Number.MIN_VALUE;
      eachCell(game, (part, cell, least, most) => {
        const slope = slopeAt(part, cell);
        const blocked = slope > 0 ? lies[part][cell] >= most : lies[part][cell] <= least;
        if (!blocked) steepest = Math.max(steepest, Math.abs(slope) * (most - least));
      });
      eachCell(game, (part, cell, least, most) => {
        const [from, honest] = [lies[part][cell], truth[part][cell]];
        const to = from + (strides[game] * slopeAt(part, cell) * (most - least) ** 2) / steepest;
        const staysHonest = to === honest || (part > 0 && (from - honest) * (to - honest) < 0);
        trial[part][cell] = staysHonest ? honest : Math.min(Math.max(to, least), most);
      });
    }
    const result = await rollout.byReports(weights, batch, trial, pull);
    for (let game = 0; game < count; game++) {
      const better = keepIfBetter(game, result.utilities);
      strides[game] *= better ? 1.3 : 0.4;
      if (!better) continue;
      eachCell(game, (part, cell) => {
        slopes[part][cell] = result.slopes[part][cell];
      });
    }
  }
  return { truthful, lies, gains };
}
