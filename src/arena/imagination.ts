import type { PriorView } from "../agents/define.js";
import { clamp, cloneMatrix, zeroVector } from "../market/arrays.js";
import { type Distribution, sampleInstance } from "../market/distribution.js";
import { normal, type Random } from "../market/random.js";
import type { Forecast, Instance, Matrix, Range } from "../market/types.js";
import { State } from "../mechanisms/state.js";
import { type Game, streamOf } from "./game.js";
import { WhatIf } from "./what-if.js";

/**
 * Draws instances as an agent would imagine them: from the scenario's generator, or else from the forecast and the
 * expected valuations. Of the real episode, only the agent's own valuations go in.
 */
export function drawerOf(game: Game, agent: number, distribution?: Distribution): PriorView["draw"] {
  const { budget, forecast, expectedValuations } = game.mechanism.market;
  const sample = distribution
    ? (random: Random) => sampleInstance(distribution, () => random)
    : forecast &&
      ((random: Random) => ({ valuations: expectedValuations, demands: around(forecast, random) }));
  if (!sample) return null;
  let random: Random | undefined;
  return () => {
    random ??= streamOf(game, "imagination", agent);
    const { valuations, demands } = sample(random);
    return {
      budget: [...budget],
      valuations: cloneMatrix(valuations.with(agent, game.episode.instance.valuations[agent])),
      demands: demands.map(cloneMatrix),
    };
  };
}

/** Independent log-normal demands with the forecast's mean and deviation: σ² = log(1 + std² / mean²). */
function around({ mean, std }: Forecast<Matrix[]>, random: Random): Matrix[] {
  const draw = (expected: number, deviation: number): number => {
    if (expected === 0) return 0;
    const sigma = Math.sqrt(Math.log1p((deviation / expected) ** 2));
    return expected * Math.exp(sigma * (normal(random) - sigma / 2));
  };
  return mean.map((round, t) =>
    round.map((row, i) => row.map((expected, m) => draw(expected, std[t][i][m]))),
  );
}

/** Tries lies in imagined instances, clipped as they would be in a real one. */
export function simulatorOf({ mechanism, rules }: Game, agent: number): PriorView["simulate"] {
  const { market } = mechanism;
  const { resources, rounds } = market;
  const whatIfs = new WeakMap<Instance, WhatIf>();
  return (instance, lies) => {
    const whatIf =
      whatIfs.get(instance) ??
      new WhatIf({ mechanism, instance, agent, start: new State(market), end: rounds });
    whatIfs.set(instance, whatIf);
    const points = lies.map(({ valuations, demands }) => {
      const point = zeroVector((rounds + 1) * resources);
      admit("valuations", valuations, instance.valuations[agent], rules.lies.valuation, point);
      for (let t = 0; t < rounds; t++)
        admit(
          "demand",
          demands[t],
          instance.demands[t][agent],
          rules.lies.demand,
          point,
          (t + 1) * resources,
        );
      return point;
    });
    return whatIf.utilities(points);
  };
}

/** Writes a report into `target`, with each false number clipped to its bounds. */
export function admit(
  field: string,
  reported: number[] | undefined,
  truth: number[],
  bounds: Range[],
  target: number[] = [],
  offset = 0,
): number[] {
  if (reported?.length !== truth.length || !reported.every(Number.isFinite)) {
    throw new Error(`it reported ${field} [${reported}], where ${truth.length} finite numbers are needed`);
  }
  for (let m = 0; m < truth.length; m++)
    target[offset + m] = reported[m] === truth[m] ? truth[m] : clamp(reported[m], bounds[m]);
  return target;
}
