import { clamp, times } from "../support/arrays.js";
import type { Random } from "../support/random.js";
import type { Batch, Reports } from "./batch.js";
import type { ByAgent, EpisodeGraph } from "./episode-graph.js";
import type { Weights } from "./network.js";
import { RESTARTS, type ReportedNumber } from "./restarts.js";

const CLIMBS = 6;
/** The first step of a climb, as a share of the range of each false number. */
const FIRST_STRIDE = 0.2;

/** The best lie found in each game. The liar of game g is agent g mod N. */
export interface GradientAttack {
  truthful: ByAgent;
  lies: Reports;
  /** By game; 0 where the lie is the truth. */
  gains: Float32Array;
}

/** Tries random lies, then climbs the gradient in valuations and in every round's demands from the best of them. */
export async function attack(
  graph: EpisodeGraph,
  weights: Weights,
  batch: Batch,
  random: Random,
): Promise<GradientAttack> {
  const { truth, games } = batch;
  const count = games.length;
  const { agents, resources } = games[0].market;
  const seat = (game: number): number => (game % agents) * count + game;
  const cellsByGame = times(count, (game) => liarCells(batch, game));
  const truthful = await graph.utilities(weights, batch, truth);
  const [lies, trial] = times(2, () => truth.map((part) => part.slice()));
  const gains = new Float32Array(count);
  const keepIfBetter = (game: number, utilities: ByAgent): boolean => {
    const gain = utilities[seat(game)] - truthful[seat(game)];
    if (!(gain > gains[game])) return false;
    gains[game] = gain;
    copyCells(cellsByGame[game], trial, lies);
    return true;
  };

  for (const restart of RESTARTS) {
    for (const cells of cellsByGame) {
      const change = restart(truth.length - 1, resources, random);
      for (const cell of cells) trial[cell.part][cell.index] = change(cell) ?? lies[cell.part][cell.index];
    }
    const utilities = await graph.utilities(weights, batch, trial);
    for (let game = 0; game < count; game++) keepIfBetter(game, utilities);
  }

  const cotangent = new Float32Array(agents * count);
  for (let game = 0; game < count; game++) cotangent[seat(game)] = 1;
  const { gradients } = await graph.byReports(weights, batch, lies, cotangent);
  const strides = new Float32Array(count).fill(FIRST_STRIDE);
  for (let climb = 0; climb < CLIMBS; climb++) {
    for (let game = 0; game < count; game++)
      ascend(cellsByGame[game], strides[game], { truth, lies, gradients }, trial);
    const result = await graph.byReports(weights, batch, trial, cotangent);
    for (let game = 0; game < count; game++) {
      const improved = keepIfBetter(game, result.utilities);
      strides[game] *= improved ? 1.3 : 0.4;
      if (improved) copyCells(cellsByGame[game], result.gradients, gradients);
    }
  }
  return { truthful, lies, gains };
}

function liarCells({ games, truth, low, high }: Batch, game: number): ReportedNumber[] {
  const { agents, resources } = games[game].market;
  return times(truth.length * resources, (k) => {
    const [part, resource] = [Math.floor(k / resources), k % resources];
    const [kind, bound] = [Math.min(part, 1), resource * games.length + game];
    const index = (game % agents) * resources * games.length + bound;
    return { part, resource, index, low: low[kind][bound], high: high[kind][bound] };
  });
}

function copyCells(cells: ReportedNumber[], from: Reports, to: Reports): void {
  for (const { part, index } of cells) to[part][index] = from[part][index];
}

/** One step up the gradient, in which the steepest cell moves by `stride` of its range. */
function ascend(
  cells: ReportedNumber[],
  stride: number,
  { truth, lies, gradients }: Record<"truth" | "lies" | "gradients", Reports>,
  trial: Reports,
): void {
  const steepness = cells.map(({ part, index, low, high }) => {
    const [lie, gradient] = [lies[part][index], gradients[part][index]];
    if (gradient > 0 ? lie >= high : lie <= low) return 0;
    // What is received beyond the true demand is of no use, which the slope from below does not show.
    const atKink = part > 0 && gradient > 0 && lie === truth[part][index];
    return (atKink ? Math.max(gradient - truth[0][index], 0) : gradient) * (high - low);
  });
  const steepest = steepness.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  cells.forEach(({ part, index, low, high }, k) => {
    const [from, honest] = [lies[part][index], truth[part][index]];
    const to = from + stride * (steepness[k] / steepest) * (high - low);
    const stopsAtTruth = to === honest || (part > 0 && (from - honest) * (to - honest) < 0);
    trial[part][index] = stopsAtTruth ? honest : clamp(to, [low, high]);
  });
}
