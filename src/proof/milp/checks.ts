// What stands between a wrong program and a false proof. If a check fails, none of the program's ceilings is used.

import { allocate, type Game } from "../../arena/game.js";
import { withLie } from "../../market/market.js";
import type { Instance, Report } from "../../market/types.js";
import { utilities } from "../../market/utility.js";
import { largest, sumAt } from "../../support/arrays.js";
import { ENCODING_ERROR } from "../../support/tolerances.js";
import { Inconclusive } from "../model/goal.js";
import { unitsOf } from "./encoding/algebra.js";
import type { LinearSchedule, MarketProgram, Sample } from "./encoding/sample.js";
import { evaluate, type Linear } from "./program/linear.js";

/** A program, with the expressions that stand for what really happens. */
export interface Encoding {
  program: MarketProgram;
  allocations: Partial<Record<keyof Sample, LinearSchedule>>;
  /** The liars' utility, as a share of `scale`. */
  utilities: Partial<Record<keyof Sample, Linear>>;
  scale: number;
}

/** How many random plays each program is checked against. A user's rule has had no other test of its encoding. */
export function randomPlays({ mechanism }: Game): number {
  return mechanism.spec.isUntrusted ? 200 : 10;
}

/**
 * Plays the truth and the lie in the ordinary arena. They must meet every constraint, and come out as the program says.
 * It gives the solution that they are.
 */
export async function expectEncoded(
  game: Game,
  encoding: Encoding,
  instance: Instance,
  liars: number[],
  lie: Report,
): Promise<number[]> {
  const { mechanism } = game;
  const reports = withLie(instance, liars, lie);
  const sample: Sample = {
    truth: { reports: instance, allocations: await allocate(mechanism, instance) },
    lie: { reports, allocations: await allocate(mechanism, reports) },
  };
  const { values, violation } = encoding.program.substitute(sample);
  const units = unitsOf(mechanism.market);
  const errors = (["truth", "lie"] as const).flatMap((side) => {
    const [schedule, utility] = [encoding.allocations[side], encoding.utilities[side]];
    if (!schedule || !utility) return [];
    const real = sample[side].allocations.slice(0, schedule.length);
    const amounts = schedule.flatMap((round, t) =>
      round.flatMap((column, m) =>
        column.map((amount, i) => evaluate(amount, values) - real[t][i][m] / units[m]),
      ),
    );
    return [...amounts, evaluate(utility, values) - sumAt(utilities(instance, real), liars) / encoding.scale];
  });
  const error = largest([violation, ...errors.map(Math.abs)]);
  if (!(error <= ENCODING_ERROR))
    throw new Inconclusive(`a real play differs from its integer program by ${error.toPrecision(1)}`);
  return values;
}

export function expectUnderCeiling(reached: number, ceiling: number, tolerance: number): void {
  if (!(reached <= ceiling + tolerance))
    throw new Inconclusive("a real lie passed the floating-point solver's ceiling");
}
