import type { FullView, Knowledge, OwnView, PriorView, Views } from "../agents/define.js";
import { pointOf } from "../agents/search/lie-space.js";
import { State } from "../mechanisms/state.js";
import { type Finding, searchSituation } from "./exploit.js";
import { type Game, streamOf } from "./game.js";
import { WhatIf } from "./what-if.js";

/** A game that is really being played. */
export interface Match extends Game {
  state: State;
  /** An agent's full exploit. It is searched for once, whether a strategy or a measurement asks. */
  fullExploit(agent: number): Promise<Finding>;
}

/** Builds only what the strategy has declared, from copies, so it can neither see nor change anything more. */
export function viewOf(knows: Knowledge, match: Match, agent: number): Views[Knowledge] {
  return { own: ownView, prior: priorView, everything: fullView }[knows](match, agent);
}

function ownView(match: Match, agent: number): OwnView {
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
  };
}

function priorView(match: Match, agent: number): PriorView {
  const { mechanism, rules } = match;
  const start = new State(mechanism.market);
  return {
    ...ownView(match, agent),
    forecast: structuredClone(mechanism.market.forecast),
    trials: rules.trials,
    simulate: (instance, lies) =>
      new WhatIf({ mechanism, instance, agent, start, end: mechanism.market.rounds }).utilities(
        lies.map(pointOf),
      ),
  };
}

function fullView(match: Match, agent: number): FullView {
  const { mechanism, state } = match;
  const { instance } = match.episode;
  return {
    ...priorView(match, agent),
    instance: structuredClone(instance),
    bestLie: async () => structuredClone((await match.fullExploit(agent)).lie),
    async bestReport() {
      const situation = { mechanism, instance, agent, start: state, end: state.round + 1 };
      const { lie } = await searchSituation(match, situation, { trials: Math.ceil(match.rules.trials / 5) });
      return { valuations: lie.valuations, demand: lie.demands[state.round] };
    },
  };
}
