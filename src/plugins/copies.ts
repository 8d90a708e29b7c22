import type { Problem } from "../market/problem.js";
import type { Round } from "../mechanisms/define.js";
import { cloneMatrix } from "../support/arrays.js";

// Copies are made afresh, since a plug-in could resize or reorder a buffer that was used again.

export function cloneProblem({ valuations, demands, budget, past }: Problem): Problem {
  return {
    valuations: cloneMatrix(valuations),
    demands: cloneMatrix(demands),
    budget: budget.slice(),
    past: cloneMatrix(past),
  };
}

export function cloneRound({
  round,
  valuations,
  heard,
  demands,
  remaining,
  capacity,
  past,
  memory,
}: Round): Round {
  return {
    round,
    valuations: cloneMatrix(valuations),
    heard: heard.slice(),
    demands: cloneMatrix(demands),
    remaining: remaining.slice(),
    capacity: capacity.slice(),
    past: cloneMatrix(past),
    memory: memory.slice(),
  };
}
