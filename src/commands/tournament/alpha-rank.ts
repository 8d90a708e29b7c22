import { type Matrix, times } from "../../support/arrays.js";
import { payoffSpread, softmax } from "./replicator.js";

/** The most that α times the payoffs' spread may be. Beyond it the result no longer changes, and logarithms would lose their digits. */
const STRONGEST = 1e9;

/**
 * Alpha-rank for one finite population: the stationary distribution of a chain whose states are the populations that
 * play one strategy, and whose steps are takeovers by a single mutant. With selection α, a mutant takes over with chance
 *
 *     ρ = 1 / Σ over l < size of exp(−α · Σ over p ≤ l of (its fitness − the resident's, among p mutants))
 *
 * where nobody plays itself. All is done in logarithms, since ρ underflows long before α is large.
 */
export function alphaRank(payoffs: Matrix, selection: number, size: number): number[] {
  const stakes = Math.max(payoffSpread(payoffs), ...payoffs.flat().map(Math.abs));
  const alpha = stakes > 0 ? Math.min(selection, STRONGEST / stakes) : 0;
  const logTakeover = (resident: number, mutant: number): number => {
    const fitness = (own: number, other: number, kin: number): number =>
      ((kin - 1) * payoffs[own][own] + (size - kin) * payoffs[own][other]) / (size - 1);
    const terms = [0];
    for (let p = 1; p < size; p++)
      terms.push(terms[p - 1] - alpha * (fitness(mutant, resident, p) - fitness(resident, mutant, size - p)));
    return -logSum(terms);
  };
  const count = payoffs.length;
  return stationary(times(count, (resident) => times(count, (mutant) => logTakeover(resident, mutant))));
}

/** By state reduction (Grassmann, Taksar and Heyman), which never subtracts. It overwrites the logarithms of the rates. */
function stationary(rates: Matrix): number[] {
  for (let last = rates.length - 1; last > 0; last--) {
    const leaving = logSum(rates[last].slice(0, last));
    for (const row of rates.slice(0, last)) {
      row[last] -= leaving;
      for (let to = 0; to < last; to++) row[to] = logSum([row[to], row[last] + rates[last][to]]);
    }
  }
  const weights = [0];
  for (let to = 1; to < rates.length; to++)
    weights.push(logSum(weights.map((weight, from) => weight + rates[from][to])));
  return softmax(weights);
}

function logSum(logarithms: number[]): number {
  const top = Math.max(...logarithms);
  return top + Math.log(logarithms.reduce((total, logarithm) => total + Math.exp(logarithm - top), 0));
}
