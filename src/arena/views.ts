import type { FullView, Knowledge, Lessons, OwnView, PriorView, Views } from "../agents/define.js";
import type { Distribution } from "../market/distribution.js";
import { cloneInstance, truthOf, withLie } from "../market/market.js";
import type { Instance, Report } from "../market/types.js";
import { utilities } from "../market/utility.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { roundTrials } from "./effort.js";
import { type Finding, fullExploit, searchSubgame } from "./exploit.js";
import { type Game, streamOf } from "./game.js";
import { samplerOf, simulatorOf } from "./prior-sampler.js";
import type { Participant } from "./registry.js";
import type { RecordedRollout } from "./rollout.js";

/** The work on a game that does not depend on who plays it. Each piece is done once, whoever asks. */
export class EpisodeCache {
  private readonly pieces = new Map<string, Promise<unknown>>();

  /** `distribution` is the scenario's generator, if it has one. */
  constructor(
    private readonly game: Game,
    readonly distribution?: Distribution,
  ) {}

  once<Piece>(address: unknown[], make: () => Promise<Piece>): Promise<Piece> {
    const key = JSON.stringify(address);
    if (!this.pieces.has(key)) this.pieces.set(key, make());
    return this.pieces.get(key) as Promise<Piece>;
  }

  fullExploit(agent: number, onProgress?: (share: number) => void): Promise<Finding> {
    return this.once(["lie", agent], () => fullExploit(this.game, [agent], { onProgress }));
  }
}

/** A game that is really being played. */
export interface LiveGame extends Game {
  rollout: RecordedRollout;
  cache: EpisodeCache;
}

/** Builds only what the strategy has declared, from copies, so it can neither see nor change anything more. */
export function viewOf(participant: Participant, game: LiveGame, agent: number): Views[Knowledge] {
  return { own: ownView, prior: priorView, everything: fullView }[participant.strategy.knows](
    participant,
    game,
    agent,
  );
}

/** What a learner is told of a finished episode, in which `reports` led to `allocations`. */
export function lessonOf(
  knows: Knowledge,
  game: Game,
  agent: number,
  reports: Instance,
  allocations: Matrix[],
): Lessons[Knowledge] {
  const truth = truthOf(game.episode.instance, [agent]);
  const needs = cloneMatrix(truth.demands);
  const received = allocations.map((allocation) => [...allocation[agent]]);
  const utility = utilities(game.episode.instance, allocations)[agent];
  if (knows === "own") return { needs, received, utility };
  const replay = (lies: Report[]): Promise<number[]> =>
    simulatorOf(game, agent)(withLie(reports, [agent], truth), lies);
  return { needs, received, utility, replay };
}

function ownView({ memory = [] }: Participant, game: LiveGame, agent: number): OwnView {
  const { agents, resources, rounds, budget, capacity, weights, utility } = game.mechanism.market;
  const { valuation, demand, ...limits } = game.rules.lies;
  return {
    agent,
    agents,
    resources,
    rounds,
    budget: [...budget],
    capacity: capacity && cloneMatrix(capacity),
    weights: [...weights],
    utility,
    valuations: [...game.episode.instance.valuations[agent]],
    lies: {
      valuation: valuation.map((range) => [...range]),
      demand: demand.map((range) => [...range]),
      ...limits,
    },
    random: streamOf(game, "strategy", agent),
    memory: [...memory],
  };
}

function priorView(participant: Participant, game: LiveGame, agent: number): PriorView {
  const { mechanism, rules, cache } = game;
  const { forecast, expectedValuations } = mechanism.market;
  const { strategy, settings, memory } = participant;
  return {
    ...ownView(participant, game, agent),
    forecast: forecast && { mean: forecast.mean.map(cloneMatrix), std: forecast.std.map(cloneMatrix) },
    expectedValuations: cloneMatrix(expectedValuations),
    draw: samplerOf(game, agent, cache.distribution),
    trials: rules.trials,
    simulate: simulatorOf(game, agent),
    once: (make) => cache.once(["plan", agent, strategy.name, settings, memory], make),
  };
}

function fullView(participant: Participant, game: LiveGame, agent: number): FullView {
  const { mechanism, rollout, cache } = game;
  const { instance } = game.episode;
  return {
    ...priorView(participant, game, agent),
    instance: cloneInstance(instance),
    bestLie: async () => structuredClone((await cache.fullExploit(agent)).lie),
    async bestReport() {
      const subgame = {
        mechanism,
        instance,
        liars: [agent],
        start: rollout.round.save(),
        end: rollout.round.round + 1,
      };
      const trials = roundTrials(game.rules.trials, mechanism.market);
      const { lie } = await searchSubgame(game, subgame, { trials });
      return { valuations: lie.valuations, demand: lie.demands[0] };
    },
  };
}
