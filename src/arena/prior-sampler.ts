import type { PriorView } from "../agents/define.js";
import { type Distribution, sampleInstance } from "../market/distribution.js";
import { allowedDemand, allowedValuation, clampReport } from "../market/lies.js";
import { termsOf } from "../market/market.js";
import type { Forecast, Instance, LieBounds } from "../market/types.js";
import { pointOf } from "../search/report-vector.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { normal, type Random } from "../support/random.js";
import { type Game, streamOf } from "./game.js";
import { LieRollouts } from "./lie-rollouts.js";
import { openingState } from "./state.js";
import type { Subgame } from "./subgame.js";

/**
 * Draws instances from what an agent believes: from the scenario's generator, or else from the forecast and the
 * expected valuations. Of the real episode, only the agent's own valuations go in.
 */
export function samplerOf(game: Game, agent: number, distribution?: Distribution): PriorView["draw"] {
  const { forecast, expectedValuations } = game.mechanism.market;
  const sample = distribution
    ? (random: Random) => sampleInstance(distribution, () => random)
    : forecast &&
      ((random: Random) => ({ valuations: expectedValuations, demands: sampleAround(forecast, random) }));
  if (!sample) return null;
  let random: Random | undefined;
  return () => {
    random ??= streamOf(game, "imagination", agent);
    const { valuations, demands } = sample(random);
    return {
      ...termsOf(game.episode.instance),
      valuations: cloneMatrix(valuations.with(agent, game.episode.instance.valuations[agent])),
      demands: demands.map(cloneMatrix),
    };
  };
}

/** Independent log-normal demands with the forecast's mean and deviation: σ² = log(1 + std² / mean²). */
function sampleAround({ mean, std }: Forecast<Matrix[]>, random: Random): Matrix[] {
  const draw = (expected: number, deviation: number): number => {
    if (expected === 0) return 0;
    const sigma = Math.sqrt(Math.log1p((deviation / expected) ** 2));
    return expected * Math.exp(sigma * (normal(random) - sigma / 2));
  };
  return mean.map((round, t) =>
    round.map((row, i) => row.map((expected, m) => draw(expected, std[t][i][m]))),
  );
}

/** Tries lies in sampled instances, clipped as they would be in a real one. */
export function simulatorOf({ mechanism, rules }: Game, agent: number): PriorView["simulate"] {
  const { market } = mechanism;
  const known = new WeakMap<Instance, [Subgame, LieRollouts]>();
  return (instance, lies) => {
    const [subgame, rollouts] = known.get(instance) ?? [
      { mechanism, instance, liars: [agent], start: openingState(market), end: market.rounds },
      new LieRollouts(),
    ];
    known.set(instance, [subgame, rollouts]);
    const points = lies.map(({ valuations, demands }) =>
      pointOf({
        valuations: admit("valuations", valuations, instance.valuations[agent], rules.lies),
        demands: instance.demands.map((needs, t) => admit("demand", demands[t], needs[agent], rules.lies)),
      }),
    );
    return rollouts.utilities(subgame, points);
  };
}

/** A report, with each false number clipped to its bounds. */
export function admit(
  field: "valuations" | "demand",
  reported: number[] | undefined,
  truth: number[],
  lies: LieBounds,
): number[] {
  if (reported?.length !== truth.length || !reported.every(Number.isFinite)) {
    throw new Error(`it reported ${field} [${reported}], where ${truth.length} finite numbers are needed`);
  }
  const allowed = field === "demand" ? allowedDemand : allowedValuation;
  return truth.map((real, m) => clampReport(reported[m], real, allowed(lies, m, real)));
}
