/**
 * Every instance at once: the true demands are variables, and the truthful and the lying episode stand side by side.
 *
 * If the mechanism ignores unmet demand, a rival's demand that may fall to 0 can be lowered to the most that it gets in
 * either episode, and nothing changes. So it is required to be met in one of them.
 */

import type { Game } from "../../../arena/game.js";
import type { Ranges } from "../../../search/joint-space.js";
import { type Matrix, times } from "../../../support/arrays.js";
import { isRegular } from "../../model/encodable.js";
import { encodeEpisode } from "../../model/episode.js";
import { fixedBox, type ValuationBox } from "../../model/valuations.js";
import { constant, type Linear, minus, ONE } from "../program/linear.js";
import { programAlgebra, unitsOf } from "./algebra.js";
import { type EncodedLie, encodeLie } from "./lie.js";
import type { LinearSchedule, MarketProgram } from "./sample.js";

export interface EncodedInstances extends EncodedLie {
  needs: LinearSchedule;
  truthful: LinearSchedule;
}

export function encodeInstances(
  program: MarketProgram,
  game: Game,
  liars: number[],
  ranges: Ranges,
  valuations: Matrix,
  box: ValuationBox,
  rounds: number,
): EncodedInstances {
  const { mechanism } = game;
  const { agents } = mechanism.market;
  const units = unitsOf(mechanism.market);
  const isLowered = (i: number, m: number): boolean =>
    isRegular(mechanism.spec) && !liars.includes(i) && ranges.demands[i][m][0] === 0;

  const needOf = (t: number, m: number, i: number): Linear => {
    const [low, high] = ranges.demands[i][m].map((end) => end / units[m]);
    const need = program.variable([ranges.silent ? 0 : low, high], (_, { truth, lie }) => {
      const real = truth.reports.demands[t][i][m];
      const used = Math.max(truth.allocations[t][i][m], lie.allocations[t][i][m]);
      return (isLowered(i, m) ? Math.min(real, used) : real) / units[m];
    });
    if (ranges.silent && low > 0) program.atMostIf(minus(ONE, program.isZero(need)), constant(low), need);
    return need;
  };
  const needs = times(rounds, (t) => units.map((_, m) => times(agents, (i) => needOf(t, m, i))));
  const algebra = programAlgebra(program, mechanism.market, "truth");
  const truthful = encodeEpisode(algebra, mechanism, needs, fixedBox({ valuations }));
  const lie = encodeLie(program, game, liars, needs, box);
  for (const [t, round] of needs.entries())
    for (const [m, column] of round.entries())
      for (const [i, need] of column.entries())
        if (isLowered(i, m))
          program.someZero([truthful, lie.allocations].map((given) => minus(need, given[t][m][i])));
  return { ...lie, needs, truthful };
}
