// What stands between a wrong program and a false proof. Each check fails the run, so that nothing is claimed.

import { allocate, type Game } from "../arena/game.js";
import { allowedDemand } from "../market/lies.js";
import { withLie } from "../market/market.js";
import type { Instance, LieBounds, Report } from "../market/types.js";
import { utilities } from "../market/utility.js";
import { largest, type Matrix, sumAt } from "../support/arrays.js";
import { RunError } from "../support/errors.js";
import { below, between, type Random } from "../support/random.js";
import { ENCODING_ERROR, tidy } from "../support/tolerances.js";
import { type Schedule, unitsOf } from "./encoding/episode.js";
import type { MarketProgram, Sample } from "./encoding/sample.js";
import { evaluate, type Linear } from "./program/linear.js";

/** A program, with the expressions that stand for what really happens. */
export interface Encoding {
  program: MarketProgram;
  allocations: Partial<Record<keyof Sample, Schedule>>;
  /** The liars' utility, as a share of `scale`. */
  utilities: Partial<Record<keyof Sample, Linear>>;
  scale: number;
}

/** How many random plays each program is checked against. A user's rule has had no other test of its encoding. */
export function randomPlays({ mechanism }: Game): number {
  return mechanism.spec.isUntrusted ? 200 : 10;
}

function contradiction({ mechanism, episode }: Game, fault: string): RunError {
  const cause = mechanism.spec.isUntrusted
    ? "Its rule must depend only on its arguments, and act on amounts only through the operations."
    : "This is a fault in sama-arena or its solver: please report it, with the scenario.";
  return new RunError(
    `Nothing is proved of ${mechanism.spec.name}: in episode ${episode.index}, ${fault}. ${cause}`,
  );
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
    throw contradiction(game, `a real play differs from its integer program by ${error.toPrecision(3)}`);
  return values;
}

export function expectUnderCeiling(game: Game, reached: number, ceiling: number, tolerance: number): void {
  if (!(reached <= ceiling + tolerance))
    throw contradiction(game, `a real lie reaches ${tidy(reached)}, above the ceiling of ${tidy(ceiling)}`);
}

/** Allowed reports of demands, each one true, at an end of its range, or anywhere within it. */
export function randomDemands(truth: Matrix, lies: LieBounds, random: Random): Matrix {
  return truth.map((round) =>
    round.map((need, k) => {
      const range = allowedDemand(lies, k, need);
      return [need, ...range][below(random, 5)] ?? between(random, ...range);
    }),
  );
}
