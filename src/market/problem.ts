import { copyMatrix, copyVector, type Matrix, zeros, zeroVector } from "../support/arrays.js";
import { ROUNDING, tidy } from "../support/tolerances.js";

/** The input of a one-shot mechanism. Every number is a report, and may be false. */
export interface Problem {
  valuations: Matrix;
  demands: Matrix;
  budget: number[];
  /** What each agent has already received. */
  past: Matrix;
}

export function emptyProblem({ agents, resources }: { agents: number; resources: number }): Problem {
  return {
    valuations: zeros(agents, resources),
    demands: zeros(agents, resources),
    budget: zeroVector(resources),
    past: zeros(agents, resources),
  };
}

export function copyProblem(from: Problem, to: Problem): Problem {
  copyMatrix(from.valuations, to.valuations);
  copyMatrix(from.demands, to.demands);
  copyVector(from.budget, to.budget);
  copyMatrix(from.past, to.past);
  return to;
}

/** Scales down any resource that rounding has pushed past its budget. */
export function trimToBudget(allocation: Matrix, budget: number[]): Matrix {
  for (let m = 0; m < budget.length; m++) {
    let total = 0;
    for (let i = 0; i < allocation.length; i++) total += allocation[i][m];
    if (total <= budget[m]) continue;
    const factor = budget[m] / total;
    for (let i = 0; i < allocation.length; i++) allocation[i][m] *= factor;
  }
  return allocation;
}

/**
 * Why an allocation is not feasible, or undefined if it is. `scale` is the size of each resource that rounding is
 * judged against, since what remains of a budget may itself be no more than rounding.
 */
export function infeasibility(
  allocation: Matrix,
  demands: Matrix,
  budget: number[],
  scale: number[] = budget,
): string | undefined {
  if (allocation?.length !== demands.length)
    return `did not return a row for each of ${demands.length} agents`;
  for (let i = 0; i < demands.length; i++) {
    if (allocation[i]?.length !== budget.length) {
      return `did not return ${budget.length} amounts for agent ${i}, one for each resource`;
    }
  }
  for (let m = 0; m < budget.length; m++) {
    let total = 0;
    for (let i = 0; i < demands.length; i++) {
      const amount = allocation[i][m];
      if (typeof amount !== "number" || !(amount >= 0 && amount <= demands[i][m] * (1 + ROUNDING))) {
        const given = typeof amount === "number" ? tidy(amount) : amount;
        return `gave agent ${i} ${given} of resource ${m}, which is not between 0 and its demand of ${tidy(demands[i][m])}`;
      }
      total += amount;
    }
    if (total > budget[m] + ROUNDING * scale[m]) {
      return `handed out ${tidy(total)} of resource ${m}, with only ${tidy(budget[m])} to give`;
    }
  }
  return undefined;
}

export function differ(first: Matrix, again: Matrix, budget: number[], tolerance = 0): boolean {
  const share = Math.max(tolerance, ROUNDING);
  return first.some((row, i) =>
    row.some((value, m) => !(Math.abs(value - again[i][m]) <= share * Math.max(Math.abs(value), budget[m]))),
  );
}
