import type { NetworkSize } from "../mechanisms/network/tensors.js";
import { times } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { Random } from "../support/random.js";
import { MOST_ROUNDS, type Setting, type TrainingGame } from "./setting.js";

const GAMES = 128;
/** Fewer games are played at once where they would have more agents than this in all. */
const MOST_SEATS = 2048;
/** Pouring compares each agent with every other, in a tensor of games × agents² × resources. */
const MOST_CELLS = 2 ** 23;

export interface BatchSize extends NetworkSize {
  rounds: number;
  count: number;
}

/** One tensor for the valuations, then one for each round's demands. Each is `[agent][resource][game]`. */
export type Reports = Float32Array[];

/**
 * Games side by side, the game being the last axis of each tensor. To suit float32, each budget is 1 and utility is
 * counted in the unit of the game's setting.
 */
export interface Batch {
  games: TrainingGame[];
  truth: Reports;
  /** `[resource][game]`: 1, or 0 where there is no budget. */
  budget: Float32Array;
  /** By game: 1 where the network is told the past. */
  remembers: Float32Array;
  /** For each round, `[agent][game]`. */
  beta: Float32Array[];
  /** The bounds on lies about valuations and about demands, each `[resource][game]`. */
  low: [valuation: Float32Array, demand: Float32Array];
  high: [valuation: Float32Array, demand: Float32Array];
}

/** A size in which each agent of each setting is the liar in as many games. */
export function batchSize(settings: Setting[]): BatchSize {
  const scenarios = settings.map(({ scenario }) => scenario);
  const shapes = scenarios.map(({ names }) => `${names.agents.length}x${names.resources.length}`);
  const odd = shapes.findIndex((shape) => shape !== shapes[0]);
  if (odd > 0) {
    const found = `${scenarios[0].name} is ${shapes[0]} and ${scenarios[odd].name} is ${shapes[odd]}`;
    throw new InputError(`A model has one size, but ${found}. Train a model for each.`);
  }
  const [agents, resources] = [scenarios[0].names.agents.length, scenarios[0].names.resources.length];
  const liars = agents * settings.length;
  const count = liars * Math.ceil(Math.min(GAMES, MOST_SEATS / agents) / liars);
  if (count * agents ** 2 * resources > MOST_CELLS) {
    throw new InputError(`A ${shapes[0]} market is too large to train on. Use fewer agents or resources.`);
  }
  const rounds = Math.min(Math.max(...scenarios.map((scenario) => scenario.rounds)), MOST_ROUNDS);
  return { agents, resources, rounds, count };
}

/** Each setting in turn gives one game for each agent. */
export function drawBatch(settings: Setting[], size: BatchSize, random: Random): Batch {
  const { agents, resources, rounds, count } = size;
  const games = times(count, (game) => settings[Math.floor(game / agents) % settings.length].draw(random));
  const tensor = (rows: number): Float32Array => new Float32Array(rows * count);
  const batch: Batch = {
    games,
    truth: times(rounds + 1, () => tensor(agents * resources)),
    budget: tensor(resources),
    remembers: Float32Array.from(games, ({ setting }) => Number(setting.remembers)),
    beta: times(rounds, () => tensor(agents).fill(1)),
    low: [tensor(resources), tensor(resources)],
    high: [tensor(resources), tensor(resources)],
  };
  games.forEach(({ setting, instance: { budget, valuations, demands }, beta, lies }, game) => {
    const at = (row: number): number => row * count + game;
    for (let m = 0; m < resources; m++) {
      if (budget[m] === 0) continue;
      const value = (v: number): number => (v * budget[m]) / setting.unit;
      const amount = (x: number): number => Math.min(x / budget[m], 1);
      batch.budget[at(m)] = 1;
      [batch.low[0][at(m)], batch.high[0][at(m)]] = lies.valuation[m].map(value);
      [batch.low[1][at(m)], batch.high[1][at(m)]] = lies.demand[m].map(amount);
      for (let i = 0; i < agents; i++) {
        const cell = at(i * resources + m);
        batch.truth[0][cell] = value(valuations[i][m]);
        for (let t = 0; t < demands.length; t++) batch.truth[t + 1][cell] = amount(demands[t][i][m]);
      }
    }
    for (let t = 0; t < beta.length; t++) {
      for (let i = 0; i < agents; i++) batch.beta[t][at(i)] = beta[t][i];
    }
  });
  return batch;
}
