/**
 * The valuations that liars may report to Proportional Fairness, as a list of boxes. Only two things about them matter:
 * which resources have a positive value, and the ratios between those values. With two resources there is one ratio,
 * ρ = v[1] / v[0], and a box is a range of ρ for each liar.
 */

import { allowedValuation } from "../../market/lies.js";
import type { Instance, LieBounds } from "../../market/types.js";
import { argmax, clamp, product, type Range } from "../../support/arrays.js";
import { NARROWEST_RATIOS } from "../../support/tolerances.js";

/** What one agent may report. */
export interface Valuations {
  /** By resource: either 0 alone, or the positive part of a range. */
  allowed: Range[];
  /** The range of ρ, if it has a choice. The ends may be 0 and Infinity. */
  ratios?: Range;
}

/** By agent. */
export type ValuationBox = Valuations[];

export function fixedBox({ valuations }: Pick<Instance, "valuations">): ValuationBox {
  return valuations.map((row) => ({ allowed: row.map((value) => [value, value]) }));
}

/** Boxes that together hold every report of valuations that the liars may make. */
export function boxesOf(instance: Instance, liars: number[], lies: LieBounds): ValuationBox[] {
  const choices = fixedBox(instance).map((truthful, agent) =>
    liars.includes(agent) ? choicesOf(instance.valuations[agent], lies) : [truthful],
  );
  return product(choices).filter((box) =>
    liars.some((agent) => box[agent].allowed.some(([, high]) => high > 0)),
  );
}

function choicesOf(truth: number[], lies: LieBounds): Valuations[] {
  const ranges = truth.map((value, m): Range[] => {
    const [low, high] = allowedValuation(lies, m, value);
    const points = new Set([
      ...(low === 0 && high > 0 ? [0] : []),
      ...(value < low || value > high ? [value] : []),
    ]);
    return [[low, high], ...[...points].map((point): Range => [point, point])];
  });
  return product(ranges).map((allowed) => {
    if (allowed.length !== 2 || allowed.some(([, high]) => high === 0)) return { allowed };
    const ratios: Range = [allowed[1][0] / allowed[0][1], allowed[1][1] / allowed[0][0]];
    return ratios[0] < ratios[1] ? { allowed, ratios } : { allowed };
  });
}

/** The range of `v[k] / v[m]`, for a resource m of positive value. */
export function ratioRange({ allowed, ratios }: Valuations, k: number, m: number): Range {
  if (k === m) return [1, 1];
  if (!ratios) return [allowed[k][1] / allowed[m][1], allowed[k][1] / allowed[m][1]];
  return k === 1 ? ratios : [1 / ratios[1], 1 / ratios[0]];
}

/** The geometric middle, or a step in from the finite end. `even` is the ratio that makes the two supplies worth the same. */
function middleOf([low, high]: Range, even: number): number {
  if (low > 0 && high < Infinity) return Math.sqrt(low * high);
  return clamp(even, [4 * low, high / 4]);
}

/** The two halves of the widest range of ratios, or nothing if no range is worth splitting. */
export function halvesOf(box: ValuationBox, even: number): ValuationBox[] {
  const widths = box.map(({ ratios }) => {
    if (!ratios || ratios[1] < NARROWEST_RATIOS * even || even < NARROWEST_RATIOS * ratios[0]) return 0;
    return ratios[1] / ratios[0] - 1;
  });
  const agent = argmax(widths);
  const { allowed, ratios } = box[agent];
  if (!ratios || widths[agent] <= NARROWEST_RATIOS) return [];
  const middle = middleOf(ratios, even);
  return [
    box.with(agent, { allowed, ratios: [ratios[0], middle] }),
    box.with(agent, { allowed, ratios: [middle, ratios[1]] }),
  ];
}

/** Reports to try from within a range: its middle, and next to either end, where a tie with a rival may lie. */
export function reportsWithin({ allowed, ratios }: Valuations, even: number): number[][] {
  if (!ratios) return [allowed.map(([, high]) => high)];
  const near = [
    middleOf(ratios, even),
    ratios[0] * (1 + NARROWEST_RATIOS),
    ratios[1] / (1 + NARROWEST_RATIOS),
  ];
  return near
    .filter((ratio) => ratio > ratios[0] && ratio < ratios[1])
    .map((ratio) => {
      const first = clamp(allowed[1][1] / ratio, allowed[0]);
      return [first, clamp(first * ratio, allowed[1])];
    });
}

/** Whether some agent has a range of ratios, which a linear program can only bound. */
export function isRelaxed(box: ValuationBox): boolean {
  return box.some(({ ratios }) => ratios);
}
