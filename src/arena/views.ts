import type { FullView, Knowledge, Lessons, OwnView, PriorView, Views } from "../agents/define.js";
import { cloneMatrix, sum } from "../market/arrays.js";
import type { Distribution } from "../market/distribution.js";
import { truthOf, withLie } from "../market/market.js";
import type { Instance, Lie, Matrix } from "../market/types.js";
import { bundleUtility } from "../market/welfare.js";
import type { State } from "../mechanisms/state.js";
import type { Entrant } from "./container.js";
import { type Finding, fullExploit, searchSituation } from "./exploit.js";
import { type Game, streamOf } from "./game.js";
import { drawerOf, simulatorOf } from "./imagination.js";

/** The work on a game that does not depend on who plays it. Each piece is done once, whoever asks. */
export class Groundwork {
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

  fullExploit(agent: number): Promise<Finding> {
    return this.once(["lie", agent], () => fullExploit(this.game, agent));
  }
}

/** A game that is really being played. */
export interface Match extends Game {
  state: State;
  groundwork: Groundwork;
}

/** An entrant in a seat, with what it has learnt this season. */
export interface Occupant extends Entrant {
  memory?: number[];
}

/** The trials of a search within one round, as a share of the full search's. */
const ROUND_SHARE = 1 / 10;

/** Builds only what the strategy has declared, from copies, so it can neither see nor change anything more. */
export function viewOf(occupant: Occupant, match: Match, agent: number): Views[Knowledge] {
  return { own: ownView, prior: priorView, everything: fullView }[occupant.strategy.knows](
    occupant,
    match,
    agent,
  );
}

/** Of a finished episode, in which `reports` led to `allocations`. */
export function lessonOf(
  knows: Knowledge,
  game: Game,
  agent: number,
  reports: Instance,
  allocations: Matrix[],
): Lessons[Knowledge] {
  const truth = truthOf(game.episode.instance, agent);
  const needs = cloneMatrix(truth.demands);
  const received = allocations.map((allocation) => [...allocation[agent]]);
  const utility = sum(needs.map((need, t) => bundleUtility(truth.valuations, need, received[t])));
  if (knows === "own") return { needs, received, utility };
  const replay = (lies: Lie[]): Promise<number[]> =>
    simulatorOf(game, agent)(withLie(reports, agent, truth), lies);
  return { needs, received, utility, replay };
}

function ownView({ memory = [] }: Occupant, match: Match, agent: number): OwnView {
  const { agents, resources, rounds, budget } = match.mechanism.market;
  const { valuation, demand } = match.rules.lies;
  return {
    agent,
    agents,
    resources,
    rounds,
    budget: [...budget],
    valuations: [...match.episode.instance.valuations[agent]],
    lies: { valuation: valuation.map((range) => [...range]), demand: demand.map((range) => [...range]) },
    random: streamOf(match, "strategy", agent),
    memory: [...memory],
  };
}

function priorView(occupant: Occupant, match: Match, agent: number): PriorView {
  const { mechanism, rules, groundwork } = match;
  const { forecast, expectedValuations } = mechanism.market;
  const { strategy, settings, memory } = occupant;
  return {
    ...ownView(occupant, match, agent),
    forecast: forecast && { mean: forecast.mean.map(cloneMatrix), std: forecast.std.map(cloneMatrix) },
    expectedValuations: cloneMatrix(expectedValuations),
    draw: drawerOf(match, agent, groundwork.distribution),
    trials: rules.trials,
    simulate: simulatorOf(match, agent),
    once: (make) => groundwork.once(["plan", agent, strategy.name, settings, memory], make),
  };
}

function fullView(occupant: Occupant, match: Match, agent: number): FullView {
  const { mechanism, state, groundwork } = match;
  const { instance } = match.episode;
  const { budget, valuations, demands } = instance;
  return {
    ...priorView(occupant, match, agent),
    instance: { budget: [...budget], valuations: cloneMatrix(valuations), demands: demands.map(cloneMatrix) },
    bestLie: async () => structuredClone((await groundwork.fullExploit(agent)).lie),
    async bestReport() {
      const situation = { mechanism, instance, agent, start: state, end: state.round + 1 };
      const trials = Math.ceil(match.rules.trials * ROUND_SHARE);
      const { lie } = await searchSituation(match, situation, { trials });
      return { valuations: lie.valuations, demand: lie.demands[state.round] };
    },
  };
}
