import type { Matrix } from "../../market/types.js";
import type { Problem, Round } from "../../mechanisms/define.js";

// Copies are made afresh, since a plug-in could resize or reorder a buffer that was used again.

export function cloneRows(matrix: Matrix): Matrix {
  return matrix.map((row) => row.slice());
}

/** For an answer, which may be a buffer that is used again, and whose rows may be typed arrays. */
export function kept(answer: Matrix): Matrix {
  return Array.from(answer, (row) => Array.from(row));
}

export function cloneProblem({ valuations, demands, budget, past }: Problem): Problem {
  return {
    valuations: cloneRows(valuations),
    demands: cloneRows(demands),
    budget: budget.slice(),
    past: cloneRows(past),
  };
}

export function cloneRound({ round, valuations, heard, demands, remaining, past, memory }: Round): Round {
  return {
    round,
    valuations: cloneRows(valuations),
    heard: heard.slice(),
    demands: cloneRows(demands),
    remaining: remaining.slice(),
    past: cloneRows(past),
    memory: memory.slice(),
  };
}
