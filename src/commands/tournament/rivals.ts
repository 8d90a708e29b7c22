// Line-ups of rivals who each draw a strategy from a population, independently of each other.

import { drawOption } from "../../agents/hedge.js";
import { product, sum, times } from "../../support/arrays.js";
import { below, type Random, shuffle } from "../../support/random.js";

/** One seat, and the strategies of all the others in their order. */
export interface LineUp {
  seat: number;
  rivals: number[];
  /** In a population x, the line-up's weight is in proportion to `exp(logFactor) · Π x[strategy]` over its rivals. */
  logFactor: number;
}

/**
 * At most `most` line-ups. They are all that there are if that is few enough. Or else they have every count of rivals by
 * strategy, in seats that are drawn. Failing that they are a sample, whose weights suit only populations near this one.
 */
export function lineUpsOf(
  shares: number[],
  agents: number,
  most: number,
  random: Random,
): { lineUps: LineUp[]; isSample: boolean } {
  const used = [...shares.keys()].filter((strategy) => shares[strategy] > 0);
  if (agents * used.length ** (agents - 1) <= most) {
    const ways = product(times(agents - 1, () => used));
    const lineUps = ways.flatMap((rivals) => times(agents, (seat) => ({ seat, rivals, logFactor: 0 })));
    return { lineUps, isSample: false };
  }
  const firstSeat = below(random, agents);
  const seated = (drawn: Omit<LineUp, "seat">[]): LineUp[] =>
    drawn.map((lineUp, k) => ({ ...lineUp, seat: (firstSeat + k) % agents }));
  const splits = Math.round(Math.exp(logArrangements([agents - 1, used.length - 1])));
  if (splits <= most) {
    const drawn = splitsOf(agents - 1, used.length).flatMap((counts) => {
      const rivals = counts.flatMap((count, k) => times(count, () => used[k]));
      const logFactor = logArrangements(counts);
      return times(Math.floor(most / splits), () => ({ rivals: shuffle(random, rivals), logFactor }));
    });
    return { lineUps: seated(drawn), isSample: false };
  }
  const drawn = times(most, () => {
    const rivals = times(
      agents - 1,
      () =>
        used[
          drawOption(
            used.map((strategy) => shares[strategy]),
            random,
          )
        ],
    );
    return { rivals, logFactor: -sum(rivals.map((strategy) => Math.log(shares[strategy]))) };
  });
  return { lineUps: seated(drawn), isSample: true };
}

/** The logarithm of the multinomial coefficient. */
function logArrangements(counts: number[]): number {
  const logFactorial = (count: number): number => sum(times(count, (k) => Math.log(k + 1)));
  return logFactorial(sum(counts)) - sum(counts.map(logFactorial));
}

/** Every way to write `total` as a sum of this many whole numbers. */
function splitsOf(total: number, parts: number): number[][] {
  if (parts === 1) return [[total]];
  return times(total + 1, (first) =>
    splitsOf(total - first, parts - 1).map((rest) => [first, ...rest]),
  ).flat();
}
