/**
 * Equilibria that mix strategies, among three or more agents. The table has all rivals play one strategy, so it only
 * suggests where they are. From there each stage plays rivals who draw independently. Reweighting those plays gives
 * the payoffs in nearby populations, and replicator dynamics follow them. A strategy that beats the result joins it.
 */

import { argmax, dot, largest, type Matrix, sum, times } from "../../support/arrays.js";
import { finite, marginOf, SIGNED, statOf } from "../../support/statistics.js";
import { END_POINT_ACCURACY, EQUILIBRIUM_REGRET } from "../../support/tolerances.js";
import type { Meeting, MixtureEntry } from "./mixture-task.js";
import { follow, normalised, softmax } from "./replicator.js";

const MOST_STEPS = 1000;
/** A smaller share is dropped. */
const RARE = 1e-4;
/** The share with which a strategy joins. */
const NEWCOMERS = 0.1;
/** A sample is reweighted only while its effective size stays above this part of it. */
const LEAST_EFFECTIVE = 1 / 3;

export function isMixed(shares: number[]): boolean {
  return shares.filter((share) => share > 0).length > 1;
}

function weightsIn(meetings: Meeting[], shares: number[]): number[] {
  const logChance = (counts: number[]): number =>
    sum(counts.map((count, k) => (count > 0 ? count * Math.log(shares[k]) : 0)));
  return softmax(meetings.map(({ counts, logFactor }) => logFactor + logChance(counts)));
}

/** For each strategy, the mean of a measure among rivals drawn from a population. */
export function expectedIn(
  meetings: Meeting[],
  shares: number[],
  measure: "gains" | "nsw" | "geometricMean",
): number[] {
  const weights = weightsIn(meetings, shares);
  return shares.map((_, own) =>
    sum(meetings.map((meeting, k) => (weights[k] > 0 ? weights[k] * meeting[measure][own] : 0))),
  );
}

/** Where one stage's plays of a mixture lead. Unless it `isSettled`, another stage would move it further. */
export function refined(entries: MixtureEntry[], mayGrow: boolean): { shares: number[]; isSettled: boolean } {
  const [{ shares: start, isSample }] = entries;
  const meetings = entries.flatMap((entry) => entry.meetings);
  const used = [...start.keys()].filter((strategy) => start[strategy] > 0);
  const whole = (part: number[]): number[] => start.map((_, strategy) => part[used.indexOf(strategy)] ?? 0);
  const fitnessOf = (part: number[]): number[] => {
    const all = expectedIn(meetings, whole(part), "gains");
    return used.map((strategy) => all[strategy]);
  };
  const regretOf = (part: number[]): number => {
    const fitness = fitnessOf(part);
    return Math.max(...fitness) - dot(part, fitness);
  };
  const stakes = largest(
    meetings.flatMap(({ gains }) => used.map((k) => Math.abs(gains[k] - gains[used[0]]))),
  );
  const negligible = (EQUILIBRIUM_REGRET * stakes) / 100;

  let last = { time: 0, shares: used.map((strategy) => start[strategy]) };
  let [lived, steps, isTooFar] = [used.map(() => 0), 0, false];
  for (const now of follow(fitnessOf, stakes, last.shares, Infinity, END_POINT_ACCURACY)) {
    const weights = weightsIn(meetings, whole(now.shares));
    isTooFar = isSample && 1 / dot(weights, weights) < LEAST_EFFECTIVE * meetings.length;
    if (isTooFar || regretOf(last.shares) <= negligible || ++steps > MOST_STEPS) break;
    lived = lived.map((total, k) => total + (now.time - last.time) * now.shares[k]);
    last = now;
  }
  // The dynamics may circle an equilibrium for ever, and their average over time is then nearer to it.
  const isCircling = steps > MOST_STEPS && regretOf(normalised(lived)) < regretOf(last.shares);
  const end = isCircling ? normalised(lived) : last.shares;
  const shares = normalised(whole(end).map((share) => (share < RARE ? 0 : share)));

  const newcomer = mayGrow ? betterReply(entries, shares, 100 * negligible) : undefined;
  if (newcomer === undefined) return { shares, isSettled: !isTooFar };
  return {
    shares: shares.map((share, k) => (1 - NEWCOMERS) * share + (k === newcomer ? NEWCOMERS : 0)),
    isSettled: false,
  };
}

/** The best strategy outside a population, if a paired test shows that it earns more than the population does. */
function betterReply(entries: MixtureEntry[], shares: number[], least: number): number | undefined {
  const leads: Matrix = entries.map(({ meetings }) => {
    const fitness = expectedIn(meetings, shares, "gains");
    return fitness.map((earned) => earned - dot(shares, fitness));
  });
  const sure = times(shares.length, (strategy) => {
    const lead = statOf(
      leads.map((row) => finite(row[strategy])),
      SIGNED,
    );
    return shares[strategy] > 0 ? 0 : (lead.mean ?? 0) - (marginOf(lead) ?? 0);
  });
  return largest(sure) > least ? argmax(sure) : undefined;
}
