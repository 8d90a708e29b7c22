import { sampleInstance } from "../market/distribution.js";
import { areEqual, marketOf } from "../market/market.js";
import type { Episode, Instance, LieBounds, Market } from "../market/types.js";
import type { Sequential } from "../mechanisms/define.js";
import { independent } from "../mechanisms/sequential/independent.js";
import { sama } from "../mechanisms/sequential/sama.js";
import { episodeOf, type Scenario } from "../scenario/scenario.js";
import { dot, type Matrix, mean, sumOverRounds, times } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { below, type Random } from "../support/random.js";

/** The cost of a step grows with the rounds, so those of a longer episode are merged into this many. */
export const MOST_ROUNDS = 8;

/** Generated episodes from which the size of a utility is judged. */
const SAMPLES = 32;

/** An episode to train on. */
export interface TrainingGame {
  setting: Setting;
  instance: Instance;
  market: Market;
  /** By round and agent: the mechanism poses `demand / β`, and hands out β times the answer. */
  beta: Matrix;
  lies: LieBounds;
}

/** A scenario under a sequential mechanism. */
export class Setting {
  readonly sequential: Sequential;
  /** Whether the network is told the past. */
  readonly remembers: boolean;
  /** The mean utility of an equal split. */
  readonly unit: number;
  private readonly games: TrainingGame[];

  constructor(
    readonly scenario: Scenario,
    readonly mechanism: string,
  ) {
    const sequential = [sama, independent].find(({ name }) => mechanism === `${name}:exs-net`);
    if (!sequential) {
      throw new InputError(`"${mechanism}" cannot be trained. Choose sama:exs-net or independent:exs-net.`);
    }
    const { capacity, weights, utility } = episodeOf(scenario, 0).instance;
    if (capacity || utility || (weights && !areEqual(weights))) {
      throw new InputError(
        `ExS-Net is trained on a stock with equal weights and linear utility, and ${scenario.name} has other terms. Train on a scenario of the same size with a budget.`,
      );
    }
    this.sequential = sequential;
    this.remembers = sequential === sama;
    const count = scenario.source.kind === "listed" ? scenario.episodes : SAMPLES;
    this.games = times(count, (index) => this.gameOf(episodeOf({ ...scenario, seed: 0 }, index)));
    this.unit = mean(this.games.map(({ instance }) => equalSplitUtility(instance)));
    if (!(this.unit > 0)) {
      throw new InputError(
        `In ${scenario.name} no agent can get anything of value. Train on another scenario.`,
      );
    }
  }

  /** A generated game comes from the given stream, so no audit meets it again. */
  draw(random: Random): TrainingGame {
    const { source } = this.scenario;
    if (source.kind === "listed") return this.games[below(random, this.games.length)];
    const instance = sampleInstance(source.distribution, () => random);
    return { ...this.games[0], instance: { ...instance, demands: mergeRounds(instance.demands) } };
  }

  private gameOf(episode: Episode): TrainingGame {
    const { lambda, lies } = this.scenario;
    const full = marketOf(episode, lambda);
    const demands = mergeRounds(episode.instance.demands);
    const forecast = full.forecast && {
      mean: mergeRounds(full.forecast.mean),
      std: raiseCells(mergeRounds(raiseCells(full.forecast.std, 2)), 1 / 2),
    };
    const market = { ...full, rounds: demands.length, forecast };
    const span = full.rounds / market.rounds;
    return {
      setting: this,
      instance: { ...episode.instance, demands },
      market,
      beta:
        this.sequential.linearTerms?.(market, {}).beta ??
        times(market.rounds, () => times(market.agents, () => 1)),
      lies: { ...lies, demand: lies.demand.map(([low, high]) => [low * span, high * span]) },
    };
  }
}

function mergeRounds(rounds: Matrix[]): Matrix[] {
  if (rounds.length <= MOST_ROUNDS) return rounds;
  const start = (part: number): number => Math.round((part * rounds.length) / MOST_ROUNDS);
  return times(MOST_ROUNDS, (part) => sumOverRounds(rounds.slice(start(part), start(part + 1))));
}

function raiseCells(rounds: Matrix[], power: number): Matrix[] {
  return rounds.map((round) => round.map((row) => row.map((cell) => cell ** power)));
}

function equalSplitUtility({ budget, valuations, demands }: Instance): number {
  const share = budget.map((total) => total / valuations.length);
  return mean(
    sumOverRounds(demands).map((demand, i) =>
      dot(
        valuations[i],
        demand.map((total, m) => Math.min(total, share[m])),
      ),
    ),
  );
}
