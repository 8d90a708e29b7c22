import { argmax, dot, type Matrix, sum, times } from "../../support/arrays.js";
import { END_POINT_ACCURACY, EQUILIBRIUM_REGRET, ZERO_REGRET } from "../../support/tolerances.js";
import { fitnesses, normalised, payoffSpread, replicate } from "./replicator.js";

/** The share of a starting population that is spread over all strategies. */
const MUTANTS = 0.01;
const MOST_STEPS = 3000;
const STEPS_BETWEEN_CHECKS = 100;
/** Populations are the same if less than this share of them differs. */
const ALIKE = 0.02;

/** What the best reply to a population gains over its average member. It is 0 at a symmetric Nash equilibrium. */
export function regretOf(payoffs: Matrix, shares: number[]): number {
  const fitness = fitnesses(payoffs, shares);
  return Math.max(Math.max(...fitness) - dot(shares, fitness), 0);
}

/** Where a population that plays one strategy ends up once a few try the others. It stays if none of them gains. */
export function invaded(payoffs: Matrix, resident: number): number[] {
  const pure = payoffs.map((_, k) => Number(k === resident));
  if (regretOf(payoffs, pure) === 0) return pure;
  return settle(
    payoffs,
    pure.map((share) => (1 - MUTANTS) * share + MUTANTS / pure.length),
  );
}

/** The end of the first strategy's invasion, then the other equilibria reached from an even mix or another strategy. */
export function equilibriaOf(payoffs: Matrix): number[][] {
  const [first, ...others] = times(payoffs.length, (resident) => invaded(payoffs, resident));
  const found = [first];
  for (const shares of [settle(payoffs, normalised(first.map(() => 1))), ...others]) {
    const isNew = found.every((known) => !areAlike(known, shares));
    if (isNew && regretOf(payoffs, shares) <= EQUILIBRIUM_REGRET * payoffSpread(payoffs)) found.push(shares);
  }
  return found;
}

export function areAlike(one: number[], other: number[]): boolean {
  return distance(one, other) <= ALIKE;
}

/** The share of a population that would have to change its strategy to make the other. */
function distance(one: number[], other: number[]): number {
  return sum(one.map((share, k) => Math.abs(share - other[k]))) / 2;
}

/**
 * Follows the dynamics until they are beside an equilibrium. They may circle one for ever, so if they do not arrive,
 * their average over time is tried too.
 */
function settle(payoffs: Matrix, start: number[]): number[] {
  const settled = ZERO_REGRET * payoffSpread(payoffs);
  const best = (candidates: number[][]): number[] =>
    candidates[argmax(candidates.map((shares) => -Math.max(regretOf(payoffs, shares), settled)))];
  let [last, lived, steps] = [{ time: 0, shares: start }, start.map(() => 0), 0];
  for (const now of replicate(payoffs, start, Infinity, END_POINT_ACCURACY)) {
    lived = lived.map((total, k) => total + (now.time - last.time) * now.shares[k]);
    last = now;
    if (++steps === MOST_STEPS) break;
    if (steps % STEPS_BETWEEN_CHECKS > 0 && regretOf(payoffs, now.shares) > settled) continue;
    const nearby = best(limitsOf(payoffs, now.shares).filter((limit) => distance(limit, now.shares) < ALIKE));
    if (regretOf(payoffs, nearby) <= settled) return nearby;
  }
  return best([last.shares, normalised(lived)].flatMap((shares) => limitsOf(payoffs, shares)));
}

/** Guesses at the rest point, which the dynamics reach only in the limit. Each drops the rarest strategies and balances the rest. */
function limitsOf(payoffs: Matrix, shares: number[]): number[][] {
  return [1e-2, 1e-4, 1e-8, 0].flatMap((rare) => {
    const floor = rare * Math.max(...shares);
    const common = normalised(shares.map((share) => (share > floor ? share : 0)));
    return [common, balanced(payoffs, common)];
  });
}

/**
 * The nearest population in which the strategies in use all earn the same, or the given one if there is none. Each
 * condition is met by a projection, after Gram-Schmidt has dropped those that twin strategies repeat.
 */
function balanced(payoffs: Matrix, shares: number[]): number[] {
  const [lead, stakes] = [payoffs[argmax(shares)], payoffSpread(payoffs) || 1];
  const used = shares.map((share) => Number(share > 0));
  const less = (from: number[], other: number[], factor: number): number[] =>
    from.map((value, k) => value - factor * other[k]);
  const normals: number[][] = [];
  let result = shares;
  for (const row of payoffs.filter((_, k) => used[k])) {
    const gap = row.map((payoff, k) => (used[k] * (payoff - lead[k])) / stakes);
    const rest = normals.reduce((left, normal) => less(left, normal, dot(left, normal)), gap);
    const length = Math.hypot(...rest);
    if (length < ZERO_REGRET) continue;
    const normal = rest.map((value) => value / length);
    normals.push(normal);
    result = less(result, normal, dot(result, normal));
  }
  return result.every((share) => share >= 0) && sum(result) > 0.5 ? normalised(result) : shares;
}
