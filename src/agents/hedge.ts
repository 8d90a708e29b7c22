import { sum, times } from "../support/arrays.js";
import type { Random } from "../support/random.js";

/**
 * AdaHedge (de Rooij, van Erven, Grünwald and Koolen), which needs neither a horizon nor a scale. Each of K options is
 * played with a chance in proportion to exp(η · its total reward), where η = log K / gap, and the gap sums how far
 * the expected reward has fallen short of the mix reward, log(Σ chance · exp(η · reward)) / η.
 *
 * Its memory is the gap and then each option's total, or empty at first.
 */

export function chancesOf(memory: number[], options: number): number[] {
  const [gap = 0, ...totals] = memory;
  return mixOptions(
    gap,
    times(options, (k) => totals[k] ?? 0),
  ).chances;
}

export function learnRewards(memory: number[], rewards: number[]): number[] {
  const [gap = 0, ...known] = memory;
  const totals = rewards.map((_, k) => known[k] ?? 0);
  const next = totals.map((total, k) => total + rewards[k]);
  const before = mixOptions(gap, totals);
  const expected = sum(before.chances.map((chance, k) => chance * rewards[k]));
  return [gap + Math.max(mixOptions(gap, next).value - before.value - expected, 0), ...next];
}

export function drawOption(chances: number[], random: Random): number {
  let left = random();
  for (const [option, chance] of chances.entries()) {
    left -= chance;
    if (left < 0) return option;
  }
  return chances.findLastIndex((chance) => chance > 0);
}

/** With no gap η is infinite, and the leaders share all the chances. */
function mixOptions(gap: number, totals: number[]): { chances: number[]; value: number } {
  const rate = Math.log(totals.length) / gap;
  const best = Math.max(...totals);
  const weights = totals.map((total) => (total === best ? 1 : Math.exp(rate * (total - best))));
  const whole = sum(weights);
  return {
    chances: weights.map((weight) => weight / whole),
    value: best + Math.log(whole / totals.length) / rate,
  };
}
