import { roundTrials } from "../../arena/effort.js";
import { type OnlineFinding, searchSubgame } from "../../arena/exploit.js";
import { type Game, gameOf } from "../../arena/game.js";
import { utilitiesOf } from "../../arena/lie-rollouts.js";
import { type Policy, Truthful } from "../../arena/policies.js";
import { RecordedRollout, rollOut } from "../../arena/rollout.js";
import { OpenRound } from "../../arena/state.js";
import { copyProblem, emptyProblem, type Problem } from "../../market/problem.js";
import type { Instance } from "../../market/types.js";
import { halvesOf, solveEach } from "../../mechanisms/spec.js";
import { pointOf } from "../../search/report-vector.js";
import { copyMatrix, copyVector, type Matrix, type Range, sum } from "../../support/arrays.js";
import type { Divergence } from "./summary.js";

/** The one-shot problems that the sequential mechanism poses, round by round, when it hears these reports. */
export async function posedProblems({ mechanism }: Game, reports: Instance): Promise<Problem[]> {
  const { market, spec } = mechanism;
  const [sequential] = halvesOf(spec);
  const rule = sequential.create(market, sequential.settings, mechanism.episode);
  const problems: Problem[] = [];
  // The rule is given a copy of the memory, since the mechanism has yet to play the round.
  const listener: Policy = {
    report: (round) =>
      problems.push(copyProblem(rule.pose({ ...round, memory: [...round.memory] }), emptyProblem(market))),
  };
  await rollOut(mechanism, [new RecordedRollout(mechanism, reports, [new Truthful(reports), listener])]);
  return problems;
}

/**
 * The agent's best gain found against the one-shot mechanism alone (Definition 6) on any problem that SAMA posed:
 * a lower bound on the ε of (8). Valuations may be false in every one of them, and the bounds on false demands are
 * stretched as the demands were. The online lie is tried too, stretched as in the proof of Theorem 1.
 */
export async function oneShotGain(
  game: Game,
  problems: Problem[],
  agent: number,
  online: OnlineFinding,
): Promise<number> {
  const { episode, rules } = game;
  const instance = { ...episode.instance, demands: problems.map(({ demands }) => demands) };
  // With no forecast β is 1, and a round of SAMA is one bare call of the one-shot mechanism.
  const bare = await gameOf(game.mechanism.spec, { ...episode, instance, forecast: null }, rules);
  let best = 0;
  for (const [round, { valuations, demands, budget, past }] of problems.entries()) {
    const stretch = sum(demands[agent]) / sum(episode.instance.demands[round][agent]);
    if (Number.isNaN(stretch)) continue;
    const start = new OpenRound(bare.mechanism.market);
    start.round = round;
    copyMatrix(valuations, start.valuations);
    copyMatrix(past, start.past);
    copyVector(budget, start.remaining);
    const subgame = {
      mechanism: bare.mechanism,
      instance,
      liars: [agent],
      start: start.save(),
      end: round + 1,
    };
    const demand = rules.lies.demand.map(([low, high]): Range => [low * stretch, high * stretch]);
    const { truthful, gain } = await searchSubgame(
      { ...bare, rules: { ...rules, lies: { ...rules.lies, demand } } },
      subgame,
      { trials: roundTrials(rules.trials, bare.mechanism.market) },
    );
    best = Math.max(best, gain);
    if (online.gain === 0 || online.round !== round) continue;
    const stretched = { ...online.lie, demands: [online.lie.demands[round].map((asked) => asked * stretch)] };
    const [lying] = await utilitiesOf(subgame, [pointOf(stretched)]);
    best = Math.max(best, lying - truthful);
  }
  return best;
}

/** How the correction property (9) fared. */
export interface Correction {
  pairs: number;
  failures: number;
  /** The failure with the widest breach. */
  worst: Divergence | null;
}

/**
 * Tests (9) where the proof of Theorem 2 uses it: for the liar, in each round, on the true valuations and stretched
 * true demands, with the past that the truth led to and the past that the lie led to. Equal pasts test nothing.
 */
export async function testCorrection(
  { mechanism: { spec, market }, episode }: Game,
  truthful: Problem[],
  lying: Problem[],
  agent: number,
): Promise<Correction> {
  const { valuations, budget } = episode.instance;
  const [, oneShot] = halvesOf(spec);
  const { name, tolerance } = oneShot;
  const solver = await oneShot.create(market, oneShot.settings, episode.index);
  const gap = ([a, b]: Matrix[]): number =>
    sum(valuations[agent].map((v, m) => v * (a[agent][m] - b[agent][m])));
  const failures: Divergence[] = [];
  let pairs = 0;
  for (const [round, one] of truthful.entries()) {
    const { demands } = one;
    const other = lying[round];
    if (one.past.every((row, i) => row.every((held, m) => Math.abs(held - other.past[i][m]) <= tolerance)))
      continue;
    pairs++;
    const pasts: Divergence["pasts"] = [one.past, other.past];
    const [first, second] = await solveEach(solver, [
      { ...one, valuations },
      { ...other, valuations, demands },
    ]);
    const allocations: Divergence["allocations"] = [first, second];
    const gaps = { gapBefore: Math.abs(gap(pasts)), gapAfter: Math.abs(gap(pasts) + gap(allocations)) };
    if (breachOf(gaps) <= tolerance) continue;
    failures.push({
      version: 1,
      oneShot: name,
      agent,
      valuations,
      demands,
      budget,
      pasts,
      allocations,
      ...gaps,
    });
  }
  return { pairs, failures: failures.length, worst: widest(failures) };
}

export function widest(divergences: (Divergence | null)[]): Divergence | null {
  return divergences.filter((found) => found !== null).sort((a, b) => breachOf(b) - breachOf(a))[0] ?? null;
}

function breachOf({ gapBefore, gapAfter }: Pick<Divergence, "gapBefore" | "gapAfter">): number {
  return gapAfter - gapBefore;
}
