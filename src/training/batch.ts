import { mean, sum, sumOverRounds, times } from "../market/arrays.js";
import { sampleInstance } from "../market/distribution.js";
import { InputError } from "../market/errors.js";
import { marketOf } from "../market/market.js";
import { below, type Random } from "../market/random.js";
import type { Episode, Instance, LieBounds, Market, Matrix } from "../market/types.js";
import { bundleUtility } from "../market/welfare.js";
import { sama } from "../mechanisms/sequential/sama.js";
import { State } from "../mechanisms/state.js";
import { episodeOf, type Scenario } from "../scenario/scenario.js";

/** The cost of a step grows with the rounds, so those of a longer episode are merged into this many. */
export const MOST_ROUNDS = 8;

/** An episode to train on. */
export interface Game {
  instance: Instance;
  market: Market;
  /** SAMA's β, by round and agent. */
  beta: Matrix;
  lies: LieBounds;
}

/** One tensor for the valuations, then one for each round's demands. Each is `[agent][resource][game]`. */
export type Reports = Float32Array[];

/**
 * Games side by side, the game being the last axis of each tensor. To suit float32, each budget is 1 and utility is
 * counted in `Games.unit`.
 */
export interface Batch {
  games: Game[];
  truth: Reports;
  /** `[resource][game]`: 1, or 0 where there is no budget. */
  budget: Float32Array;
  /** For each round, `[agent][game]`. */
  beta: Float32Array[];
  /** The bounds on lies about valuations and about demands, each `[resource][game]`. */
  low: [valuation: Float32Array, demand: Float32Array];
  high: [valuation: Float32Array, demand: Float32Array];
}

/** Draws games from a scenario. Generated ones come from the given stream, so no audit meets them again. */
export class Games {
  readonly agents: number;
  readonly resources: number;
  readonly rounds: number;
  /** The mean utility of an equal split. */
  readonly unit: number;
  private readonly known: Game[];

  constructor(private readonly scenario: Scenario) {
    const { source, names, episodes } = scenario;
    const count = source.kind === "listed" ? episodes : 32;
    this.known = times(count, (index) => gameOf(episodeOf({ ...scenario, seed: 0 }, index), scenario));
    this.agents = names.agents.length;
    this.resources = names.resources.length;
    this.rounds = Math.max(...this.known.map(({ market }) => market.rounds));
    this.unit = mean(this.known.map(({ instance }) => equalSplitUtility(instance)));
    if (!(this.unit > 0)) {
      throw new InputError(
        `In ${scenario.name} no agent can get anything of value, so there is nothing to learn.`,
      );
    }
  }

  draw(count: number, random: Random): Batch {
    const { source } = this.scenario;
    const games = times(count, (): Game => {
      if (source.kind === "listed") return this.known[below(random, this.known.length)];
      const instance = sampleInstance(source.distribution, () => random);
      return { ...this.known[0], instance: { ...instance, demands: merged(instance.demands) } };
    });
    return this.pack(games);
  }

  private pack(games: Game[]): Batch {
    const { agents, resources, rounds, unit } = this;
    const tensor = (rows: number): Float32Array => new Float32Array(rows * games.length);
    const batch: Batch = {
      games,
      truth: times(rounds + 1, () => tensor(agents * resources)),
      budget: tensor(resources),
      beta: times(rounds, () => tensor(agents).fill(1)),
      low: [tensor(resources), tensor(resources)],
      high: [tensor(resources), tensor(resources)],
    };
    games.forEach(({ instance: { budget, valuations, demands }, beta, lies }, game) => {
      const at = (row: number): number => row * games.length + game;
      for (let m = 0; m < resources; m++) {
        if (budget[m] === 0) continue;
        const value = (v: number): number => (v * budget[m]) / unit;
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
      for (let t = 0; t < beta.length; t++)
        for (let i = 0; i < agents; i++) batch.beta[t][at(i)] = beta[t][i];
    });
    return batch;
  }
}

function gameOf(episode: Episode, { lambda, lies }: Scenario): Game {
  const full = marketOf(episode, lambda);
  const demands = merged(episode.instance.demands);
  const cells = (rounds: Matrix[], change: (cell: number) => number): Matrix[] =>
    rounds.map((round) => round.map((row) => row.map(change)));
  const forecast = full.forecast && {
    mean: merged(full.forecast.mean),
    std: cells(merged(cells(full.forecast.std, (std) => std ** 2)), Math.sqrt),
  };
  const market = { ...full, rounds: demands.length, forecast };
  const span = full.rounds / market.rounds;
  return {
    instance: { ...episode.instance, demands },
    market,
    beta: factorsOf(market),
    lies: { ...lies, demand: lies.demand.map(([low, high]) => [low * span, high * span]) },
  };
}

function merged(rounds: Matrix[]): Matrix[] {
  if (rounds.length <= MOST_ROUNDS) return rounds;
  const start = (part: number): number => Math.round((part * rounds.length) / MOST_ROUNDS);
  return times(MOST_ROUNDS, (part) => sumOverRounds(rounds.slice(start(part), start(part + 1))));
}

/** SAMA stretches a demand of 1 to 1 / β. */
function factorsOf(market: Market): Matrix {
  const rule = sama.create(market);
  const state = new State(market);
  for (const demand of state.demands) demand.fill(1);
  return times(market.rounds, (round) => {
    state.round = round;
    return rule.pose(state).demands.map(([stretched]) => 1 / stretched);
  });
}

function equalSplitUtility({ budget, valuations, demands }: Instance): number {
  const share = budget.map((total) => total / valuations.length);
  return (
    sum(sumOverRounds(demands).map((demand, i) => bundleUtility(valuations[i], demand, share))) /
    valuations.length
  );
}
